namespace LgReliability.Extensibility;

/// <summary>Optional: a model with other ways to reach the maximum likelihood, which users choose by name.</summary>
public interface IHasFittingMethods
{
    /// <summary>The methods.</summary>
    IReadOnlyList<IFittingMethod> FittingMethods { get; }
}

/// <summary>An iteration towards the maximum likelihood. The fitter holds its last step against the direct maximum.</summary>
public interface IFittingMethod
{
    /// <summary>The name that selects the method.</summary>
    string Name { get; }

    /// <summary>Why the method cannot take this sample or reach this maximum; null if it can.</summary>
    string? FindObstacle(LifetimeSample sample, ParameterValues maximum);

    /// <summary>The coordinates after each step, ending when the method has converged.</summary>
    IEnumerable<double[]> Iterate(LifetimeSample sample);
}

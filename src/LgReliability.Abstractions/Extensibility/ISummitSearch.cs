namespace LgReliability.Extensibility;

/// <summary>Optional: a model that knows how to find the summits of its likelihood.</summary>
public interface ISummitSearch
{
    /// <summary>
    /// Coordinates near each interior maximum, which the fitter climbs from in place of the starting values.
    /// The list is empty if the best value lies on a declared <see cref="Edge"/>, and null to use the starting values after all.
    /// </summary>
    /// <param name="sample">The sample, or a summary of a large one.</param>
    /// <param name="likelihood">Its log-likelihood: the model's own if it made one.</param>
    IReadOnlyList<double[]>? FindSummits(LifetimeSample sample, ILogLikelihood likelihood);
}

namespace LgReliability;

/// <summary>
/// A family of lifetime distributions. Export one with <c>[Export(typeof(IDistributionModel))]</c>, and it gets
/// fitting under every kind of censoring, intervals, properties, sampling and scoring.
/// </summary>
/// <remarks>A model holds no state: many threads call it at once.</remarks>
public interface IDistributionModel
{
    /// <summary>The name that selects the model and stands in saved fits. Letter case is ignored.</summary>
    string Name { get; }

    /// <summary>A few words for lists and reports.</summary>
    string Title => Name;

    /// <summary>The parameters with their domains. Every list of values follows this order.</summary>
    IReadOnlyList<Parameter> Parameters { get; }

    /// <summary>ln S(t), for 0 &lt; t &lt; ∞. It should keep its relative accuracy where S is close to 1.</summary>
    double LogSurvival(double time, ParameterValues values);

    /// <summary>ln h(t), for 0 ≤ t ≤ ∞: at either end, the limit.</summary>
    double LogHazard(double time, ParameterValues values);

    /// <summary>
    /// Rough parameter values for a sample that has failures. The fitter climbs from each and keeps the best summit,
    /// so one is enough unless the likelihood has several.
    /// </summary>
    IEnumerable<double[]> StartingValues(LifetimeSample sample);
}

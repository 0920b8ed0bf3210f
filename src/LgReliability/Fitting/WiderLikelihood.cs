using LgReliability.Extensibility;

namespace LgReliability.Fitting;

/// <summary>What stands for the sample in a fit whose likelihood has more coordinates than its model, as a regression's does.</summary>
/// <param name="Model">The model that has them all.</param>
/// <param name="Summits">Its summits, the best first.</param>
/// <param name="Create">Makes the likelihood.</param>
/// <param name="IsSpike">Points that do not count.</param>
/// <param name="Narrow">From a distribution of that model to one of the fit's.</param>
internal sealed record WiderLikelihood(
    IDistributionModel Model,
    List<Summit> Summits,
    Func<CancellationToken, ILogLikelihood> Create,
    Func<double[], bool>? IsSpike,
    Func<LifetimeDistribution, LifetimeDistribution> Narrow
);

using LgReliability.Fitting;

namespace LgReliability.Storage;

/// <summary>What a file of saved fits holds, with its models found.</summary>
internal sealed record StoredFleet(
    IDistributionModel[] Models,
    Criterion Criterion,
    StoredGroup Pooled,
    StoredGroup[] Groups,
    TimeUnit? Unit,
    string[] Warnings,
    Covariate[] Covariates
)
{
    /// <summary>Each failure mode's fits. The whole unit's are made from them again, so there are then no groups here.</summary>
    public (string Name, StoredFleet Fits)[] Modes { get; private init; } = [];

    public static StoredFleet Of((string Name, StoredFleet Fits)[] modes) => modes[0].Fits with { Groups = [], Warnings = [], Modes = modes };
}

internal sealed record StoredGroup(string? Name, SampleFit[] Fits);

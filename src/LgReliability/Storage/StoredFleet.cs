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
);

internal sealed record StoredGroup(string? Name, SampleFit[] Fits);

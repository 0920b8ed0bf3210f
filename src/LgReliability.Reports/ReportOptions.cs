namespace LgReliability.Reports;

/// <summary>What a <see cref="Report"/> shows.</summary>
public sealed record ReportOptions
{
    /// <summary>What the data are called, such as a file's name. It stands in the title.</summary>
    public string? Source { get; init; }

    /// <summary>The confidence level for fits. A forecast or a backtest keeps the level that it was made with.</summary>
    public double Level { get; init; } = 0.95;

    /// <summary>For fits with covariates, the conditions of use, at which the lives are given: one value for each covariate.</summary>
    public IReadOnlyList<CovariateValue>? Use { get; init; }

    /// <summary>
    /// The groups that get their own plots on the page, in order, and at most 500. Null takes the 16 with the most failures.
    /// </summary>
    public IReadOnlyList<string>? PlottedGroups { get; init; }

    /// <summary>Told the share of the page that is done, from 0 to 1, from any thread.</summary>
    public IProgress<double>? Progress { get; init; }
}

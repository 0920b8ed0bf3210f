using Microsoft.ML.Data;

namespace LgReliability.ML;

/// <summary>What a <see cref="LifetimeEstimator"/> reads, fits and emits. An output column whose name is null is left out.</summary>
public sealed record LifetimeOptions
{
    private readonly (bool IsSet, string? Name) _medianLife;

    /// <summary>Each unit's age, which is also the age at which the row is scored.</summary>
    public string TimeColumnName { get; init; } = "Time";

    /// <summary>
    /// The unit of the time column; by default, what the column says of itself. A fit records it. Given fits in another unit,
    /// <c>ScoreLifetime</c> converts the ages, and gives rates and lives in this one.
    /// </summary>
    public TimeUnit? Unit { get; init; }

    /// <summary>Whether the unit failed: Boolean, or 0 and 1. Without it and without interval columns, every row is a failure.</summary>
    public string? EventColumnName { get; init; }

    /// <summary>The columns that together name a unit's group. Several are joined with <c>|</c>.</summary>
    public IReadOnlyList<string> GroupColumnNames { get; init; } = [];

    /// <summary>
    /// A vector of Single on which life depends, as <c>Concatenate</c> and <c>OneHotEncoding</c> make it. Each group then gets an
    /// accelerated failure time regression, whose coefficients have the slots' names. <see cref="Fitting"/> can add an L2 penalty.
    /// </summary>
    public string? FeatureColumnName { get; init; }

    /// <summary>
    /// In place of <see cref="FeatureColumnName"/>: columns of numbers, or of text for a category, each with its transform.
    /// </summary>
    public IReadOnlyList<Covariate> Covariates { get; init; } = [];

    /// <summary>
    /// What each failed unit failed of: text, a number or a key. Each mode is then fitted by itself, and rows are scored by the product of
    /// the modes' survivals, which takes them as independent. Scoring does not need this column.
    /// </summary>
    public string? ModeColumnName { get; init; }

    /// <summary>How many units a row stands for.</summary>
    public string? CountColumnName { get; init; }

    /// <summary>The age at which observation began.</summary>
    public string? EntryColumnName { get; init; }

    /// <summary>Right truncation: the row is in the data only because its unit failed by this age. NaN if it is there anyway.</summary>
    public string? SeenByColumnName { get; init; }

    /// <summary>For fitting interval data, in place of time and event: the last age seen working; 0 or missing if left-censored.</summary>
    public string? LowerColumnName { get; init; }

    /// <summary>For fitting interval data: the first age seen failed; missing or ∞ if still running.</summary>
    public string? UpperColumnName { get; init; }

    /// <summary>
    /// The models to fit, as <see cref="ModelCatalog.Choose"/> reads their names: <c>weibull</c>, <c>cure:weibull</c>,
    /// <c>fix:shape=2:weibull</c> or <c>wide</c>. Each group is scored by the best of them, by <see cref="FitOptions.Criterion"/>.
    /// </summary>
    public IReadOnlyList<string> Models { get; init; } = ["lg"];

    /// <summary>Where to find the models; null for the library's own.</summary>
    public ModelCatalog? Catalog { get; init; }

    /// <summary>The criterion, pooling, method, penalty and progress of the fit.</summary>
    public FitOptions Fitting { get; init; } = new();

    /// <summary>Stops the fit.</summary>
    public CancellationToken CancellationToken { get; init; }

    /// <summary>What to do with a row whose group was not in the training data.</summary>
    public UnseenGroupPolicy UnseenGroup { get; init; }

    /// <summary>The type of the scores: Single, which ML.NET's trainers need, or Double. By default Single only if the time column is.</summary>
    public DataKind? OutputType { get; init; }

    /// <summary>S(t).</summary>
    public string? SurvivalColumnName { get; init; } = "Survival";

    /// <summary>h(t).</summary>
    public string? HazardColumnName { get; init; } = "Hazard";

    /// <summary>The text <c>group</c>, <c>pooled</c>, <c>partial</c>, or <c>none</c> where the scores are NaN for want of a fit.</summary>
    public string? FitSourceColumnName { get; init; } = "FitSource";

    /// <summary>The name of the model that scored the row.</summary>
    public string? FitModelColumnName { get; init; }

    /// <summary>−ln S(t).</summary>
    public string? CumulativeHazardColumnName { get; init; }

    /// <summary>f(t).</summary>
    public string? DensityColumnName { get; init; }

    /// <summary>The lower bound of S(t), by <see cref="IntervalMethod.Ridge"/>: Wald's, unless the fit lies on a boundary.</summary>
    public string? SurvivalLowerColumnName { get; init; }

    /// <summary>The upper bound of S(t).</summary>
    public string? SurvivalUpperColumnName { get; init; }

    /// <summary>The lower bound of h(t).</summary>
    public string? HazardLowerColumnName { get; init; }

    /// <summary>The upper bound of h(t).</summary>
    public string? HazardUpperColumnName { get; init; }

    /// <summary>The confidence level of the bounds.</summary>
    public double Level { get; init; } = 0.95;

    /// <summary>The probability that a unit of this age fails within the <see cref="Horizon"/>.</summary>
    public string? FailureProbabilityColumnName { get; init; }

    /// <summary>The horizon of the failure probability, in the unit of the time column.</summary>
    public double? Horizon { get; init; }

    /// <summary>The mean remaining life of a unit of this age.</summary>
    public string? MeanRemainingLifeColumnName { get; init; }

    /// <summary>The median remaining life of a unit of this age.</summary>
    public string? MedianRemainingLifeColumnName { get; init; }

    /// <summary>The median life from new. By default it is <c>MedianLife</c> with features or covariates, and left out without.</summary>
    public string? MedianLifeColumnName
    {
        get => _medianLife.IsSet || (FeatureColumnName is null && Covariates.Count == 0) ? _medianLife.Name : "MedianLife";
        init => _medianLife = (true, value);
    }
}

/// <summary>What to do with a row whose group was not in the training data.</summary>
public enum UnseenGroupPolicy
{
    /// <summary>Score it by the fit to all rows together.</summary>
    Pooled,

    /// <summary>
    /// Give NaN, with the source <c>none</c>. So does a row with an unseen level or a missing feature, which otherwise throws.
    /// </summary>
    NaN,

    /// <summary>Throw, naming the group.</summary>
    Throw,
}

using System.Text.Json.Serialization;

namespace LgReliability;

/// <summary>What a <see cref="RepairLog"/> shows. It is immutable.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed class RepairAnalysis
{
    internal RepairAnalysis(RepairGroup[] groups, FleetFit rates, RepairOptions options, FailureForecast? forecast) =>
        (Groups, Rates, Level, Horizon, Forecast) = (groups, rates, options.Level, options.Horizon, forecast);

    /// <summary>The groups, in the log's order. A log without groups has one, with no name.</summary>
    public IReadOnlyList<RepairGroup> Groups { get; }

    /// <summary>
    /// The rates of repairs, for the same groups. A fit's hazard is the rate, and its cumulative hazard the mean count. Its failures are
    /// the repairs, and its units the runs that a repair or an end of observation closes. Its errors take the systems as alike.
    /// </summary>
    public FleetFit Rates { get; }

    /// <summary>The probability of the bands and intervals.</summary>
    public double Level { get; }

    /// <summary>How far ahead the forecast looks, if there is one.</summary>
    public double? Horizon { get; }

    /// <summary>The repairs to expect in all groups together; null without a horizon.</summary>
    public FailureForecast? Forecast { get; }
}

/// <summary>What the histories of one group show.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed class RepairGroup
{
    // Made when first asked for: a step for each repair takes several times the memory of the log.
    private readonly Lazy<MeanCountStep[]> _steps;

    internal RepairGroup(SystemHistory[] systems, Func<MeanCountStep[]> steps, TrendTest[] trends) =>
        (Systems, _steps, Trends, RepairCount) = (systems, new(steps), trends, systems.Sum(system => system.RepairCount));

    /// <summary>The group's name, or null in a log without groups.</summary>
    public string? Name => Systems[0].Group;

    /// <summary>Its systems.</summary>
    public IReadOnlyList<SystemHistory> Systems { get; }

    /// <summary>All their repairs.</summary>
    public long RepairCount { get; }

    /// <summary>The mean cumulative count and cost of a system, without a model, at each age with a repair.</summary>
    public IReadOnlyList<MeanCountStep> Steps => _steps.Value;

    /// <summary>Laplace's test, and then one that does not take repairs as independent, if the data allow. None without repairs.</summary>
    public IReadOnlyList<TrendTest> Trends { get; }

    /// <summary>The verdict of Laplace's test at 5%.</summary>
    public RepairTrend Trend =>
        Trends is not [{ IsSignificant: true } laplace, ..] ? RepairTrend.NoEvidence
        : laplace.Statistic > 0 ? RepairTrend.GettingWorse
        : RepairTrend.GettingBetter;

    /// <summary>The <see cref="Trend"/> as a sentence.</summary>
    public string Finding => Repairs.RepairWords.Finding(this);

    /// <summary>What limits the finding, the fits and the forecast. Show these with them.</summary>
    public IReadOnlyList<string> Warnings { get; internal set; } = [];

    /// <summary>
    /// By how much the systems' own rates differ from the group's, beyond chance: their coefficient of variation.
    /// Null for one system, and without a fit.
    /// </summary>
    public double? Spread { get; internal set; }

    /// <summary>The repairs to expect among its systems in service; null without a horizon.</summary>
    public FailureForecast? Forecast { get; internal set; }
}

/// <summary>
/// The mean cumulative count and cost of a system just after an age. Errors are Lawless and Nadeau's, and need two systems.
/// </summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public readonly record struct MeanCountStep
{
    /// <summary>The age.</summary>
    public double Time { get; internal init; }

    /// <summary>The systems under observation at it.</summary>
    public long AtRisk { get; internal init; }

    /// <summary>Their repairs at it.</summary>
    public long Repairs { get; internal init; }

    /// <summary>The mean number of repairs so far.</summary>
    public double MeanCount { get; internal init; }

    /// <summary>Its standard error.</summary>
    public double? StandardError { get; internal init; }

    /// <summary>The lower end of its pointwise band; null where the error is 0 or unknown.</summary>
    public double? Lower { get; internal init; }

    /// <summary>The upper end.</summary>
    public double? Upper { get; internal init; }

    /// <summary>The mean cost so far; null without costs.</summary>
    public double? MeanCost { get; internal init; }

    /// <summary>Its standard error.</summary>
    public double? CostStandardError { get; internal init; }

    /// <summary>The lower end of its band.</summary>
    public double? CostLower { get; internal init; }

    /// <summary>The upper end.</summary>
    public double? CostUpper { get; internal init; }
}

/// <summary>A test of a constant rate of repairs.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public readonly record struct TrendTest
{
    internal TrendTest(string name, double statistic, double pValue) => (Name, Statistic, PValue) = (name, statistic, pValue);

    /// <summary><c>laplace</c>, <c>robust</c> or <c>lewis-robinson</c>.</summary>
    public string Name { get; }

    /// <summary>About standard normal at a constant rate, and above 0 where the rate rises.</summary>
    public double Statistic { get; }

    /// <summary>Two-sided.</summary>
    public double PValue { get; }

    internal bool IsSignificant => PValue < 0.05;
}

/// <summary>Which way the rate of repairs goes with age.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<RepairTrend>))]
public enum RepairTrend
{
    /// <summary>The data show neither.</summary>
    NoEvidence,

    /// <summary>It rises.</summary>
    GettingWorse,

    /// <summary>It falls.</summary>
    GettingBetter,
}

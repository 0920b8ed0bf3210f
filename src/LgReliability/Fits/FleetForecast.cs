using System.Collections.ObjectModel;
using System.Text.Json.Serialization;

namespace LgReliability;

/// <summary>The failures to expect among the units in service.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed class FleetForecast
{
    internal FleetForecast(IReadOnlyList<PeriodForecast> schedule, IReadOnlyList<GroupForecast> groups, ForecastOptions options) =>
        (Schedule, Groups, Level, Renew, Warranty) = (schedule, groups, options.Level, options.Renew, options.Warranty);

    /// <summary>How far ahead it looks.</summary>
    public double Horizon => Schedule[^1].End;

    /// <summary>The unit of the horizon and the fleet's ages, where it is known.</summary>
    [JsonConverter(typeof(JsonStringEnumConverter<TimeUnit>))]
    public TimeUnit? Unit { get; internal init; }

    /// <summary>The probability of each interval.</summary>
    public double Level { get; }

    /// <summary>Whether the failures of replacements are counted too.</summary>
    public bool Renew { get; }

    /// <summary>The age before which failures count, or null if all do.</summary>
    public double? Warranty { get; }

    /// <summary>All groups together.</summary>
    public FailureForecast Total => Schedule[^1].Cumulative;

    /// <summary>All groups together, period by period.</summary>
    public IReadOnlyList<PeriodForecast> Schedule { get; }

    /// <summary>Each group, in the fleet's order.</summary>
    public IReadOnlyList<GroupForecast> Groups { get; }

    /// <summary>The part of each failure mode, while the others act too; empty without modes. Their expected counts add up to this one's.</summary>
    public IReadOnlyDictionary<string, FleetForecast> Modes { get; internal init; } = ReadOnlyDictionary<string, FleetForecast>.Empty;
}

/// <summary>The forecast for one group.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed class GroupForecast
{
    internal GroupForecast(string? name, LifetimeFit fit, FitSource source, IReadOnlyList<PeriodForecast> schedule, double? beyondData) =>
        (Name, Fit, Source, Schedule, ExpectedBeyondData) = (name, fit, source, schedule, beyondData);

    /// <summary>The group's name, or null in a fleet without groups.</summary>
    public string? Name { get; }

    /// <summary>The fit that was used.</summary>
    public LifetimeFit Fit { get; }

    /// <summary>Which data stand behind that fit.</summary>
    [JsonConverter(typeof(JsonStringEnumConverter<FitSource>))]
    public FitSource Source { get; }

    /// <summary>The failures to expect.</summary>
    public FailureForecast Failures => Schedule[^1].Cumulative;

    /// <summary>The same, period by period.</summary>
    public IReadOnlyList<PeriodForecast> Schedule { get; }

    /// <summary>How many of the expected failures lie at ages that no unit behind the fit has reached; null for a fit without its data.</summary>
    public double? ExpectedBeyondData { get; }
}

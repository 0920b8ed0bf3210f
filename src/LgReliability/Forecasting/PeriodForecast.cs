using System.Text.Json.Serialization;

namespace LgReliability;

/// <summary>One of the equal periods into which a forecast's horizon is cut.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public readonly record struct PeriodForecast
{
    internal PeriodForecast(FailureForecast failures, FailureForecast cumulative, long stock) =>
        (Failures, Cumulative, Stock) = (failures, cumulative, stock);

    /// <summary>The time from now until the period ends.</summary>
    public double End { get; internal init; }

    /// <summary>When it ends, for a fleet with dates. Now is the last date in its records.</summary>
    public DateTime? EndDate { get; internal init; }

    /// <summary>The failures within the period.</summary>
    public FailureForecast Failures { get; }

    /// <summary>The failures from now until its end.</summary>
    public FailureForecast Cumulative { get; }

    /// <summary>The spares that cover all failures until its end, with the probability of the forecast's level.</summary>
    public long Stock { get; }
}

using System.Text.Json.Serialization;

namespace LgReliability;

/// <summary>
/// Forecasts made from a part of the past, beside what then happened. It is plain data, which System.Text.Json writes and reads.
/// </summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed class FleetBacktest
{
    /// <summary>The probability that each interval claimed.</summary>
    public required double Level { get; init; }

    /// <summary>The unit of the ages, where it is known.</summary>
    [JsonConverter(typeof(JsonStringEnumConverter<TimeUnit>))]
    public TimeUnit? Unit { get; init; }

    /// <summary>
    /// One for each cut, model and group, with the total before its groups. If there is none, <see cref="Notes"/> says why.
    /// </summary>
    public required IReadOnlyList<BacktestCase> Cases { get; init; }

    /// <summary>One for each model that has a case, in the order given.</summary>
    public required IReadOnlyList<BacktestSummary> Summary { get; init; }

    /// <summary>Which cuts, groups and models were left out, and why.</summary>
    public required IReadOnlyList<string> Notes { get; init; }
}

/// <summary>One forecast, and its outcome.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed record BacktestCase
{
    /// <summary>The group's name; null for the total, and in a fleet without groups.</summary>
    public string? Group { get; init; }

    /// <summary>The model's name.</summary>
    public required string Model { get; init; }

    /// <summary>The age at the cut. For a cut on a date, the age that the fleet's first unit would then have.</summary>
    public required double Cut { get; init; }

    /// <summary>The date of the cut, if it was made on one.</summary>
    public DateTime? CutDate { get; init; }

    /// <summary>How far the forecast looked.</summary>
    public required double Horizon { get; init; }

    /// <summary>The units in service at the cut.</summary>
    public required long Running { get; init; }

    /// <summary>
    /// How many of them failed within the horizon. Units that left in working order are taken to fail as those that stayed.
    /// </summary>
    public required double Actual { get; init; }

    /// <summary>The forecast.</summary>
    public required double Expected { get; init; }

    /// <summary>The least count in its interval.</summary>
    public required long Lower { get; init; }

    /// <summary>The greatest count in its interval.</summary>
    public required long Upper { get; init; }

    /// <summary>Whether the outcome, to the nearest whole unit, lay in the interval.</summary>
    public bool Held => Actual >= Lower - 0.5 && Actual <= Upper + 0.5;
}

/// <summary>How one model's forecasts fared. A miss is ln((1 + expected) / (1 + actual)), so that counts of any size weigh alike.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed record BacktestSummary
{
    /// <summary>The model's name.</summary>
    public required string Model { get; init; }

    /// <summary>The number of its cases, totals and groups alike.</summary>
    public required int Cases { get; init; }

    /// <summary>The share of them in which the interval held.</summary>
    public required double Coverage { get; init; }

    /// <summary>The mean size of a miss. At 0.69, forecasts were typically off by a factor of 2.</summary>
    public required double Error { get; init; }

    /// <summary>The mean miss: above 0 where forecasts ran high.</summary>
    public required double Bias { get; init; }

    /// <summary>Sums up any choice of cases, such as one group's or the totals, for each model in them.</summary>
    public static IReadOnlyList<BacktestSummary> Of(IEnumerable<BacktestCase> cases)
    {
        static double Miss(BacktestCase one) => Math.Log((1 + one.Expected) / (1 + one.Actual));
        return
        [
            .. cases.GroupBy(one => one.Model, (model, own) => new BacktestSummary
            {
                Model = model,
                Cases = own.Count(),
                Coverage = own.Average(one => one.Held ? 1.0 : 0),
                Error = own.Average(one => Math.Abs(Miss(one))),
                Bias = own.Average(Miss),
            }),
        ];
    }
}

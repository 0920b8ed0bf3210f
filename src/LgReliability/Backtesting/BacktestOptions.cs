namespace LgReliability;

/// <summary>Where a backtest cuts the records, and how it forecasts from each cut.</summary>
/// <remarks>
/// Without cuts, it takes up to five: where 30, 40, 50, 60 and 70% of the failures were known. They are dates if the fleet has dates.
/// </remarks>
public sealed record BacktestOptions
{
    /// <summary>Cut every unit's record at each of these ages.</summary>
    public IReadOnlyList<double> CutAges { get; init; } = [];

    /// <summary>Cut the records on each of these dates. Every row needs a <see cref="UnitDetails.Start"/>.</summary>
    public IReadOnlyList<DateTime> CutDates { get; init; } = [];

    /// <summary>
    /// How far each forecast looks, in the unit of the ages. Null takes half the time before the cut, if the records allow.
    /// </summary>
    public double? Horizon { get; init; }

    /// <summary>The probability that an interval should have.</summary>
    public double Level { get; init; } = 0.95;

    /// <summary>The seed of the intervals' simulation.</summary>
    public int Seed { get; init; }

    /// <summary>Whether groups borrow from each other under a plain model.</summary>
    public Pooling Pooling { get; init; }

    /// <summary>Told the share of the work that is done, from 0 to 1, from any thread.</summary>
    public IProgress<double>? Progress { get; init; }
}

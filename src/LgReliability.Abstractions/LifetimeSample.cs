namespace LgReliability;

/// <summary>
/// The validated lifetimes of one group, sorted by kind. Its log-likelihood is the sum of ln f over
/// <see cref="Failures"/>, ln S over <see cref="Running"/> and ln P over <see cref="Intervals"/>, less ln S over <see cref="Entries"/>.
/// One that <see cref="IsRightTruncated"/> has further terms, and is never given to a model's own likelihood or fitting method.
/// </summary>
public sealed class LifetimeSample
{
    // Most samples have none, and a fleet's fits keep a sample for each group.
    private readonly OtherRows? _others;

    /// <summary>Collects observations of any mix of kinds.</summary>
    public LifetimeSample(IEnumerable<Observation> observations)
        : this([.. observations.Where(row => row.Count > 0)]) { }

    private LifetimeSample(Observation[] rows)
        : this(
            Column(rows, row => row.IsExact, row => row.Lower),
            Column(rows, row => row.IsRunning, row => row.Lower),
            Column(rows, row => row.Entry > 0, row => row.Entry),
            MergeIntervals(rows.Where(row => !row.IsExact && !row.IsRunning))
        )
    { }

    internal LifetimeSample(
        CountedTimes failures,
        CountedTimes running,
        CountedTimes entries,
        ReadOnlyMemory<Observation> intervals,
        ReadOnlyMemory<Observation> windows = default
    )
    {
        (Failures, Running) = (failures, running);
        _others = entries.Length == 0 && intervals.IsEmpty && windows.IsEmpty ? null : new(entries, intervals, windows);

        var failed = failures.Summarize();
        var survived = running.Summarize();
        double failureCount = failed.Units,
            unseenTime = 0;
        double seenTime = failed.TotalTime + survived.TotalTime;
        FirstKnownFailure = failed.Least;
        LastSeenWorking = LongestTime = Math.Max(failed.Greatest, survived.Greatest);
        foreach (var interval in intervals.Span)
        {
            failureCount += interval.Count;
            seenTime += interval.Count * interval.Lower;
            unseenTime += interval.Count * (interval.Upper - interval.Lower) / 2;
            FirstKnownFailure = Math.Min(FirstKnownFailure, interval.Upper);
            LastSeenWorking = Math.Max(LastSeenWorking, interval.Lower);
            LongestTime = Math.Max(LongestTime, interval.Upper);
        }

        double watchedTime = entries.Length == 0 ? seenTime : seenTime - entries.Summarize().TotalTime;
        HasRunningTime = watchedTime > 1e-14 * seenTime || double.IsInfinity(seenTime);
        MeanLife = failureCount > 0 ? (watchedTime + unseenTime) / failureCount : double.PositiveInfinity;
        FailureCount = checked((long)failureCount);
        UnitCount = checked((long)(failureCount + survived.Units));
    }

    /// <summary>The failures whose age is known exactly.</summary>
    public CountedTimes Failures { get; }

    /// <summary>The ages of the units that still worked when last seen.</summary>
    public CountedTimes Running { get; }

    /// <summary>The failures known only to lie between two ages. Their entry ages stand in <see cref="Entries"/>.</summary>
    public ReadOnlySpan<Observation> Intervals => IntervalMemory.Span;

    /// <summary>The entry ages above 0, of units of every kind.</summary>
    public CountedTimes Entries => _others?.Entries ?? default;

    /// <summary>The number of units.</summary>
    public long UnitCount { get; }

    /// <summary>The number of units that are not still running.</summary>
    public long FailureCount { get; }

    /// <summary>The time under observation for each failure, with intervals at their midpoints: a rough scale to start a fit from.</summary>
    public double MeanLife { get; }

    /// <summary>The greatest finite age in the sample.</summary>
    public double LongestTime { get; }

    /// <summary>Whether every unit was watched from age 0 to a failure at a known age.</summary>
    public bool IsComplete => RowCount == Failures.Length;

    /// <summary>Whether some units are in the records only because they failed by some age.</summary>
    public bool IsRightTruncated => !Windows.IsEmpty;

    internal int RowCount => Failures.Length + Running.Length + Entries.Length + IntervalMemory.Length + Windows.Length;

    /// <summary>The ages between which right-truncated units had to fail to be seen. Their entry ages stand here alone.</summary>
    internal ReadOnlyMemory<Observation> Windows => _others?.Windows ?? default;

    /// <summary>The least age by which some unit had certainly failed.</summary>
    internal double FirstKnownFailure { get; }

    /// <summary>The greatest age that some unit certainly reached.</summary>
    internal double LastSeenWorking { get; }

    /// <summary>Whether any unit was seen to work for any time after its entry.</summary>
    internal bool HasRunningTime { get; }

    /// <summary>Whether the failures are the repairs of systems that run on, which messages must then call so.</summary>
    internal bool IsOfRepairs { get; init; }

    internal ReadOnlyMemory<Observation> IntervalMemory => _others?.Intervals ?? default;

    /// <summary>Inspections give the same few intervals over and over, so equal ones become one row.</summary>
    internal static Observation[] MergeIntervals(IEnumerable<Observation> intervals) =>
        [
            .. intervals
                .AggregateBy(row => (row.Lower, row.Upper), 0L, (units, row) => checked(units + row.Count))
                .Select(merged => new Observation(merged.Key.Lower, merged.Key.Upper, merged.Value)),
        ];

    private static CountedTimes Column(Observation[] rows, Predicate<Observation> belongs, Converter<Observation, double> time)
    {
        var chosen = Array.FindAll(rows, belongs);
        return new(Array.ConvertAll(chosen, time), Array.ConvertAll(chosen, row => (double)row.Count));
    }

    private sealed record OtherRows(CountedTimes Entries, ReadOnlyMemory<Observation> Intervals, ReadOnlyMemory<Observation> Windows);
}

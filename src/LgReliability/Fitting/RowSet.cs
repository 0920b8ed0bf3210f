using System.Runtime.InteropServices;
using LgReliability.Formulas;

namespace LgReliability.Fitting;

/// <summary>Rows of one kind, each with a weight. A log-likelihood is a list of these.</summary>
/// <param name="Kind">The term that each row adds.</param>
/// <param name="Rows">The ages, or the lower ends, with the weights.</param>
/// <param name="Uppers">The upper ends, for the kinds that have two.</param>
/// <param name="IsCondition">Whether the rows say why units are in the data at all, as entry ages do. Their terms are subtracted.</param>
internal readonly record struct RowSet(RowKind Kind, CountedTimes Rows, ReadOnlyMemory<double> Uppers = default, bool IsCondition = false)
{
    /// <summary>The kind for a failure between two ages. One from 0 has its upper end as its only age.</summary>
    public static RowKind KindBetween(double lower, double upper) =>
        lower == 0 ? RowKind.FailedBy
        : upper - lower < 1e-4 * lower ? RowKind.CloseBetween
        : RowKind.Between;

    /// <summary>A sample's log-likelihood.</summary>
    public static List<RowSet> Of(LifetimeSample sample)
    {
        // S(0) is 1, so a failure at 0 adds only its hazard, and a unit running at 0 nothing.
        var (failures, failedAtZero) = WithoutZeros(sample.Failures);
        List<RowSet> sets = new(2);
        void Add(RowSet set)
        {
            if (set.Rows.Length > 0)
                sets.Add(set);
        }

        Add(new(RowKind.Failure, failures));
        if (failedAtZero > 0)
            Add(new(RowKind.Hazard, new(new double[1], new[] { failedAtZero })));
        Add(new(RowKind.Survival, WithoutZeros(sample.Running).Others));
        for (var kind = RowKind.FailedBy; kind <= RowKind.CloseBetween && !sample.Intervals.IsEmpty; kind++)
            Add(OfIntervals(sample.Intervals, kind));
        Add(new(RowKind.Survival, sample.Entries, IsCondition: true));
        for (var kind = RowKind.FailedBy; kind <= RowKind.CloseBetween && sample.IsRightTruncated; kind++)
            Add(OfIntervals(sample.Windows.Span, kind) with { IsCondition = true });
        return sets;
    }

    /// <summary>One row's term, by the careful methods for plain numbers.</summary>
    public static double LogTerm(LifetimeDistribution life, RowKind kind, double time, double upper)
    {
        try
        {
            return kind switch
            {
                RowKind.Failure => life.LogDensity(time),
                RowKind.Survival => life.LogSurvival(time),
                RowKind.Hazard => life.LogHazard(time),
                RowKind.LogCumulativeHazard => life.LogCumulativeHazard(time),
                RowKind.FailedBy => life.LogProbabilityBetween(0, time),
                _ => life.LogProbabilityBetween(time, upper),
            };
        }
        catch (ArithmeticException) when (kind >= RowKind.FailedBy)
        {
            // A search may try values so wild that the model is NaN; it then steps back.
            return double.NaN;
        }
    }

    /// <summary>The weighted sum of <see cref="LogTerm"/>. It ends at the first row that leaves it without a finite value.</summary>
    public double Sum(LifetimeDistribution life, CancellationToken cancellationToken)
    {
        ReadOnlySpan<double> times = Rows.Times,
            weights = Rows.Counts,
            uppers = Uppers.IsEmpty ? times : Uppers.Span;
        double sum = 0;
        for (int i = 0; i < times.Length && double.IsFinite(sum); i++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            sum += weights[i] * LogTerm(life, Kind, times[i], uppers[i]);
        }

        return sum;
    }

    private static (CountedTimes Others, double AtZero) WithoutZeros(CountedTimes rows)
    {
        // Searching the bits is vectorised.
        if (!MemoryMarshal.Cast<double, long>(rows.Times).Contains(0))
            return (rows, 0);
        double[] times = new double[rows.Length],
            counts = new double[rows.Length];
        double atZero = 0;
        int length = 0;
        for (int i = 0; i < times.Length; i++)
        {
            if (rows.Times[i] == 0)
                atZero += rows.Counts[i];
            else
                (times[length], counts[length++]) = (rows.Times[i], rows.Counts[i]);
        }

        return (new(times, counts, 0, length), atZero);
    }

    private static RowSet OfIntervals(ReadOnlySpan<Observation> intervals, RowKind kind)
    {
        int length = 0;
        foreach (var row in intervals)
            length += KindBetween(row.Lower, row.Upper) == kind ? 1 : 0;
        double[] lowers = new double[length],
            uppers = new double[length],
            counts = new double[length];
        length = 0;
        foreach (var row in intervals)
        {
            if (KindBetween(row.Lower, row.Upper) == kind)
                (lowers[length], uppers[length], counts[length++]) = (row.Lower, row.Upper, row.Count);
        }

        return kind == RowKind.FailedBy ? new(kind, new(uppers, counts)) : new(kind, new(lowers, counts), uppers);
    }
}

namespace LgReliability.Derivation;

/// <summary>Samples made from a sample, to which the parts of a derived model are fitted.</summary>
internal static class Subsamples
{
    /// <summary>The sample on another clock, which must not run backwards. A failure must stay above 0 unless it was there.</summary>
    public static LifetimeSample OnClock(this LifetimeSample sample, Func<double, double> clock)
    {
        CountedTimes Read(CountedTimes rows, bool keepsZeros)
        {
            double[] times = new double[rows.Length],
                counts = new double[rows.Length];
            int length = 0;
            for (int i = 0; i < rows.Length; i++)
            {
                (times[length], counts[length]) = (clock(rows.Times[i]), rows.Counts[i]);
                length += keepsZeros || times[length] > 0 ? 1 : 0;
            }

            return new(times, counts, 0, length);
        }

        Observation Moved(Observation row) => new(clock(row.Lower), clock(row.Upper), row.Count);
        return new(
            Read(sample.Failures, keepsZeros: true),
            Read(sample.Running, keepsZeros: true),
            Read(sample.Entries, keepsZeros: false),
            Array.ConvertAll(sample.Intervals.ToArray(), Moved),
            Array.ConvertAll(sample.Windows.ToArray(), Moved)
        );
    }

    /// <summary>The failures of every kind, the earliest first.</summary>
    public static Observation[] FailureRows(this LifetimeSample sample) =>
        [.. Rows(sample.Failures, isRunning: false).Concat(sample.Intervals.ToArray()).OrderBy(Age)];

    public static Observation[] RunningRows(this LifetimeSample sample) => [.. Rows(sample.Running, isRunning: true)];

    /// <summary>The age that stands for a failure's row.</summary>
    public static double Age(Observation failure) => failure.Lower / 2 + failure.Upper / 2;

    private static IEnumerable<Observation> Rows(CountedTimes rows, bool isRunning) =>
        Enumerable.Range(0, rows.Length).Select(i => new Observation(
            rows.Times[i],
            isRunning ? double.PositiveInfinity : rows.Times[i],
            (long)Math.Min(rows.Counts[i], Observation.MaximumCount)
        ));
}

using System.Runtime.CompilerServices;
using LgReliability.Numerics;

namespace LgReliability.Fitting;

/// <summary>A large sample boiled down to some hundred rows, on which the search for summits is cheap. No estimate is ever taken from it.</summary>
internal static class SampleSummary
{
    private const int BinBits = 9;
    private const int AgeBits = 7;
    private const int Widths = 8;

    public static bool IsWorthMaking(LifetimeSample sample) => sample.RowCount > 8 << BinBits;

    public static LifetimeSample Of(LifetimeSample sample)
    {
        CountedTimes[] kinds = [sample.Failures, sample.Running, sample.Entries];
        Workers.For(kinds.Length, i => kinds[i] = Bin(kinds[i]), sample.RowCount > ChunkedLikelihood.ChunkRows ? -1 : 1);
        return new(kinds[0], kinds[1], kinds[2], Bin(sample.IntervalMemory), Bin(sample.Windows));
    }

    /// <summary>The rows of several samples as one.</summary>
    public static LifetimeSample Join(LifetimeSample[] samples)
    {
        CountedTimes All(Func<LifetimeSample, CountedTimes> kind) =>
            new(
                samples.SelectMany(sample => kind(sample).Times.ToArray()).ToArray(),
                samples.SelectMany(sample => kind(sample).Counts.ToArray()).ToArray()
            );
        return new(
            All(sample => sample.Failures),
            All(sample => sample.Running),
            All(sample => sample.Entries),
            LifetimeSample.MergeIntervals(samples.SelectMany(sample => sample.Intervals.ToArray())),
            LifetimeSample.MergeIntervals(samples.SelectMany(sample => sample.Windows.ToArray()))
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static CountedTimes Bin(CountedTimes rows)
    {
        if (rows.Length <= 1 << BinBits)
            return rows;
        var (_, _, least, greatest) = rows.Summarize();
        var bins = new Bins(least, greatest, BinBits);
        double[] totals = new double[1 << BinBits],
            units = new double[1 << BinBits];
        ReadOnlySpan<double> times = rows.Times,
            counts = rows.Counts;
        for (int i = 0; i < times.Length; i++)
        {
            int bin = bins.Of(times[i]);
            totals[bin] += counts[i] * times[i];
            units[bin] += counts[i];
        }

        int length = 0;
        for (int bin = 0; bin < units.Length; bin++)
        {
            if (units[bin] > 0)
                (totals[length], units[length++]) = (totals[bin] / units[bin], units[bin]);
        }

        return new(totals, units, 0, length);
    }

    /// <summary>Intervals that end at about the same age, and cover about the same share of it, become one with their mean ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static ReadOnlyMemory<Observation> Bin(ReadOnlyMemory<Observation> intervals)
    {
        if (intervals.Length <= Widths << AgeBits)
            return intervals;
        var (least, greatest) = (double.PositiveInfinity, 0.0);
        foreach (var row in intervals.Span)
            (least, greatest) = (double.MinNative(least, row.Upper), double.MaxNative(greatest, row.Upper));
        var bins = new Bins(least, greatest, AgeBits);
        double[] lowers = new double[Widths << AgeBits],
            uppers = new double[Widths << AgeBits],
            units = new double[Widths << AgeBits];
        foreach (var row in intervals.Span)
        {
            int bin = Widths * bins.Of(row.Upper) + (int)Math.Ceiling((Widths - 1) * (row.Lower / row.Upper));
            double share = row.Count / (units[bin] += row.Count);
            lowers[bin] += share * (row.Lower - lowers[bin]);
            uppers[bin] += share * (row.Upper - uppers[bin]);
        }

        // A row's count has a limit, and rounding can close an interval that was one digit wide.
        List<Observation> means = [];
        for (int bin = 0; bin < units.Length; bin++)
        {
            for (double left = units[bin]; left > 0; left -= Observation.MaximumCount)
            {
                double upper = Math.Max(uppers[bin], Math.BitIncrement(lowers[bin]));
                means.Add(new(lowers[bin], upper, (long)Math.Min(left, Observation.MaximumCount)));
            }
        }

        return means.ToArray();
    }

    /// <summary>The bits of a positive double rise almost as its logarithm does, so they give bins of equal ratio at no cost.</summary>
    private readonly struct Bins
    {
        private readonly long _lowest;
        private readonly int _shift;

        public Bins(double least, double greatest, int bits)
        {
            _lowest = BitConverter.DoubleToInt64Bits(least > 0 ? least : greatest * 1e-9);
            _shift = Math.Max(0, 64 - (int)long.LeadingZeroCount(BitConverter.DoubleToInt64Bits(greatest) - _lowest) - bits);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int Of(double time) => (int)(Math.Max(BitConverter.DoubleToInt64Bits(time) - _lowest, 0) >> _shift);
    }
}

using System.Runtime.CompilerServices;
using LgReliability.Numerics;

namespace LgReliability.Fitting;

/// <summary>A large sample boiled down to some hundred rows, on which the search for summits is cheap. No estimate is ever taken from it.</summary>
internal static class SampleSummary
{
    private const int BinBits = 9;

    public static bool IsWorthMaking(LifetimeSample sample) => sample.RowCount - sample.Intervals.Length > 8 << BinBits;

    public static LifetimeSample Of(LifetimeSample sample)
    {
        CountedTimes[] kinds = [sample.Failures, sample.Running, sample.Entries];
        Workers.For(kinds.Length, i => kinds[i] = Bin(kinds[i]), sample.RowCount > ChunkedLikelihood.ChunkRows ? -1 : 1);
        return new(kinds[0], kinds[1], kinds[2], sample.IntervalMemory);
    }

    /// <summary>The bits of a positive double rise almost as its logarithm does, so they give bins of equal ratio at no cost.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static CountedTimes Bin(CountedTimes rows)
    {
        if (rows.Length <= 1 << BinBits)
            return rows;
        var (_, _, least, greatest) = rows.Summarize();
        long lowest = BitConverter.DoubleToInt64Bits(least > 0 ? least : greatest * 1e-9);
        int shift = Math.Max(0, 64 - (int)long.LeadingZeroCount(BitConverter.DoubleToInt64Bits(greatest) - lowest) - BinBits);

        double[] totals = new double[1 << BinBits],
            units = new double[1 << BinBits];
        ReadOnlySpan<double> times = rows.Times,
            counts = rows.Counts;
        for (int i = 0; i < times.Length; i++)
        {
            long bin = Math.Max(BitConverter.DoubleToInt64Bits(times[i]) - lowest, 0) >> shift;
            totals[bin] += counts[i] * times[i];
            units[bin] += counts[i];
        }

        int length = 0;
        for (int bin = 0; bin < units.Length; bin++)
        {
            if (units[bin] > 0)
                (totals[length], units[length++]) = (totals[bin] / units[bin], units[bin]);
        }

        return new(totals.AsMemory(0, length), units.AsMemory(0, length));
    }
}

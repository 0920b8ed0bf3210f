using System.Runtime.CompilerServices;

namespace LgReliability.Fitting;

/// <summary>A few units far older than all the others, as a placeholder such as 99999 or a date among the ages makes them.</summary>
/// <param name="Units">How many.</param>
/// <param name="OldestOther">The greatest age without them.</param>
internal readonly record struct Stragglers(long Units, double OldestOther)
{
    /// <summary>So many halvings of age without any unit make a gap, which is then wider than eightfold.</summary>
    private const int Gap = 3;
    private const int Halvings = 64;

    /// <summary>They are at most one in so many of the units, and of the failures.</summary>
    private const int Rarity = 20;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Stragglers? In(LifetimeSample sample)
    {
        if (sample.UnitCount < Rarity || !double.IsNormal(sample.LongestTime))
            return null;
        Span<(double Units, double Failures, double Oldest)> bins = stackalloc (double, double, double)[Halvings];
        for (int i = 0; i < sample.Failures.Length; i++)
            Add(bins, sample.Failures.Times[i], sample.LongestTime, sample.Failures.Counts[i], hasFailed: true);
        for (int i = 0; i < sample.Running.Length; i++)
            Add(bins, sample.Running.Times[i], sample.LongestTime, sample.Running.Counts[i], hasFailed: false);
        foreach (var interval in sample.Intervals)
            Add(bins, interval.Upper, sample.LongestTime, interval.Count, hasFailed: true);

        Stragglers? found = null;
        double units = 0,
            failures = 0;
        for (int bin = 0, last = 0; bin < Halvings && Rarity * units <= sample.UnitCount && Rarity * failures <= sample.FailureCount; bin++)
        {
            if (bins[bin].Oldest == 0)
                continue;
            found = bin - last > Gap ? new((long)units, bins[bin].Oldest) : found;
            (units, failures, last) = (units + bins[bin].Units, failures + bins[bin].Failures, bin);
        }

        return found;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(Span<(double Units, double Failures, double Oldest)> bins, double age, double longest, double count, bool hasFailed)
    {
        ref var bin = ref bins[(int)Math.Min((BitConverter.DoubleToInt64Bits(longest / age) >> 52 & 0x7FF) - 1023, Halvings - 1)];
        bin = (bin.Units + count, bin.Failures + (hasFailed ? count : 0), double.MaxNative(bin.Oldest, age));
    }
}

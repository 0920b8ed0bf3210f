using System.Runtime.CompilerServices;
using MathNet.Numerics.Distributions;

namespace LgReliability.Forecasting;

/// <summary>Simulated counts: in each future, an error of the fit, and then the failures that chance brings. One thread uses it at a time.</summary>
internal sealed class Futures
{
    public const int Length = 4096;

    /// <summary>Errors are tabulated out to this many standard deviations, at <see cref="NodesPerError"/> in each.</summary>
    private const int Reach = 5;
    private const int NodesPerError = 12;
    private const double MeanResolution = 1 << 20;

    /// <summary>Evenly spaced normal quantiles, which leave less noise than as many random draws.</summary>
    private static readonly double[] Scores = [.. Enumerable.Range(0, Length).Select(i => Normal.InvCDF(0, 1, (i + 0.5) / Length))];

    /// <summary>One shuffle, which each group reads with a start and a stride of its own. That is as good as a new one, and far quicker.</summary>
    private static readonly int[] Order = Shuffled();

    private readonly double[] _errors = new double[Length];
    private readonly long[] _counts = new long[Length];

    // The futures in the order of their luck, so that each law is read from its start to its end once.
    private readonly int[] _byChance = new int[Length];
    private readonly CountMoments[] _nodes = new CountMoments[2 * Reach * NodesPerError + 2];
    private readonly CountLaw[] _laws = new CountLaw[2 * Reach * NodesPerError + 2];

    /// <summary>Most counts lie close together, and are then sorted by counting.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Sort(long[] counts)
    {
        long least = counts.Min(),
            range = counts.Max() - least;
        if (range >= Length)
        {
            Array.Sort(counts);
            return;
        }

        Span<int> tally = stackalloc int[(int)range + 1];
        foreach (long count in counts)
            tally[(int)(count - least)]++;
        for (int i = 0, filled = 0; i < tally.Length; filled += tally[i++])
            counts.AsSpan(filled, tally[i]).Fill(least + i);
    }

    /// <summary>Starts on a group. The futures are in the order of the error that all groups share, of which it takes this part.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Shuffle(int seed, double commonShare)
    {
        ulong bits = (uint)seed * 0x9E3779B97F4A7C15;
        int Next() => (int)((bits = (bits ^ (bits >> 31)) * 0xD6E8FEB86659FD93 + 1) >> 52);
        var (errorStart, errorStride, chanceStart, chanceStride) = (Next(), Next() | 1, Next(), Next() | 1);
        var (order, scores, ownShare) = (Order, Scores, Math.Sqrt(1 - commonShare * commonShare));
        for (int i = 0; i < Length; i++)
        {
            double error = ownShare * scores[order[(errorStart + i * errorStride) & (Length - 1)]] + commonShare * scores[i];
            _errors[i] = (double.ClampNative(error, -Reach, Reach) + Reach) * NodesPerError;
            _byChance[i] = order[order[(chanceStart + i * chanceStride) & (Length - 1)]];
        }
    }

    /// <summary>Draws the counts of one window, adds them to a total, and returns them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long[] Draw(CountOutlook outlook, Total total)
    {
        for (int node = 0; node < _nodes.Length; node++)
            _nodes[node] = outlook.At((double)node / NodesPerError - Reach);
        Array.Clear(_laws);
        for (int rank = 0; rank < Length; rank++)
        {
            int i = _byChance[rank],
                below = (int)_errors[i],
                nearest = (int)(_errors[i] + 0.5);
            double share = _errors[i] - below,
                mean = double.Lerp(_nodes[below].Mean, _nodes[below + 1].Mean, share),
                count;
            if (_nodes[nearest].Variance > CountLaw.LargeVariance)
            {
                count = CountLaw.Large(mean, _nodes[nearest].Variance, Scores[rank]);
            }
            else
            {
                if (!_laws[nearest].IsMade)
                    _laws[nearest] = new(_nodes[nearest].Mean, _nodes[nearest].Variance);
                count = _laws[nearest].NextQuantile((rank + 0.5) / Length);
            }

            total.Counts[i] += _counts[i] = (long)count;
            total.Means[i] += Math.Round(mean * MeanResolution);
        }

        return _counts;
    }

    private static int[] Shuffled()
    {
        int[] order = [.. Enumerable.Range(0, Length)];
        new Random(1).Shuffle(order);
        return order;
    }

    /// <summary>The sums of some groups' futures. They are whole numbers, so the order of adding changes nothing.</summary>
    public sealed class Total
    {
        public long[] Counts { get; } = new long[Length];

        public double[] Means { get; } = new double[Length];

        public void Add(Total other)
        {
            for (int i = 0; i < Length; i++)
                (Counts[i], Means[i]) = (Counts[i] + other.Counts[i], Means[i] + other.Means[i]);
        }

        /// <summary>
        /// Each group's errors are skewed upwards, and over many groups that would carry the whole interval above the estimate.
        /// So the futures are scaled back until the estimate is their median, as it is for a single group.
        /// </summary>
        public long[] CentredOn(double expected)
        {
            double median = Means.Order().ElementAt(Length / 2) / MeanResolution,
                excess = median > 0 ? 1 - expected / median : 0;
            return [.. Counts.Select((count, i) => (long)Math.Round(count - excess * Means[i] / MeanResolution))];
        }
    }
}

using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using LgReliability.Numerics;
using MathNet.Numerics.Distributions;

namespace LgReliability.Forecasting;

/// <summary>Simulated counts: in each future, an error of the fit, and then the failures that chance brings. One thread uses it at a time.</summary>
internal sealed class Futures
{
    public const int Length = 4096;

    /// <summary>Errors are tabulated out to this many standard deviations, at <see cref="NodesPerError"/> in each.</summary>
    private const int Reach = 5;
    private const int NodesPerError = 12;
    private const int Nodes = 2 * Reach * NodesPerError + 1;
    private const double MeanResolution = 1 << 20;

    /// <summary>Evenly spaced normal quantiles, which leave less noise than as many random draws.</summary>
    private static readonly double[] Scores = [.. Enumerable.Range(0, Length).Select(i => Normal.InvCDF(0, 1, (i + 0.5) / Length))];

    /// <summary>One shuffle, which each group reads with a start and a stride of its own. That is as good as a new one, and far quicker.</summary>
    private static readonly int[] Order = Shuffled();

    private readonly long[] _counts = new long[Length];
    private readonly double[] _cdf = new double[CountLaw.LongestTable];

    // Each future's error, in steps from the first node. Its place here, as in a total, is its rank in the error that all groups share.
    private readonly double[] _errors = new double[Length];

    // The futures by their nearest node, and within that by luck, so that each node's law is made and read through once.
    private readonly (short Place, short Luck)[] _byNode = new (short, short)[Length];
    private readonly int[] _nodeEnds = new int[Nodes + 1];

    /// <summary>Shares groups out among the cores. Each draws its futures into a total for each window, and those are summed.</summary>
    public static Total[] ForEach(int groups, int windows, Action<int, Futures, Total[]> draw, int maximumThreads = -1)
    {
        Total[] Blank() => [.. Enumerable.Range(0, windows).Select(_ => new Total())];
        ConcurrentBag<(Futures Futures, Total[] Totals)> desks = [];
        Workers.For(
            groups,
            group =>
            {
                var desk = desks.TryTake(out var free) ? free : (new(), Blank());
                draw(group, desk.Futures, desk.Totals);
                desks.Add(desk);
            },
            maximumThreads
        );
        var sums = Blank();
        foreach (var (sum, part) in desks.SelectMany(desk => sums.Zip(desk.Totals)))
            sum.Add(part);
        return sums;
    }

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

    /// <summary>Starts on a group, which takes this part of the error that all groups share.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Shuffle(int seed, double commonShare)
    {
        ulong bits = (uint)seed * 0x9E3779B97F4A7C15;
        int Next() => (int)((bits = (bits ^ (bits >> 31)) * 0xD6E8FEB86659FD93 + 1) >> 52);
        var (errorStart, errorStride, chanceStart, chanceStride) = (Next(), Next() | 1, Next(), Next() | 1);
        var (order, scores, ownShare) = (Order, Scores, Math.Sqrt(1 - commonShare * commonShare));
        var (errors, byNode, ends) = (_errors, _byNode, _nodeEnds);
        Array.Clear(ends);
        for (int place = 0; place < Length; place++)
        {
            double error = ownShare * scores[order[(errorStart + place * errorStride) & (Length - 1)]] + commonShare * scores[place];
            ends[Nearest(errors[place] = (double.ClampNative(error, -Reach, Reach) + Reach) * NodesPerError) + 1]++;
        }

        for (int node = 1; node < Nodes; node++)
            ends[node] += ends[node - 1];
        for (int luck = 0; luck < Length; luck++)
        {
            int place = order[order[(chanceStart + luck * chanceStride) & (Length - 1)]];
            byNode[ends[Nearest(errors[place])]++] = ((short)place, (short)luck);
        }
    }

    /// <summary>Draws the counts of one window, adds them to a total, and returns them in no order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long[] Draw(CountOutlook outlook, Total total)
    {
        CountMoments At(int node) => outlook.At((double)node / NodesPerError - Reach);
        var (scores, errors, counts, totalCounts, totalMeans) = (Scores, _errors, _counts, total.Counts, total.Means);
        int first = Nearest(errors[_byNode[0].Place]);
        var (here, above) = (At(first - 1), At(first));
        for (int node = first, drawn = 0; drawn < Length; node++)
        {
            (var below, here, above) = (here, above, At(node + 1));
            var futures = _byNode.AsSpan(drawn.._nodeEnds[node]);
            if (futures.IsEmpty)
                continue;
            bool isLarge = here.Variance > CountLaw.LargeVariance;
            var law = isLarge ? default : new CountLaw(here.Mean, here.Variance, _cdf);
            double fall = here.Mean - below.Mean,
                rise = above.Mean - here.Mean,
                deviation = Math.Sqrt(here.Variance);
            foreach (var (place, luck) in futures)
            {
                double offset = errors[place] - node,
                    mean = here.Mean + fall * double.MinNative(offset, 0) + rise * double.MaxNative(offset, 0);
                long count = isLarge ? CountLaw.Large(mean, deviation, scores[luck]) : law.NextQuantile((luck + 0.5) / Length);
                totalCounts[place] += counts[drawn++] = count;
                totalMeans[place] += Math.Round(mean * MeanResolution);
            }
        }

        return counts;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Nearest(double error) => double.ConvertToIntegerNative<int>(error + 0.5);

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

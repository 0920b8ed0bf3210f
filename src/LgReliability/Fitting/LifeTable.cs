using System.Runtime.CompilerServices;

namespace LgReliability.Fitting;

/// <summary>A sample's failures and exposure in cells of some clock. That is all its likelihood needs if the rate is level within each cell.</summary>
internal sealed class LifeTable
{
    private readonly double[] _edges;

    /// <param name="sample">Rows of any kind.</param>
    /// <param name="edges">Ascending readings of the clock, from the first entry or before it to the last age or beyond.</param>
    /// <param name="clock">The reading at an age.</param>
    /// <param name="end">The age past which a failure counts as a unit that left.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LifeTable(LifetimeSample sample, double[] edges, Func<double, double> clock, double end = double.PositiveInfinity)
    {
        _edges = edges;
        (Failures, Exposure) = (new double[edges.Length - 1], new double[edges.Length - 1]);
        double[] leaving = new double[Failures.Length];
        int Leave(double reading, double units)
        {
            int cell = CellOf(reading);
            Exposure[cell] += units * Math.Max(reading - edges[cell], 0);
            leaving[cell] += units;
            return cell;
        }

        for (int i = 0; i < sample.Failures.Length; i++)
            Failures[Leave(clock(sample.Failures.Times[i]), sample.Failures.Counts[i])] += sample.Failures.Times[i] > end ? 0 : sample.Failures.Counts[i];
        for (int i = 0; i < sample.Running.Length; i++)
            Leave(clock(sample.Running.Times[i]), sample.Running.Counts[i]);
        for (int i = 0; i < sample.Entries.Length; i++)
            Leave(clock(sample.Entries.Times[i]), -sample.Entries.Counts[i]);

        Dictionary<(int, int), Gap> gaps = [];
        foreach (var interval in sample.Intervals)
        {
            var (from, to) = (clock(interval.Lower), clock(interval.Upper));
            var (first, last) = (Leave(from, interval.Count), CellOf(to));
            if (interval.Upper > end)
                continue;
            double head = Math.Max(Math.Min(to, edges[first + 1]) - from, 0),
                tail = last > first ? to - edges[last] : 0;
            gaps[(first, last)] = gaps.GetValueOrDefault((first, last)).With(new(first, last, head, tail, interval.Count));
        }

        Gaps = [.. gaps.Values];
        double beyond = 0;
        for (int cell = Exposure.Length - 1; cell >= 0; cell--)
        {
            Exposure[cell] = Math.Max(Exposure[cell] + beyond * Width(cell), 0);
            beyond += leaving[cell];
        }
    }

    /// <summary>The failures known to lie in each cell.</summary>
    public double[] Failures { get; }

    /// <summary>The time that units are known to have worked in each cell.</summary>
    public double[] Exposure { get; }

    /// <summary>The interval rows. Those that start and end in the same cells are merged, which bounds their number.</summary>
    public Gap[] Gaps { get; }

    public double Width(int cell) => _edges[cell + 1] - _edges[cell];

    /// <summary>The exposure of each cell, with the units that failed in an interval taken to have worked for half of it.</summary>
    public double[] LikelyExposure()
    {
        double[] exposure = [.. Exposure];
        foreach (var gap in Gaps)
        {
            for (int cell = gap.First; cell <= gap.Last; cell++)
                exposure[cell] += gap.Count / 2 * (cell == gap.First ? gap.Head : cell == gap.Last ? gap.Tail : Width(cell));
        }

        return exposure;
    }

    /// <summary>A cell holds its upper edge, so a failure there has been exposed in it.</summary>
    private int CellOf(double reading) =>
        Math.Clamp((Array.BinarySearch(_edges, reading) is var found && found >= 0 ? found : ~found) - 1, 0, _edges.Length - 2);

    /// <summary>Failures somewhere from the last <paramref name="Head"/> of one cell to the first <paramref name="Tail"/> of a later one.</summary>
    public readonly record struct Gap(int First, int Last, double Head, double Tail, double Count)
    {
        public Gap With(Gap other)
        {
            double share = other.Count / (Count + other.Count);
            return other with
            {
                Head = double.Lerp(Head, other.Head, share),
                Tail = double.Lerp(Tail, other.Tail, share),
                Count = Count + other.Count,
            };
        }
    }
}

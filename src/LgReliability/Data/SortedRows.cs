using System.Runtime.CompilerServices;
using LgReliability.Numerics;

namespace LgReliability.Data;

/// <summary>
/// A fleet's rows after a stable counting sort by kind, then group. Each group's rows of one kind are contiguous,
/// and so are the whole fleet's, so no sample needs a copy. A group's retired units follow its running ones, since a fit takes them as one kind.
/// </summary>
internal sealed class SortedRows
{
    private const int RowsPerWorker = 1 << 16;

    private readonly int _groupCount;
    private readonly int[] _starts;
    private readonly double[] _times;
    private readonly double[]? _counts;
    private double[] _ones = [];

    public SortedRows(RowBlock[] blocks, int groupCount)
    {
        int rowCount = 0;
        foreach (var block in blocks)
            rowCount = checked(rowCount + block.Slots.Length);
        _groupCount = groupCount;
        _starts = new int[groupCount * RowBlock.Kinds + 1];
        _times = GC.AllocateUninitializedArray<double>(rowCount);
        _counts = Array.Exists(blocks, block => block.Counts is not null) ? new double[rowCount] : null;

        // Each worker takes a run of blocks and writes to places of its own, so the order is the same for any number of them.
        int workers = Math.Clamp(rowCount / Math.Max(RowsPerWorker, groupCount), 1, Environment.ProcessorCount);
        int[][] places = new int[workers][];
        ReadOnlySpan<RowBlock> Share(int worker) =>
            blocks.AsSpan((blocks.Length * worker / workers)..(blocks.Length * (worker + 1) / workers));

        Workers.For(workers, worker => places[worker] = CountSlots(Share(worker)));
        TurnCountsIntoPlaces(places);
        Workers.For(workers, worker => Scatter(Share(worker), places[worker]));
    }

    /// <summary>The same rows, with every age multiplied.</summary>
    public SortedRows(SortedRows rows, double factor) =>
        (_groupCount, _starts, _counts, _times) = (rows._groupCount, rows._starts, rows._counts, Array.ConvertAll(rows._times, time => time * factor));

    /// <summary>The rows of one kind, for the groups from <paramref name="first"/> up to <paramref name="end"/>. Running ones include the retired.</summary>
    public CountedTimes Of(RowKind kind, int first, int end) => Between(Position(kind, first), Position(kind, end));

    public CountedTimes InService(int group) => Between(Position(RowKind.Running, group), Position(RowKind.Retired, group));

    private int Position(RowKind kind, int group) =>
        kind switch
        {
            RowKind.Failure => group,
            RowKind.Running => _groupCount + 2 * group,
            RowKind.Retired => _groupCount + 2 * group + 1,
            _ => 3 * _groupCount + group,
        };

    private CountedTimes Between(int firstPosition, int endPosition)
    {
        int start = _starts[firstPosition],
            length = _starts[endPosition] - start;
        return new(_times.AsMemory(start, length), _counts?.AsMemory(start, length) ?? Ones(length));
    }

    /// <summary>Samples without counts share one array of ones. A race only makes it twice.</summary>
    private Memory<double> Ones(int length)
    {
        double[] ones = _ones;
        if (ones.Length < length)
        {
            ones = GC.AllocateUninitializedArray<double>(Math.Max(length, (int)Math.Min(2L * ones.Length, _times.Length)));
            ones.AsSpan().Fill(1);
            _ones = ones;
        }

        return ones.AsMemory(0, length);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] CountSlots(ReadOnlySpan<RowBlock> blocks)
    {
        int[] counts = new int[_groupCount * RowBlock.Kinds];
        foreach (var block in blocks)
        {
            foreach (int slot in block.Slots.Span)
                counts[slot]++;
        }

        return counts;
    }

    private void TurnCountsIntoPlaces(int[][] places)
    {
        int next = 0;
        void Place(RowKind kind, int group)
        {
            _starts[Position(kind, group)] = next;
            int slot = RowBlock.Slot(group, kind);
            foreach (int[] worker in places)
                (worker[slot], next) = (next, next + worker[slot]);
        }

        for (int group = 0; group < _groupCount; group++)
            Place(RowKind.Failure, group);
        for (int i = 0; i < 2 * _groupCount; i++)
            Place(RowKind.Running + i % 2, i / 2);
        for (int group = 0; group < _groupCount; group++)
            Place(RowKind.Entry, group);
        _starts[^1] = next;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Scatter(ReadOnlySpan<RowBlock> blocks, int[] places)
    {
        var (sortedTimes, sortedCounts) = (_times, _counts);
        foreach (var (slotMemory, timeMemory, counts) in blocks)
        {
            var slots = slotMemory.Span;
            var times = timeMemory.Span;
            for (int i = 0; i < slots.Length; i++)
            {
                int place = places[slots[i]]++;
                sortedTimes[place] = times[i] + 0.0; // Turns −0 into 0.
                if (sortedCounts is not null)
                    sortedCounts[place] = counts?[i] ?? 1;
            }
        }
    }
}

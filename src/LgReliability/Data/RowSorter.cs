using System.Runtime.CompilerServices;
using LgReliability.Numerics;

namespace LgReliability.Data;

/// <summary>
/// A stable counting sort of rows by their position, on all cores. With so many positions that their ends would not stay in the
/// processor's cache, the rows first go to buckets of neighbouring positions, each of which is then sorted by itself.
/// </summary>
internal sealed class RowSorter
{
    private const int RowsPerWorker = 1 << 16;
    private const int MostDirectPositions = 1 << 17;
    private const int BucketBits = 12;

    private readonly Positions _positions;
    private readonly int _shift;

    // Each row's position within its bucket.
    private readonly ushort[]? _rest;

    public RowSorter(RowBlock[] blocks, Positions positions)
    {
        int rowCount = 0;
        foreach (var block in blocks)
            rowCount = checked(rowCount + block.Slots.Length);
        (_positions, _shift) = (positions, positions.Count > MostDirectPositions ? BucketBits : 0);
        _rest = _shift > 0 ? GC.AllocateUninitializedArray<ushort>(rowCount) : null;
        Times = GC.AllocateUninitializedArray<double>(rowCount);
        Counts = Array.Exists(blocks, block => block.Counts is not null) ? new double[rowCount] : null;

        // Each worker takes a run of blocks and writes to places of its own, so the order is the same for any number of them.
        int workers = Math.Clamp(rowCount / RowsPerWorker, 1, Environment.ProcessorCount);
        int[][] places = new int[workers][];
        ReadOnlySpan<RowBlock> Share(int worker) =>
            blocks.AsSpan((blocks.Length * worker / workers)..(blocks.Length * (worker + 1) / workers));
        Workers.For(workers, worker => places[worker] = CountBuckets(Share(worker)));
        int[] buckets = TurnCountsIntoPlaces(places);
        Workers.For(workers, worker => Scatter(Share(worker), places[worker]));

        Starts = _shift == 0 ? buckets : new int[((buckets.Length - 1) << _shift) + 1];
        Starts[^1] = rowCount;
        int next = -1;
        Workers.For(_shift == 0 ? 0 : workers, _ =>
        {
            double[] scratch = [];
            for (int bucket; (bucket = Interlocked.Increment(ref next)) < buckets.Length - 1;)
                SortBucket(bucket, buckets[bucket], buckets[bucket + 1], ref scratch);
        });
    }

    /// <summary>Where each position's rows begin, and where the last one's end.</summary>
    public int[] Starts { get; }

    public double[] Times { get; }

    /// <summary>Null where all are 1.</summary>
    public double[]? Counts { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] TurnCountsIntoPlaces(int[][] places)
    {
        int[] starts = new int[places[0].Length + 1];
        for (int bucket = 0, next = 0; bucket < starts.Length - 1; starts[++bucket] = next)
        {
            foreach (int[] worker in places)
                (worker[bucket], next) = (next, next + worker[bucket]);
        }

        return starts;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] CountBuckets(ReadOnlySpan<RowBlock> blocks)
    {
        var (positions, shift) = (_positions, _shift);
        int[] counts = new int[(positions.Count >> shift) + 1];
        foreach (var block in blocks)
        {
            foreach (int slot in block.Slots.Span)
                counts[positions.OfSlot(slot) >> shift]++;
        }

        return counts;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Scatter(ReadOnlySpan<RowBlock> blocks, int[] places)
    {
        var (positions, shift, rest, sortedTimes, sortedCounts) = (_positions, _shift, _rest, Times, Counts);
        foreach (var (slotMemory, timeMemory, counts) in blocks)
        {
            var slots = slotMemory.Span;
            var times = timeMemory.Span;
            for (int i = 0; i < slots.Length; i++)
            {
                int position = positions.OfSlot(slots[i]),
                    place = places[position >> shift]++;
                sortedTimes[place] = times[i] + 0.0; // Turns −0 into 0.
                if (rest is not null)
                    rest[place] = (ushort)(position & ((1 << BucketBits) - 1));
                if (sortedCounts is not null)
                    sortedCounts[place] = counts?[i] ?? 1;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SortBucket(int bucket, int first, int end, ref double[] scratch)
    {
        ReadOnlySpan<ushort> keys = _rest.AsSpan(first..end);
        Span<int> starts = Starts.AsSpan(bucket << BucketBits, 1 << BucketBits),
            places = stackalloc int[1 << BucketBits];
        foreach (ushort key in keys)
            places[key]++;
        for (int key = 0, next = first; key < starts.Length; next += places[key++])
            starts[key] = next;
        if (scratch.Length < keys.Length)
            scratch = GC.AllocateUninitializedArray<double>(keys.Length + keys.Length / 8);
        foreach (double[] column in Counts is null ? [Times] : (double[][])[Times, Counts])
        {
            starts.CopyTo(places);
            column.AsSpan(first..end).CopyTo(scratch);
            for (int i = 0; i < keys.Length; i++)
                column[places[keys[i]]++] = scratch[i];
        }
    }
}

/// <summary>The order of a fleet's rows: all failures by group, then each group's running and retired units, then all entries.</summary>
internal readonly struct Positions(int groupCount)
{
    public int Count => groupCount * RowBlock.Kinds;

    /// <summary>Which kind a row has cannot be predicted, so this has no branch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Of(RowKind kind, int group)
    {
        // Running and retired units lie side by side; for the others these are 0.
        int isSurvivor = ((int)kind + 1) >> 1 & 1,
            isRetired = (int)kind >> 1 & isSurvivor;
        return ((int)kind - isRetired) * groupCount + (group << isSurvivor) + isRetired;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int OfSlot(int slot) => Of((RowKind)((uint)slot % RowBlock.Kinds), (int)((uint)slot / RowBlock.Kinds));
}

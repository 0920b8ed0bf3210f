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
    private const int PieceLength = 1 << 10;

    private readonly RowBlock[] _blocks;
    private readonly Positions _positions;
    private readonly int _shift;

    // Each row's position within its bucket.
    private readonly ushort[]? _rest;

    public RowSorter(RowBlock[] blocks, Positions positions)
    {
        int rowCount = 0;
        foreach (var block in blocks)
            rowCount = checked(rowCount + block.Length);
        (_blocks, _positions, _shift) = (blocks, positions, positions.Count > MostDirectPositions ? BucketBits : 0);
        _rest = _shift > 0 ? LargeArrays.Uninitialized<ushort>(rowCount) : null;
        Times = LargeArrays.Uninitialized<double>(rowCount);
        Counts = Array.Exists(blocks, block => !block.Counts.IsEmpty) ? LargeArrays.Uninitialized<double>(rowCount) : null;

        // Each worker takes a run of rows and writes to places of its own, so the order is the same for any number of them.
        int workers = Math.Clamp(rowCount / RowsPerWorker, 1, Environment.ProcessorCount);
        Range Share(int worker) => Workers.Share(..rowCount, worker, workers);
        int[][] places = Workers.Map(workers, worker => CountBuckets(Share(worker)));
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

    /// <summary>A run of rows, in pieces that stay in the nearest cache.</summary>
    private IEnumerable<RowBlock> Pieces(Range rows)
    {
        var (first, end) = (rows.Start.Value, rows.End.Value);
        foreach (var block in _blocks)
        {
            for (int start = Math.Max(first, 0), stop = Math.Min(end, block.Length); start < stop; start += PieceLength)
                yield return block.Slice(start, Math.Min(PieceLength, stop - start));
            (first, end) = (first - block.Length, end - block.Length);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] CountBuckets(Range rows)
    {
        Span<int> room = stackalloc int[PieceLength];
        int shift = _shift;
        int[] counts = new int[(_positions.Count >> shift) + 1];
        foreach (var piece in Pieces(rows))
        {
            foreach (int position in _positions.Of(piece, room))
                counts[position >> shift]++;
        }

        return counts;
    }

    /// <summary>Each step has a loop of its own, so that many stores can wait for memory at once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Scatter(Range rows, int[] nextPlaces)
    {
        Span<int> room = stackalloc int[PieceLength],
            places = stackalloc int[PieceLength];
        var (shift, rest, sortedTimes, sortedCounts) = (_shift, _rest, Times, Counts);
        foreach (var piece in Pieces(rows))
        {
            var positions = _positions.Of(piece, room);
            ReadOnlySpan<double> times = piece.Times.Span,
                counts = piece.Counts.Span;
            for (int i = 0; i < positions.Length; i++)
                places[i] = nextPlaces[positions[i] >> shift]++;
            for (int i = 0; i < times.Length; i++)
                sortedTimes[places[i]] = times[i] + 0.0; // Turns −0 into 0.
            for (int i = 0; rest is not null && i < positions.Length; i++)
                rest[places[i]] = (ushort)(positions[i] & ((1 << BucketBits) - 1));
            for (int i = 0; sortedCounts is not null && i < positions.Length; i++)
                sortedCounts[places[i]] = counts.IsEmpty ? 1 : counts[i];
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

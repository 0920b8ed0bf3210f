using System.Runtime.CompilerServices;

namespace LgReliability.Data;

/// <summary>Keeps rows in blocks that grow, so that none is ever copied or changed.</summary>
internal sealed class RowCollector
{
    private const int FirstLength = 1 << 8;
    private const int LongestLength = 1 << 16;

    private readonly List<RowBlock> _blocks = [];
    private int[] _slots = [];
    private double[] _times = [];
    private double[]? _counts;

    // The rows in the arrays that are in no block yet.
    private int _start;
    private int _end;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int slot, double time, long count)
    {
        if (_end == _slots.Length)
            Grow();
        if (count != 1 && _counts is null)
            Array.Fill(_counts = GC.AllocateUninitializedArray<double>(_slots.Length), 1, 0, _end);
        if (_counts is not null)
            _counts[_end] = count;
        _slots[_end] = slot;
        _times[_end++] = time;
    }

    /// <param name="other">The rows to follow these.</param>
    /// <param name="groups">The number here of each of the other's groups.</param>
    public void Append(RowCollector other, int[] groups)
    {
        CloseBlock();
        foreach (var block in other.ToBlocks())
            _blocks.Add(block with { Groups = block.Groups is { } own ? Array.ConvertAll(own, group => groups[group]) : groups });
    }

    public RowBlock[] ToBlocks() => [.. _blocks, OpenBlock()];

    private RowBlock OpenBlock() => new RowBlock(_slots, _times, _counts).Slice(_start, _end - _start);

    private void CloseBlock()
    {
        _blocks.Add(OpenBlock());
        _start = _end;
    }

    private void Grow()
    {
        CloseBlock();
        int length = Math.Clamp(2 * _slots.Length, FirstLength, LongestLength);
        (_slots, _times) = (GC.AllocateUninitializedArray<int>(length), GC.AllocateUninitializedArray<double>(length));
        (_counts, _start, _end) = (null, 0, 0);
    }
}

using System.Buffers;
using System.Runtime.CompilerServices;
using LgReliability.Numerics;

namespace LgReliability.Data;

/// <summary>Numbers the labels of groups in the order in which they first appear.</summary>
internal abstract class LabelNumbers<TLabel>
{
    /// <summary>Writes each label's number, up to the first label that is null, and returns how many it wrote.</summary>
    public abstract int Number(ReadOnlySpan<TLabel> labels, Span<int> numbers);

    public abstract TLabel[] ToArray();
}

internal sealed class HashedLabels<TLabel> : LabelNumbers<TLabel>
    where TLabel : notnull
{
    private readonly Dictionary<TLabel, int> _known = [];

    public override int Number(ReadOnlySpan<TLabel> labels, Span<int> numbers)
    {
        int i = 0;
        for (; i < labels.Length && labels[i] is { } label; i++)
            numbers[i] = _known.TryGetValue(label, out int number) ? number : _known[label] = _known.Count;
        return i;
    }

    public override TLabel[] ToArray() => [.. _known.OrderBy(pair => pair.Value).Select(pair => pair.Key)];
}

/// <summary>A column mostly repeats the same few string objects, which are then known by their address, without reading them.</summary>
internal sealed class TextLabels : LabelNumbers<string>
{
    private const int Places = 1 << 17;
    private const int PieceLength = 1 << 8;

    private readonly GroupNames _names = new();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int Number(ReadOnlySpan<string> labels, Span<int> numbers)
    {
        int[] hints = ArrayPool<int>.Shared.Rent(Places);
        int done = 0;
        for (int end = 0; done == end && end < labels.Length;)
        {
            end += Math.Min(PieceLength, labels.Length - end);
            Recall(labels[done..end], hints, numbers[done..end]);
            done += LookUpRest(labels[done..end], hints, numbers[done..end]);
        }

        ArrayPool<int>.Shared.Return(hints);
        return done;
    }

    public override string[] ToArray() => _names.ToArray();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Place(in string label) => (int)(Unsafe.As<string, nint>(ref Unsafe.AsRef(in label)) >> 4) & (Places - 1);

    /// <summary>
    /// Writes each label's number, or −1. An address is only a hint, since strings move, so it is checked.
    /// The loop makes no call, which would push its variables out of the registers.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Recall(ReadOnlySpan<string> labels, int[] hints, Span<int> numbers)
    {
        var names = _names.Known;
        for (int i = 0; i < labels.Length; i++)
        {
            int hint = hints[Place(in labels[i])];
            numbers[i] = (uint)hint < (uint)names.Length && ReferenceEquals(names[hint], labels[i]) ? hint : -1;
        }
    }

    /// <summary>Numbers the others up to the first null, and returns how far it got. Sorted rows bring each new label in a run.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int LookUpRest(ReadOnlySpan<string> labels, int[] hints, Span<int> numbers)
    {
        for (int i = numbers.IndexOf(-1); i >= 0 && i < labels.Length; i++)
        {
            if (labels[i] is null)
                return i;
            if (numbers[i] < 0)
            {
                bool repeats = i > 0 && ReferenceEquals(labels[i], labels[i - 1]);
                numbers[i] = repeats ? numbers[i - 1] : hints[Place(in labels[i])] = _names.IndexOf(labels[i]);
            }
        }

        return labels.Length;
    }
}

/// <summary>Whole numbers from 0 up to a limit need no hash, and a table for a million of them still fits the processor's cache.</summary>
internal sealed class WholeLabels(int limit) : LabelNumbers<int>
{
    private readonly Dictionary<int, int> _others = [];
    private readonly List<int> _labels = [];

    // Each label's number plus 1.
    private int[] _table = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public override int Number(ReadOnlySpan<int> labels, Span<int> numbers)
    {
        for (int i = 0; i < labels.Length; i++)
            numbers[i] = (uint)labels[i] < (uint)_table.Length && _table[labels[i]] is > 0 and var entry ? entry - 1 : Enter(labels[i]);
        return labels.Length;
    }

    public override int[] ToArray() => [.. _labels];

    private int Enter(int label)
    {
        if ((uint)label < (uint)limit)
        {
            if (label >= _table.Length)
                Grow((int)Math.Min(2L * label + 1, limit));
            _table[label] = _labels.Count + 1;
        }
        else if (!_others.TryAdd(label, _labels.Count))
        {
            return _others[label];
        }

        _labels.Add(label);
        return _labels.Count - 1;
    }

    private void Grow(int length)
    {
        int[] larger = LargeArrays.Uninitialized<int>(length);
        _table.CopyTo(larger, 0);
        larger.AsSpan(_table.Length).Clear();
        _table = larger;
    }
}

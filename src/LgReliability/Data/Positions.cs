using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace LgReliability.Data;

/// <summary>The order of a fleet's rows: all failures by group, then each group's running and retired units, then all entries.</summary>
internal readonly struct Positions(int groupCount)
{
    public int Count => groupCount * RowBlock.Kinds;

    public int Of(RowKind kind, int group) =>
        kind is RowKind.Running or RowKind.Retired ? groupCount + 2 * group + (kind - RowKind.Running) : (int)kind * groupCount + group;

    /// <summary>Writes the position of each row of a block, into room for a whole number of vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public Span<int> Of(in RowBlock rows, Span<int> room)
    {
        var slots = rows.Slots.Span;
        var positions = room[..slots.Length];
        if (rows.Groups is not { } groups)
        {
            slots.CopyTo(positions);
        }
        else
        {
            for (int i = 0; i < slots.Length; i++)
                positions[i] = (groups[slots[i] >> RowBlock.KindBits] << RowBlock.KindBits) | (slots[i] & (RowBlock.Kinds - 1));
        }

        foreach (ref var slot in MemoryMarshal.Cast<int, Vector<int>>(room)[..((slots.Length - 1) / Vector<int>.Count + 1)])
        {
            Vector<int> kind = slot & new Vector<int>(RowBlock.Kinds - 1),
                group = slot >> RowBlock.KindBits,
                afterRunning = kind - new Vector<int>((int)RowKind.Running);
            slot = Vector.ConditionalSelect(
                Vector.Equals(afterRunning >>> 1, Vector<int>.Zero),
                new Vector<int>(groupCount) + group + group + afterRunning,
                kind * groupCount + group
            );
        }

        return positions;
    }
}

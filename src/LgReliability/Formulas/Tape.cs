using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace LgReliability.Formulas;

/// <summary>Where a number lies in the machine's memory: in a column with one for each row of a block, or in one vector for all rows.</summary>
internal readonly record struct Place(int Start, bool IsColumn)
{
    public const int ColumnLength = 128;
    public const int WidestVector = 8;
}

internal readonly record struct Instruction(Op Op, int Result, Place A, Place B, Place C, double Number);

/// <summary>
/// A formula and its derivatives as a list of vector operations, each run over a block of rows. All models share the few loops of the
/// <see cref="Machine"/>, so a new one costs the JIT nothing, however many parameters it has or however it was composed.
/// A tape is immutable, and refers to no plugin. Where it cannot give a row's digits it gives NaN.
/// </summary>
internal sealed class Tape
{
    [ThreadStatic]
    private static double[]? _memory;

    public required int MemoryLength { get; init; }

    public required int[] Coordinates { get; init; }

    /// <summary>The columns of the age, the upper end and the shift.</summary>
    public required int[] Inputs { get; init; }

    /// <summary>The columns that <see cref="Rest"/> reads and that depend on the rows alone, such as ln t.</summary>
    public required int[] Kept { get; init; }

    public required Place[] Outputs { get; init; }

    public required Instruction[] Constants { get; init; }

    public required Instruction[] OncePerPoint { get; init; }

    public required Instruction[] OncePerRow { get; init; }

    public required Instruction[] Rest { get; init; }

    public int PreparedLength(int rows) => (1 + Kept.Length) * Padded(rows);

    /// <summary>Writes all that <see cref="Sum"/> needs of these rows, block by block. The tape must take no shifts.</summary>
    public void Prepare(ReadOnlySpan<double> times, ReadOnlySpan<double> uppers, ReadOnlySpan<double> weights, Span<double> prepared)
    {
        var memory = Begin([]);
        for (int first = 0; first < times.Length; first += Place.ColumnLength)
        {
            int rows = Math.Min(Place.ColumnLength, times.Length - first),
                padded = Padded(rows);
            Load(memory, first, rows, times, uppers, []);
            weights.Slice(first, rows).CopyTo(prepared);
            prepared[rows..padded].Clear();
            for (int k = 0; k < Kept.Length; k++)
                memory.Slice(Kept[k], padded).CopyTo(prepared[((k + 1) * padded)..]);
            prepared = prepared[PreparedLength(rows)..];
        }
    }

    /// <summary>The weighted sum of each output over prepared rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sum(ReadOnlySpan<double> coordinates, ReadOnlySpan<double> prepared, Span<double> sums)
    {
        var memory = Begin(coordinates);
        sums[..Outputs.Length].Clear();
        while (!prepared.IsEmpty)
        {
            int padded = Math.Min(Place.ColumnLength, prepared.Length / (1 + Kept.Length));
            for (int k = 0; k < Kept.Length; k++)
                prepared.Slice((k + 1) * padded, padded).CopyTo(memory[Kept[k]..]);
            Machine.Run(Rest, memory, padded);
            Machine.AddWeighted(Outputs, memory, prepared[..padded], sums);
            prepared = prepared[((1 + Kept.Length) * padded)..];
        }
    }

    /// <summary>Each output of each row: that of row i and output m goes to <c>results[m * times.Length + i]</c>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void EachRow(
        ReadOnlySpan<double> coordinates,
        ReadOnlySpan<double> times,
        ReadOnlySpan<double> uppers,
        ReadOnlySpan<double> shifts,
        Span<double> results
    )
    {
        var memory = Begin(coordinates);
        for (int first = 0; first < times.Length; first += Place.ColumnLength)
        {
            int rows = Math.Min(Place.ColumnLength, times.Length - first);
            Load(memory, first, rows, times, uppers, shifts);
            Machine.Run(Rest, memory, Padded(rows));
            for (int m = 0; m < Outputs.Length; m++)
            {
                var column = results.Slice(m * times.Length + first, rows);
                if (Outputs[m].IsColumn)
                    memory.Slice(Outputs[m].Start, rows).CopyTo(column);
                else
                    column.Fill(memory[Outputs[m].Start]);
            }
        }
    }

    private static int Padded(int rows) => (rows + Place.WidestVector - 1) & -Place.WidestVector;

    /// <summary>This thread's memory, with all that the rows share. It starts on a cache line, or every widest vector would lie across two.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<double> Begin(ReadOnlySpan<double> coordinates)
    {
        double[]? array = _memory;
        if (array is null || array.Length < MemoryLength + Place.WidestVector)
            _memory = array = GC.AllocateArray<double>(2 * MemoryLength + Place.WidestVector, pinned: true);
        var memory = array.AsSpan((int)(-Marshal.UnsafeAddrOfPinnedArrayElement(array, 0) & 63) / sizeof(double), MemoryLength);
        for (int i = 0; i < coordinates.Length; i++)
            memory.Slice(Coordinates[i], Place.WidestVector).Fill(coordinates[i]);
        Machine.Run(Constants, memory, Machine.Width);
        if (!coordinates.IsEmpty)
            Machine.Run(OncePerPoint, memory, Machine.Width);
        return memory;
    }

    /// <summary>The last vector is filled up with copies of the last row, which are as harmless as that.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Load(Span<double> memory, int first, int rows, ReadOnlySpan<double> times, ReadOnlySpan<double> uppers, ReadOnlySpan<double> shifts)
    {
        for (int k = 0; k < Inputs.Length; k++)
        {
            var source =
                k == 0 ? times
                : k == 1 ? uppers
                : shifts;
            if (source.IsEmpty)
                continue;
            var column = memory.Slice(Inputs[k], Padded(rows));
            source.Slice(first, rows).CopyTo(column);
            column[rows..].Fill(column[rows - 1]);
        }

        Machine.Run(OncePerRow, memory, Padded(rows));
    }
}

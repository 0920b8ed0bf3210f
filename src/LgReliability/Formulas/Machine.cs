using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace LgReliability.Formulas;

/// <summary>Runs a tape's instructions on the widest vectors that the processor has.</summary>
internal static class Machine
{
    public static int Width => Vector512.IsHardwareAccelerated ? Lanes512.Count : PortableLanes.Count;

    /// <summary>The memory must be as long as the tape says, and the rows a whole number of vectors that fit a column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Run(Instruction[] code, Span<double> memory, int rows)
    {
        if (Vector512.IsHardwareAccelerated)
            Machine<Lanes512>.Run(code, ref MemoryMarshal.GetReference(memory), rows);
        else
            Machine<PortableLanes>.Run(code, ref MemoryMarshal.GetReference(memory), rows);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool AreFinite(ReadOnlySpan<double> numbers)
    {
        var lanes = MemoryMarshal.Cast<double, Vector<double>>(numbers);
        var zeros = Vector<long>.Zero;
        foreach (var vector in lanes)
            zeros |= Vector.AsVectorInt64(vector - vector);
        bool areFinite = zeros == Vector<long>.Zero;
        foreach (double number in numbers[(lanes.Length * Vector<double>.Count)..])
            areFinite &= double.IsFinite(number);
        return areFinite;
    }

    /// <summary>Adds each output's weighted sum over a block to its total.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddWeighted(Place[] outputs, Span<double> memory, ReadOnlySpan<double> weights, Span<double> totals)
    {
        if (Vector512.IsHardwareAccelerated)
            Machine<Lanes512>.AddWeighted(outputs, ref MemoryMarshal.GetReference(memory), weights, totals);
        else
            Machine<PortableLanes>.AddWeighted(outputs, ref MemoryMarshal.GetReference(memory), weights, totals);
    }
}

internal static class Machine<TLanes>
    where TLanes : struct, ILanes<TLanes>
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Run(Instruction[] code, ref double memory, nint rows)
    {
        foreach (ref readonly var instruction in code.AsSpan())
        {
            Column result = new(ref memory, new(instruction.Result, IsColumn: true)),
                a = new(ref memory, instruction.A),
                b = new(ref memory, instruction.B),
                c = new(ref memory, instruction.C);
            switch (instruction.Op)
            {
                case Op.Constant:
                    result[0] = instruction.Number;
                    break;
                case Op.Add:
                    for (nint i = 0; i < rows; i += TLanes.Count)
                        result[i] = a[i] + b[i];
                    break;
                case Op.Subtract:
                    for (nint i = 0; i < rows; i += TLanes.Count)
                        result[i] = a[i] - b[i];
                    break;
                case Op.Multiply:
                    for (nint i = 0; i < rows; i += TLanes.Count)
                        result[i] = a[i] * b[i];
                    break;
                case Op.MultiplyAdd:
                    for (nint i = 0; i < rows; i += TLanes.Count)
                        result[i] = TLanes.Fma(a[i], b[i], c[i]);
                    break;
                case Op.MultiplySubtract:
                    for (nint i = 0; i < rows; i += TLanes.Count)
                        result[i] = TLanes.Fma(a[i], b[i], -c[i]);
                    break;
                case Op.SubtractProduct:
                    for (nint i = 0; i < rows; i += TLanes.Count)
                        result[i] = TLanes.Fma(-a[i], b[i], c[i]);
                    break;
                case Op.Negate:
                    for (nint i = 0; i < rows; i += TLanes.Count)
                        result[i] = -a[i];
                    break;
                case Op.Part:
                    for (nint i = 0; i < rows; i += TLanes.Count)
                        result[i] = a[i];
                    break;
                case Op.Reciprocal:
                    for (nint i = 0; i < rows; i += TLanes.Count)
                        result[i] = 1 / a[i];
                    break;
                case Op.Sqrt:
                    for (nint i = 0; i < rows; i += TLanes.Count)
                        result[i] = TLanes.Sqrt(a[i]);
                    break;
                case Op.Less:
                    for (nint i = 0; i < rows; i += TLanes.Count)
                        result[i] = TLanes.IfLess(a[i], b[i], 1, default);
                    break;
                case Op.LessOrEqual:
                    for (nint i = 0; i < rows; i += TLanes.Count)
                        result[i] = TLanes.IfAtMost(a[i], b[i], 1, default);
                    break;
                case Op.Select:
                    for (nint i = 0; i < rows; i += TLanes.Count)
                        result[i] = TLanes.IfLess(default, a[i], b[i], c[i]);
                    break;
                case Op.Exp or Op.ExpM1:
                    Exp(ref result[0], ref a[0], rows, instruction.Op == Op.Exp ? 0 : 1);
                    break;
                case Op.Log:
                    Log(ref result[0], ref a[0], rows);
                    break;
                default:
                    RunThreefold(instruction, ref memory, rows);
                    break;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddWeighted(Place[] outputs, ref double memory, ReadOnlySpan<double> weights, Span<double> totals)
    {
        var lanes = MemoryMarshal.Cast<double, TLanes>(weights);
        for (int m = 0; m < outputs.Length; m++)
        {
            Column output = new(ref memory, outputs[m]);
            TLanes sum = default;
            for (int v = 0; v < lanes.Length; v++)
                sum = TLanes.Fma(lanes[v], output[v * TLanes.Count], sum);
            totals[m] += TLanes.Sum(sum);
        }
    }

    // A function of one argument has a column exactly if its argument has.
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static void Exp(ref TLanes result, ref TLanes x, nint rows, double less)
    {
        for (nint v = 0; v * TLanes.Count < rows; v++)
            Unsafe.Add(ref result, v) = LaneMath<TLanes>.Exp(Unsafe.Add(ref x, v), less);
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static void Log(ref TLanes result, ref TLanes x, nint rows)
    {
        for (nint v = 0; v * TLanes.Count < rows; v++)
            Unsafe.Add(ref result, v) = LaneMath<TLanes>.Log(Unsafe.Add(ref x, v));
    }

    /// <summary>The operations with three results, in three columns side by side.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static void RunThreefold(in Instruction instruction, ref double memory, nint rows)
    {
        const int Next = Place.ColumnLength;
        if (instruction.Op == Op.GammaTailParts)
        {
            Column result = new(ref memory, new(instruction.Result, IsColumn: true)),
                a = new(ref memory, instruction.A),
                b = new(ref memory, instruction.B),
                c = new(ref memory, instruction.C);
            for (nint i = 0; i < rows; i += TLanes.Count)
                GammaTail<TLanes>.Evaluate(a[i], b[i], c[i], out result[i], out result[i + Next], out result[i + 2 * Next]);
            return;
        }

        // The argument is nearly always a parameter, and so the same in every lane.
        var shapes = MemoryMarshal.CreateSpan(ref Unsafe.Add(ref memory, instruction.A.Start), (int)rows);
        var parts = MemoryMarshal.CreateSpan(ref Unsafe.Add(ref memory, instruction.Result), 3 * Next);
        var (value, derivatives) = (0.0, (0.0, 0.0));
        for (int i = 0; i < shapes.Length; i++)
        {
            if (i == 0 || shapes[i] != shapes[i - 1])
                (value, derivatives) = (GammaFunction.Scaled(shapes[i]), GammaFunction.ScaledDerivatives(shapes[i]));
            (parts[i], (parts[i + Next], parts[i + 2 * Next])) = (value, derivatives);
        }
    }

    /// <summary>The vectors of a place. One that all rows share gives the same vector for every row.</summary>
    private readonly ref struct Column
    {
        private readonly ref double _start;
        private readonly nint _mask;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Column(ref double memory, Place place)
        {
            _start = ref Unsafe.Add(ref memory, place.Start);
            _mask = -Unsafe.BitCast<bool, byte>(place.IsColumn);
        }

        public ref TLanes this[nint row]
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => ref Unsafe.As<double, TLanes>(ref Unsafe.Add(ref _start, row & _mask));
        }
    }
}

using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using LgReliability.Formulas;

namespace LgReliability.Plugins;

/// <summary>
/// A sample without intervals as columns of whole vectors in pooled memory: the failures, then the survival terms. Those are the
/// running units, and the entries with negative weights. Padding has weight 0, and units running at 0, which add nothing, become padding.
/// </summary>
internal abstract class PackedRows : IDisposable
{
    /// <summary>
    /// A short run would end before the JIT came back to optimise a kernel. Inlined, one would use up its caller's budget for inlining,
    /// and make a call of each operation on lanes.
    /// </summary>
    protected const MethodImplOptions Kernel = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    /// <summary>Far enough out to change no sum, near enough that products stay finite.</summary>
    protected const double ExponentLimit = 300;

    protected const int Times = 0;
    protected const int Weights = 1;

    /// <summary>The first of the columns that a kernel fills for itself.</summary>
    protected const int Scratch = 2;

    private const int CacheLine = 64;

    private readonly int _start;
    private readonly int _length;
    private readonly int _failureLength;
    private double[] _buffer;

    [MethodImpl(Kernel)]
    protected PackedRows(LifetimeSample sample, int scratchColumns)
    {
        _failureLength = WholeVectors(sample.Failures.Length);
        _length = _failureLength + WholeVectors(sample.Running.Length + sample.Entries.Length);
        _buffer = ArrayPool<double>.Shared.Rent((Scratch + scratchColumns) * _length + CacheLine / sizeof(double));

        // A vector that lies across two cache lines costs double. If the collector moves the array, only that saving is lost.
        _start = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(_buffer, 0) & (CacheLine - 1)) / sizeof(double);
        Span<double> times = Column<double>(Times),
            weights = Column<double>(Weights);
        (FailureCount, Longest) = (sample.FailureCount, sample.LongestTime);
        foreach (double entry in sample.Entries.Times)
            Longest = Math.Max(Longest, entry);
        double padding = Longest > 0 ? Longest : 1;
        HasUnitWeights = sample.Entries.Length == 0 && sample.UnitCount == sample.Failures.Length + sample.Running.Length;
        times.Fill(padding);
        weights.Clear();
        sample.Failures.Times.CopyTo(times);
        sample.Failures.Counts.CopyTo(weights);
        sample.Running.Times.CopyTo(times[_failureLength..]);
        sample.Running.Counts.CopyTo(weights[_failureLength..]);
        for (int i = 0, at = _failureLength + sample.Running.Length; i < sample.Entries.Length; i++, at++)
            (times[at], weights[at]) = (sample.Entries.Times[i], -sample.Entries.Counts[i]);

        // Searching the bits is vectorised.
        if (!MemoryMarshal.Cast<double, long>(times[_failureLength..]).ContainsAny(0, long.MinValue))
            return;
        for (int i = _failureLength; i < times.Length; i++)
            (times[i], weights[i]) = times[i] == 0 ? (padding, 0) : (times[i], weights[i]);
    }

    protected static bool IsWide => Vector512.IsHardwareAccelerated;

    protected double FailureCount { get; }

    /// <summary>The greatest age. In a chunk of a large sample it can be an entry's, whose unit lies in another chunk.</summary>
    protected double Longest { get; }

    protected bool HasUnitWeights { get; }

    public void Dispose()
    {
        if (_buffer.Length > 0)
            ArrayPool<double>.Shared.Return(_buffer);
        _buffer = [];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static T Limited<T>(T exponent)
        where T : struct, ILanes<T> => T.Max(T.Min(exponent, ExponentLimit), -ExponentLimit);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected Span<T> Column<T>(int index)
        where T : struct => MemoryMarshal.Cast<double, T>(_buffer.AsSpan(_start + index * _length, _length));

    /// <summary>How many of a column's vectors hold failures.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected int FailureVectors<T>()
        where T : struct, ILanes<T> => _failureLength / T.Count;

    /// <summary>Fills a column with ln t, and returns their weighted sum over the failures.</summary>
    protected double TakeLogs(int column) => IsWide ? TakeLogs<Lanes512>(column) : TakeLogs<PortableLanes>(column);

    private static int WholeVectors(int length) => (length + Width() - 1) & -Width();

    private static int Width() => IsWide ? Lanes512.Count : PortableLanes.Count;

    [MethodImpl(Kernel)]
    private double TakeLogs<T>(int column)
        where T : struct, ILanes<T>
    {
        Span<T> times = Column<T>(Times),
            weights = Column<T>(Weights),
            logs = Column<T>(column);
        for (int i = 0; i < times.Length; i++)
            logs[i] = LaneMath<T>.Log(times[i]);
        T sum = default;
        for (int i = 0; i < FailureVectors<T>(); i++)
            sum = T.Fma(weights[i], logs[i], sum);
        return T.Sum(sum);
    }
}

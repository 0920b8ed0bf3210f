using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace LgReliability.Plugins;

/// <summary>
/// A sample without intervals as whole vectors in pooled memory: the failures, then the survival terms. Those are the
/// running units, and the entries with negative weights. Padding has weight 0, and units running at 0, which add nothing, become padding.
/// </summary>
internal sealed class PackedRows : IDisposable
{
    private readonly int _length;
    private double[] _buffer;

    [MethodImpl(Lanes.Kernel)]
    public PackedRows(LifetimeSample sample)
    {
        int failureLength = WholeVectors(sample.Failures.Length);
        _length = failureLength + WholeVectors(sample.Running.Length + sample.Entries.Length);
        FailureVectors = failureLength / Lanes.Width;
        _buffer = ArrayPool<double>.Shared.Rent(3 * _length);
        Span<double> times = _buffer.AsSpan(0, _length),
            weights = _buffer.AsSpan(_length, _length);

        double filler = sample.LongestTime > 0 ? sample.LongestTime : 1;
        times.Fill(filler);
        weights.Clear();
        sample.Failures.Times.CopyTo(times);
        sample.Failures.Counts.CopyTo(weights);
        sample.Running.Times.CopyTo(times[failureLength..]);
        sample.Running.Counts.CopyTo(weights[failureLength..]);
        for (int i = 0, at = failureLength + sample.Running.Length; i < sample.Entries.Length; i++, at++)
            (times[at], weights[at]) = (sample.Entries.Times[i], -sample.Entries.Counts[i]);

        Span<Vector<double>> timeLanes = Part(0),
            weightLanes = Part(1);
        for (int i = FailureVectors; i < timeLanes.Length; i++)
        {
            var isNew = Vector.Equals(timeLanes[i], Vector<double>.Zero);
            timeLanes[i] = Vector.ConditionalSelect(isNew, Lanes.Of(filler), timeLanes[i]);
            weightLanes[i] = Vector.ConditionalSelect(isNew, Vector<double>.Zero, weightLanes[i]);
        }

        FailureCount = sample.FailureCount;
    }

    /// <summary>How many of the vectors hold failures.</summary>
    public int FailureVectors { get; }

    public double FailureCount { get; }

    public ReadOnlySpan<Vector<double>> Times => Part(0);

    public ReadOnlySpan<Vector<double>> Weights => Part(1);

    /// <summary>ln t, once <see cref="TakeLogs"/> has run.</summary>
    public ReadOnlySpan<Vector<double>> Logs => Part(2);

    /// <summary>Fills <see cref="Logs"/>, and returns their weighted sum over the failures.</summary>
    [MethodImpl(Lanes.Kernel)]
    public double TakeLogs()
    {
        Span<Vector<double>> times = Part(0),
            logs = Part(2);
        for (int i = 0; i < times.Length; i++)
            logs[i] = Lanes.Log(times[i]);
        return SumOverFailures(logs);
    }

    [MethodImpl(Lanes.Kernel)]
    public double SumOverFailures(ReadOnlySpan<Vector<double>> column)
    {
        var weights = Weights;
        var sum = Vector<double>.Zero;
        for (int i = 0; i < FailureVectors; i++)
            sum += weights[i] * column[i];
        return Vector.Sum(sum);
    }

    public void Dispose()
    {
        if (_buffer.Length > 0)
            ArrayPool<double>.Shared.Return(_buffer);
        _buffer = [];
    }

    private static int WholeVectors(int length) => (length + Lanes.Width - 1) / Lanes.Width * Lanes.Width;

    [MethodImpl(Lanes.Inline)]
    private Span<Vector<double>> Part(int index) => MemoryMarshal.Cast<double, Vector<double>>(_buffer.AsSpan(index * _length, _length));
}

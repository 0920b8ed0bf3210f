using System.Numerics;
using System.Runtime.CompilerServices;

namespace LgReliability;

/// <summary>Ages, in no particular order, each with a number of units.</summary>
public readonly struct CountedTimes
{
    private readonly ReadOnlyMemory<double> _times;
    private readonly ReadOnlyMemory<double> _counts;

    internal CountedTimes(ReadOnlyMemory<double> times, ReadOnlyMemory<double> counts)
    {
        _times = times;
        _counts = counts;
    }

    /// <summary>The ages.</summary>
    public ReadOnlySpan<double> Times => _times.Span;

    /// <summary>How many units stand at each age: whole numbers above 0, as doubles for the sake of vector code.</summary>
    public ReadOnlySpan<double> Counts => _counts.Span;

    /// <summary>The number of rows.</summary>
    public int Length => _times.Length;

    internal CountedTimes Slice(int start, int length) => new(_times.Slice(start, length), _counts.Slice(start, length));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal (double Units, double TotalTime, double Least, double Greatest) Summarize()
    {
        ReadOnlySpan<double> times = Times,
            counts = Counts;
        Vector<double> unitLanes = default,
            totalLanes = default,
            leastLanes = new(double.PositiveInfinity),
            greatestLanes = default;
        int i = 0;
        for (; i <= times.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            Vector<double> time = new(times[i..]),
                count = new(counts[i..]);
            unitLanes += count;
            totalLanes += count * time;
            leastLanes = Vector.MinNative(leastLanes, time);
            greatestLanes = Vector.MaxNative(greatestLanes, time);
        }

        double units = Vector.Sum(unitLanes),
            total = Vector.Sum(totalLanes),
            least = double.PositiveInfinity,
            greatest = 0;
        for (int lane = 0; lane < Vector<double>.Count; lane++)
            (least, greatest) = (double.MinNative(least, leastLanes[lane]), double.MaxNative(greatest, greatestLanes[lane]));
        for (; i < times.Length; i++)
        {
            units += counts[i];
            total += counts[i] * times[i];
            (least, greatest) = (double.MinNative(least, times[i]), double.MaxNative(greatest, times[i]));
        }

        return (units, total, least, greatest);
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;

namespace LgReliability;

/// <summary>Ages, in no particular order, each with a number of units.</summary>
public readonly struct CountedTimes
{
    // A fleet's fits keep two of these for each group, so it is smaller than two slices would be.
    private readonly double[]? _times;
    private readonly double[]? _counts;
    private readonly int _start;

    internal CountedTimes(double[] times, double[] counts)
        : this(times, counts, 0, times.Length) { }

    /// <summary>Some rows of two columns. The counts are as long as the times, or else all 1, and at least as many as the rows.</summary>
    internal CountedTimes(double[]? times, double[]? counts, int start, int length) =>
        (_times, _counts, _start, Length) = (times, counts, start, length);

    /// <summary>The ages.</summary>
    public ReadOnlySpan<double> Times => new(_times, _start, Length);

    /// <summary>How many units stand at each age: whole numbers above 0, as doubles for the sake of vector code.</summary>
    public ReadOnlySpan<double> Counts => new(_counts, _counts?.Length == _times?.Length ? _start : 0, Length);

    /// <summary>The number of rows.</summary>
    public int Length { get; }

    internal CountedTimes Slice(int start, int length) => new(_times, _counts, _start + start, length);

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

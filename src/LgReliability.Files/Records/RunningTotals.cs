using System.Runtime.CompilerServices;

namespace LgReliability.Files;

/// <summary>What a pass has seen so far.</summary>
internal sealed class RunningTotals
{
    /// <summary>The sum of the ages, which a row of totals repeats.</summary>
    public double Ages { get; private set; }

    public long Rows { get; private set; }

    public long RowsWithoutGroup { get; private set; }

    public long Failures { get; private set; }

    public long Running { get; private set; }

    /// <summary>The running units that have left service.</summary>
    public long Retired { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in Observation? observation, bool hasGroup, bool isRetired)
    {
        Rows++;
        RowsWithoutGroup += hasGroup ? 0 : 1;
        if (observation is not { } unit)
            return;
        Retired += isRetired ? unit.Count : 0;
        long running = unit.IsRunning ? 1 : 0;
        (Ages, Running, Failures) = (Ages + unit.Lower, Running + running * unit.Count, Failures + (1 - running) * unit.Count);
    }

    public void Add(RunningTotals other)
    {
        (Ages, Rows, RowsWithoutGroup) = (Ages + other.Ages, Rows + other.Rows, RowsWithoutGroup + other.RowsWithoutGroup);
        (Failures, Running, Retired) = (Failures + other.Failures, Running + other.Running, Retired + other.Retired);
    }
}

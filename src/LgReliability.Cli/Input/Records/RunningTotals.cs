using System.Runtime.CompilerServices;

namespace LgReliability.Cli;

/// <summary>What a pass has seen so far.</summary>
internal sealed class RunningTotals
{
    private double _ages;

    public long Rows { get; private set; }

    public long RowsWithoutGroup { get; private set; }

    public long Failures { get; private set; }

    public long Running { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in Observation? observation, bool hasGroup)
    {
        Rows++;
        RowsWithoutGroup += hasGroup ? 0 : 1;
        if (observation is not { } unit)
            return;
        long running = unit.IsRunning ? 1 : 0;
        (_ages, Running, Failures) = (_ages + unit.Lower, Running + running * unit.Count, Failures + (1 - running) * unit.Count);
    }

    /// <summary>A row of totals can pass for a unit, but for this.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsSumOfEarlierRows(in Observation? observation) => Rows > 1 && observation is { } unit && Math.Abs(unit.Lower - _ages) <= 1e-3 * _ages;
}

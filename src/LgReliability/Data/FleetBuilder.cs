using System.Runtime.CompilerServices;
using LgReliability.Data;
using LgReliability.Numerics;

namespace LgReliability;

/// <summary>Collects a <see cref="Fleet"/> row by row, in about 12 bytes a row. It is for one thread.</summary>
public sealed class FleetBuilder
{
    private const int FirstBlockLength = 1 << 8;
    private const int LongestBlockLength = 1 << 20;

    private readonly GroupNames _names = new();
    private readonly List<RowBlock> _fullBlocks = [];
    private readonly Dictionary<int, List<Observation>> _intervals = [];
    private readonly List<(int Group, Observation Ages)> _windows = [];
    private readonly List<DatedRow> _datedRows = [];
    private readonly FailureModes _modes = new();
    private readonly CovariateCollector? _covariates;
    private bool _hasUngroupedRows;
    private bool _hasUndatedRows;
    private int[] _slots = new int[FirstBlockLength];
    private double[] _times = new double[FirstBlockLength];
    private double[]? _counts;
    private int _length;

    /// <summary>The unit of the ages, if it is known. Saved fits record it, so that ages in another unit are not scored as they stand.</summary>
    public TimeUnit? Unit { get; set; }

    /// <summary>The columns on which life depends. Every row then needs its <see cref="UnitDetails.Conditions"/>.</summary>
    /// <exception cref="ArgumentException">One stands twice, or there are more than 1,000.</exception>
    public IReadOnlyList<Covariate> Covariates
    {
        get => _covariates?.Covariates.AsReadOnly() ?? [];
        init => _covariates = value is { Count: > 0 } ? new([.. value]) : null;
    }

    /// <summary>Adds a row to a fleet without groups.</summary>
    /// <exception cref="ArgumentException">A covariate's value, the mode or the seen-by age is impossible. The row is then not added.</exception>
    /// <exception cref="InvalidOperationException">Other rows have a group.</exception>
    public void Add(Observation observation) => Add(observation, default(UnitDetails));

    /// <inheritdoc cref="Add(Observation)"/>
    public void Add(Observation observation, in UnitDetails details)
    {
        if (_names.Count > 0)
            throw MixedRows();
        CheckSeenBy(observation, details.SeenBy);
        _modes.Check(observation, details);
        CheckConditions(details);
        _hasUngroupedRows = true;
        AddTo(0, observation, details);
    }

    /// <summary>Adds a row to a group. Names are compared exactly.</summary>
    /// <exception cref="InvalidOperationException">Other rows have no group.</exception>
    public void Add(ReadOnlySpan<char> group, Observation observation) => Add(group, observation, default);

    /// <inheritdoc cref="Add(ReadOnlySpan{char}, Observation)"/>
    public void Add(ReadOnlySpan<char> group, Observation observation, in UnitDetails details)
    {
        if (_hasUngroupedRows)
            throw MixedRows();
        CheckSeenBy(observation, details.SeenBy);
        _modes.Check(observation, details);
        CheckConditions(details);
        AddTo(_names.IndexOf(group), observation, details);
    }

    /// <summary>Makes a fleet of the rows added so far.</summary>
    public Fleet Build()
    {
        string?[] names = _names.Count > 0 ? _names.ToArray() : new string?[1];
        var intervals = _intervals.Count > 0 ? new Observation[]?[names.Length] : [];
        foreach (var (group, rows) in _intervals)
            intervals[group] = LifetimeSample.MergeIntervals(rows);
        RowBlock[] blocks = [.. _fullBlocks, CurrentBlock()];
        var table = _covariates?.Build(names.Length);
        return new Fleet(names, new SortedRows(blocks, names.Length), intervals)
        {
            Unit = Unit,
            DatedRows = _hasUndatedRows || _datedRows.Count == 0 ? null : _datedRows.ToArray(),
            Table = table,
            MakeModes = _modes.Split(names, blocks, table, Unit),
            Windows = _windows.Count == 0 ? null : WindowsByGroup(names.Length),
        };
    }

    private static InvalidOperationException MixedRows() => new("Either every row of a fleet has a group, or none has.");

    private Observation[][] WindowsByGroup(int groups)
    {
        var rows = _windows.ToLookup(row => row.Group, row => row.Ages);
        return [.. Enumerable.Range(0, groups).Select(group => LifetimeSample.MergeIntervals(rows[group]))];
    }

    private void CheckSeenBy(Observation observation, double? seenBy)
    {
        if (seenBy is null or double.PositiveInfinity)
            return;
        if (!(seenBy > 0 && observation.Upper <= seenBy))
            throw new ArgumentException(
                FormattableString.Invariant($"The seen-by age, {seenBy}, must be above 0, and an age by which the unit had failed.")
            );
        if (_covariates is not null)
            throw new ArgumentException("A regression cannot allow for right truncation. Fit each set of conditions as a group.");
    }

    private void CheckConditions(in UnitDetails details)
    {
        if (_covariates is not null)
            _covariates.Check(details.Conditions);
        else if (details.Conditions is { Length: > 0 })
            throw new ArgumentException("The row has conditions, but the builder has no Covariates to name them.");
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddTo(int group, Observation observation, in UnitDetails details)
    {
        if (observation.Count == 0)
            return;
        _covariates?.Add(group, observation, details);
        _modes.Add(observation, details.Mode);
        if (details.Start is { } start)
            _datedRows.Add(new(group, start, observation, details.IsRetired));
        else
            _hasUndatedRows = true;
        if (details.SeenBy is { } seenBy and < double.PositiveInfinity)
            _windows.Add((group, new(observation.Entry, seenBy, observation.Count)));
        else if (observation.Entry > 0)
            Append(RowBlock.Slot(group, RowKind.Entry), observation.Entry, observation.Count);

        // Which of the two a row is cannot be predicted, so the kind is computed without a branch.
        var survivor = details.IsRetired ? RowKind.Retired : RowKind.Running;
        if (observation.IsExact | observation.IsRunning)
            Append(RowBlock.Slot(group, observation.IsRunning ? survivor : RowKind.Failure), observation.Lower, observation.Count);
        else if (!_intervals.TryGetValue(group, out var intervals))
            _intervals[group] = [observation];
        else
            intervals.Add(observation);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Append(int slot, double time, long count)
    {
        if (_length == _slots.Length)
            StartBlock();
        if (count != 1 && _counts is null)
            Array.Fill(_counts = new double[_slots.Length], 1);
        if (_counts is not null)
            _counts[_length] = count;
        _slots[_length] = slot;
        _times[_length++] = time;
    }

    private void StartBlock()
    {
        _fullBlocks.Add(CurrentBlock());
        int length = Math.Min(2 * _length, LongestBlockLength);
        (_slots, _times, _counts, _length) = (LargeArrays.Uninitialized<int>(length), LargeArrays.Uninitialized<double>(length), null, 0);
    }

    private RowBlock CurrentBlock() => new(_slots.AsMemory(0, _length), _times.AsMemory(0, _length), _counts?.AsMemory(0, _length) ?? default);
}

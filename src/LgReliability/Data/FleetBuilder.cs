using System.Runtime.CompilerServices;
using LgReliability.Data;

namespace LgReliability;

/// <summary>
/// Collects a <see cref="Fleet"/> row by row, in about 12 bytes a row. It is for one thread; those of several can be appended to one.
/// </summary>
public sealed class FleetBuilder
{
    private readonly GroupNames _names = new();
    private readonly RowCollector _rows = new();
    private readonly Dictionary<int, List<Observation>> _intervals = [];
    private readonly List<(int Group, Observation Ages)> _windows = [];
    private readonly List<DatedRow> _datedRows = [];
    private readonly FailureModes _modes = new();
    private readonly CovariateCollector? _covariates;
    private bool _hasUngroupedRows;
    private bool _hasUndatedRows;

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
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Observation observation, in UnitDetails details)
    {
        if (_names.Count > 0)
            throw MixedRows();
        Check(observation, details);
        _hasUngroupedRows = true;
        AddTo(0, observation, details);
    }

    /// <summary>Adds a row to a group. Names are compared exactly.</summary>
    /// <exception cref="InvalidOperationException">Other rows have no group.</exception>
    public void Add(ReadOnlySpan<char> group, Observation observation) => Add(group, observation, default);

    /// <inheritdoc cref="Add(ReadOnlySpan{char}, Observation)"/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<char> group, Observation observation, in UnitDetails details)
    {
        if (_hasUngroupedRows)
            throw MixedRows();
        Check(observation, details);
        AddTo(_names.IndexOf(group), observation, details);
    }

    /// <summary>Adds all the rows of another builder, as if one by one. The two stay independent.</summary>
    /// <exception cref="ArgumentException">
    /// They are the same builder, differ in unit or covariates, or together pass a limit, or only one's failures have modes.
    /// No row is then added.
    /// </exception>
    /// <exception cref="InvalidOperationException">One has groups, and the other has rows without.</exception>
    public void Append(FleetBuilder other)
    {
        ArgumentNullException.ThrowIfNull(other);
        string? mismatch =
            other == this ? "A builder cannot be appended to itself."
            : other.Unit != Unit ? $"The builders differ in Unit: {Unit?.ToString() ?? "none"} and {other.Unit?.ToString() ?? "none"}."
            : other.Covariates.SequenceEqual(Covariates) ? null
            : $"The builders differ in Covariates: [{string.Join(", ", Covariates)}] and [{string.Join(", ", other.Covariates)}].";
        if (mismatch is not null)
            throw new ArgumentException(mismatch, nameof(other));
        if ((_hasUngroupedRows || other._hasUngroupedRows) && _names.Count + other._names.Count > 0)
            throw MixedRows();
        _modes.Check(other._modes);
        _covariates?.Check(other._covariates!);

        int[] groups = other._names.Count == 0 ? [0] : Array.ConvertAll(other._names.ToArray(), _names.IndexOf);
        _modes.Append(other._modes);
        _covariates?.Append(other._covariates!, groups);
        _rows.Append(other._rows, groups);
        foreach (var (group, intervals) in other._intervals)
            IntervalsOf(groups[group]).AddRange(intervals);
        foreach (var (group, ages) in other._windows)
            _windows.Add((groups[group], ages));
        foreach (var row in other._datedRows)
            _datedRows.Add(row with { Group = groups[row.Group] });
        _hasUngroupedRows |= other._hasUngroupedRows;
        _hasUndatedRows |= other._hasUndatedRows;
    }

    /// <summary>Makes a fleet of the rows added so far.</summary>
    public Fleet Build()
    {
        string?[] names = _names.Count > 0 ? _names.ToArray() : new string?[1];
        var intervals = _intervals.Count > 0 ? new Observation[]?[names.Length] : [];
        foreach (var (group, rows) in _intervals)
            intervals[group] = LifetimeSample.MergeIntervals(rows);
        var blocks = _rows.ToBlocks();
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Check(in Observation observation, in UnitDetails details)
    {
        if (details.SeenBy is { } seenBy and not double.PositiveInfinity)
            CheckSeenBy(observation, seenBy);
        _modes.Check(observation, details);
        if (_covariates is not null)
            _covariates.Check(details.Conditions);
        else if (details.Conditions is { Length: > 0 })
            throw new ArgumentException("The row has conditions, but the builder has no Covariates to name them.");
    }

    private void CheckSeenBy(Observation observation, double seenBy)
    {
        if (!(seenBy > 0 && observation.Upper <= seenBy))
            throw new ArgumentException(
                FormattableString.Invariant($"The seen-by age, {seenBy}, must be above 0, and an age by which the unit had failed.")
            );
        if (_covariates is not null)
            throw new ArgumentException("A regression cannot allow for right truncation. Fit each set of conditions as a group.");
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddTo(int group, in Observation observation, in UnitDetails details)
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
            _rows.Add(RowBlock.Slot(group, RowKind.Entry), observation.Entry, observation.Count);

        // Which of the two a row is cannot be predicted, so the kind is computed without a branch.
        var kind = (RowKind)(Convert.ToInt32(observation.IsRunning) * (int)(details.IsRetired ? RowKind.Retired : RowKind.Running));
        if (observation.IsExact | observation.IsRunning)
            _rows.Add(RowBlock.Slot(group, kind), observation.Lower, observation.Count);
        else
            IntervalsOf(group).Add(observation);
    }

    private List<Observation> IntervalsOf(int group) => _intervals.TryGetValue(group, out var known) ? known : _intervals[group] = [];
}

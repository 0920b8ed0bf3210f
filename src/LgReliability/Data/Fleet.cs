using System.Collections;
using System.Collections.ObjectModel;
using LgReliability.Data;

namespace LgReliability;

/// <summary>The lifetimes of a whole fleet, as one sample for each group. Groups keep the order in which they first appear.</summary>
/// <remarks>Make one from arrays with <see cref="FromColumns{TGroup}"/>, or row by row with a <see cref="FleetBuilder"/>.</remarks>
public sealed class Fleet : IReadOnlyList<FleetGroup>
{
    private readonly string?[] _names;
    private readonly SortedRows _rows;
    private readonly Observation[]?[] _intervals;
    private LifetimeSample? _pooled;

    internal Fleet(string?[] names, SortedRows rows, Observation[]?[]? intervals = null)
    {
        (_names, _rows) = (names, rows);
        _intervals = intervals ?? [];
    }

    /// <summary>The number of groups.</summary>
    public int Count => _names.Length;

    /// <summary>The groups' names, without the work of making their samples.</summary>
    public IReadOnlyList<string?> Names => _names.AsReadOnly();

    /// <summary>The unit of the ages, where it is known.</summary>
    public TimeUnit? Unit { get; internal init; }

    /// <summary>The columns on which life depends. Where there are any, each fit of the fleet is a regression.</summary>
    public IReadOnlyList<Covariate> Covariates => Table?.Covariates.AsReadOnly() ?? [];

    /// <summary>
    /// The fleet as each failure mode sees it, the most frequent first: a unit that failed of another mode was retired at that age.
    /// It is empty unless the failures have a <see cref="UnitDetails.Mode"/>.
    /// </summary>
    public IReadOnlyDictionary<string, Fleet> Modes => MakeModes?.Value ?? ReadOnlyDictionary<string, Fleet>.Empty;

    /// <summary>All rows together, whatever their group.</summary>
    public LifetimeSample Pooled =>
        _pooled ??= Sample(0, Count, LifetimeSample.MergeIntervals(_intervals.SelectMany(group => group ?? [])));

    /// <summary>Every row with its date, in the order given; null unless all have one.</summary>
    internal IReadOnlyList<DatedRow>? DatedRows { get; init; }

    internal Lazy<IReadOnlyDictionary<string, Fleet>>? MakeModes { private get; init; }

    /// <summary>Every row with its conditions; null without covariates.</summary>
    internal CovariateTable? Table { get; init; }

    /// <summary>Each group's <see cref="LifetimeSample.Windows"/>; null without right truncation.</summary>
    internal Observation[][]? Windows { get; init; }

    /// <inheritdoc cref="LifetimeSample.IsOfRepairs"/>
    internal bool IsOfRepairs { get; init; }

    /// <summary>The group at this position.</summary>
    public FleetGroup this[int index] =>
        new(_names[index], Sample(index, index + 1, index < _intervals.Length ? _intervals[index] : null), _rows.InService(index));

    /// <summary>Makes a fleet from one row for each unit. The arrays are copied.</summary>
    /// <typeparam name="TGroup">The type of the group labels. A group's name is its label as invariant text.</typeparam>
    /// <param name="times">Each unit's age at failure, or when last seen.</param>
    /// <param name="failed">Whether each unit failed.</param>
    /// <param name="groups">Each unit's group.</param>
    /// <exception cref="ArgumentException">The lengths differ, or a value is missing, negative or infinite.</exception>
    public static Fleet FromColumns<TGroup>(double[] times, bool[] failed, TGroup[] groups)
        where TGroup : notnull
    {
        ArgumentNullException.ThrowIfNull(groups);
        return ColumnGrouping.Group(times, failed, groups);
    }

    /// <summary>Makes a fleet without groups from one row for each unit. The arrays are copied.</summary>
    /// <inheritdoc cref="FromColumns{TGroup}"/>
    public static Fleet FromColumns(double[] times, bool[] failed) => ColumnGrouping.Group<int>(times, failed, null);

    /// <inheritdoc/>
    public IEnumerator<FleetGroup> GetEnumerator()
    {
        for (int i = 0; i < Count; i++)
            yield return this[i];
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>The rows of a fleet whose unit is known, without their dates, in another unit.</summary>
    internal Fleet In(TimeUnit unit)
    {
        double factor = Unit!.Value.Length() / unit.Length();
        Observation Scaled(Observation row) => new(row.Lower * factor, row.Upper * factor, row.Count);
        return new(_names, new(_rows, factor), Array.ConvertAll(_intervals, rows => rows?.Select(Scaled).ToArray()))
        {
            Unit = unit,
            Table = Table?.Scaled(factor),
            Windows = Windows?.Select(rows => Array.ConvertAll(rows, Scaled)).ToArray(),
        };
    }

    private LifetimeSample Sample(int first, int end, Observation[]? intervals) =>
        new(
            _rows.Of(RowKind.Failure, first, end),
            _rows.Of(RowKind.Running, first, end),
            _rows.Of(RowKind.Entry, first, end),
            intervals,
            Windows is null ? null : LifetimeSample.MergeIntervals(Windows[first..end].SelectMany(rows => rows))
        )
        {
            IsOfRepairs = IsOfRepairs,
        };
}

/// <summary>One group of a fleet.</summary>
public readonly record struct FleetGroup
{
    internal FleetGroup(string? name, LifetimeSample sample, CountedTimes inService) =>
        (Name, Sample, InService) = (name, sample, inService);

    /// <summary>The group's name, or null in a fleet without groups.</summary>
    public string? Name { get; }

    /// <summary>Its lifetimes.</summary>
    public LifetimeSample Sample { get; }

    /// <summary>The ages of the units that can still fail: the running ones, less those that were retired.</summary>
    public CountedTimes InService { get; }
}

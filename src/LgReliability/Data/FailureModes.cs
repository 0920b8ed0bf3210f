using System.Collections.ObjectModel;
using System.Runtime.CompilerServices;
using LgReliability.Hosting;

namespace LgReliability.Data;

/// <summary>The mode of each failure, in the order in which the failures were added.</summary>
internal sealed class FailureModes
{
    /// <summary>Each mode is a fit to every row. So many are rather free text, or serial numbers.</summary>
    private const int Limit = 100;
    private const string AllOrNone = "Either every failure has a mode, or none has. Give an unknown cause a name of its own.";

    private readonly OrderedDictionary<string, long> _failures = new(StringComparer.Ordinal);
    private readonly List<byte> _modes = [];
    private bool _hasUnlabelled;

    /// <summary>A step of its own, so that a row which is refused leaves no trace in the fleet.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Check(Observation row, in UnitDetails details)
    {
        if ((details.Mode is not null || _modes.Count > 0) && !row.IsRunning && row.Count > 0)
            CheckFailure(row, details);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Observation row, string? mode)
    {
        if (mode is null)
            _hasUnlabelled |= !row.IsRunning;
        else if (!row.IsRunning)
            _modes.Add(Count(mode, row.Count));
    }

    public void Check(FailureModes other)
    {
        if ((_hasUnlabelled || other._hasUnlabelled) && _modes.Count + other._modes.Count > 0)
            throw new ArgumentException(AllOrNone);
        if (other._modes.Count > 0 && _failures.Keys.Union(other._failures.Keys).ElementAtOrDefault(Limit) is { } surplus)
            throw new ArgumentException(TooMany(surplus));
    }

    public void Append(FailureModes other)
    {
        _hasUnlabelled |= other._hasUnlabelled;
        byte[] numbers = new byte[other._failures.Count];
        for (int i = 0; i < numbers.Length; i++)
            numbers[i] = Count(other._failures.GetAt(i).Key, other._failures.GetAt(i).Value);
        foreach (byte mode in other._modes)
            _modes.Add(numbers[mode]);
    }

    /// <summary>Makes the fleet that each mode sees of the rows so far, the most frequent first; null without modes.</summary>
    public Lazy<IReadOnlyDictionary<string, Fleet>>? Split(string?[] groups, RowBlock[] blocks, CovariateTable? table, TimeUnit? unit)
    {
        if (_modes.Count == 0)
            return null;
        byte[] modes = [.. _modes];
        var ranked = _failures.Index().OrderByDescending(mode => mode.Item.Value).ToArray();
        Fleet Of(int mode) =>
            new(groups, new SortedRows(Suspend(blocks, failure => modes[failure] == mode), groups.Length))
            {
                Unit = unit,
                Table = table is null ? null : Suspend(table, groups.Length, failure => modes[failure] == mode),
            };
        return new(() =>
            new ReadOnlyDictionary<string, Fleet>(
                new OrderedDictionary<string, Fleet>(ranked.Select(mode => KeyValuePair.Create(mode.Item.Key, Of(mode.Index))))
            )
        );
    }

    /// <summary>The same rows, with the failures of other modes as units that were retired then.</summary>
    private static RowBlock[] Suspend(RowBlock[] blocks, Predicate<int> isOwn)
    {
        int failure = 0;
        return Array.ConvertAll(
            blocks,
            block =>
            {
                int[] slots = block.Slots.ToArray();
                foreach (ref int slot in slots.AsSpan())
                {
                    if (slot % RowBlock.Kinds == (int)RowKind.Failure && !isOwn(failure++))
                        slot += RowKind.Retired - RowKind.Failure;
                }

                return block with
                {
                    Slots = slots,
                };
            }
        );
    }

    private static CovariateTable Suspend(CovariateTable table, int groupCount, Predicate<int> isOwn)
    {
        var rows = new CovariateCollector(table.Covariates);
        for (int row = 0, failure = 0; row < table.Length; row++)
        {
            var life = table.Life(row);
            rows.Check(table.Conditions(row));
            life = life.IsRunning || isOwn(failure++) ? life : Observation.Running(life.Lower, life.Count, life.Entry);
            rows.Add(table.GroupOf(row), life, new() { IsRetired = !table.IsInService(row) });
        }

        return rows.Build(groupCount);
    }

    private static string TooMany(string mode) => $"There are more than {Limit} modes, which is the limit, such as {Words.Quote(mode)}.";

    /// <summary>Returns the mode's number.</summary>
    private byte Count(string mode, long failures)
    {
        _failures[mode] = _failures.GetValueOrDefault(mode) + failures;
        return (byte)_failures.IndexOf(mode);
    }

    private void CheckFailure(Observation failure, in UnitDetails details)
    {
        string? fault =
            details.Mode is null || _hasUnlabelled ? AllOrNone
            : string.IsNullOrWhiteSpace(details.Mode) ? "A failure's mode is empty. Give an unknown cause a name of its own."
            : !failure.IsExact
                ? "A failure with a mode needs its exact age: within an interval, it is unknown how long the other modes were survived."
            : details.SeenBy < double.PositiveInfinity
                ? "Modes cannot be fitted apart under right truncation, which depends on all of them."
            : _failures.Count == Limit && !_failures.ContainsKey(details.Mode) ? TooMany(details.Mode)
            : null;
        if (fault is not null)
            throw new ArgumentException(fault);
    }
}

using System.Text.RegularExpressions;

namespace LgReliability.Files;

/// <summary>
/// Finds failures and suspensions in columns of their own, and gives each a row: two lists of ages, with or without counts, or two
/// counts beside one age.
/// </summary>
internal sealed class SideBySide(ColumnChoice columns)
{
    private readonly Table _table = columns.Table;
    private readonly Sample _sample = columns.Sample;

    /// <summary>The table with one kind of unit on each row, or null if it has that already.</summary>
    public static Table? Stack(ColumnChoice columns, Action<string> note)
    {
        bool isStated = !columns.IsOpen(Role.Event) || (columns[Role.Count] ?? columns[Role.Start] ?? columns[Role.System]) is not null;
        if (isStated || !Array.Exists(columns.Keys, HintsAtRunning))
            return null;
        var finder = new SideBySide(columns);
        if ((finder.Counts() ?? finder.Lists()) is not { } parts)
            return null;
        string Place(StackedPart part) => part.Count is { } count ? $"{columns.Names(count)} at" : "listed in";
        var places = parts.Select(part => $"the {part.Word} units are {Place(part)} {columns.Names(part.Age)}");
        note($"{columns.Table.Name}: {string.Join(", and ", places)}.");
        return finder.Stacked(parts);
    }

    private static bool HintsAtRunning(string key) =>
        Array.Exists(["suspen", "censor", "surviv", "running", "unfailed", "nonfail"], (string hint) =>
            key.Contains(hint, StringComparison.Ordinal)
        );

    private StackedPart[]? Counts()
    {
        if ((Numbers(LikelyNames.FailureCount), Numbers(LikelyNames.RunningCount)) is not ([var failed], [var running]))
            return null;
        if (
            columns.Usual(Role.Event).Except([failed, running]).Any()
            || !_table.Any(row => Sample.Number(row[failed]) > 1 || Sample.Number(row[running]) > 1)
        )
            return null;
        if (columns[Role.Lower] is not null || (columns[Role.Time] is null && columns.Usual(Role.Lower).Length > 0))
            throw new LifetimeFileException(
                $"{_table.Name} counts {columns.Names(failed)} and {columns.Names(running)} for each interval, "
                    + $"so the ages of the running units "
                    + "are not known. Give them rows of their own, with an open upper end, and one column of counts."
            );
        int[] ages =
            columns[Role.Time] is { } time ? [time]
            : columns.Usual(Role.Time) is [_, ..] usual ? usual
            : Numbers(LikelyNames.Time);

        // Two lists with their counts have names like these too, and an "age" may be a person's.
        return
            ages is [var age]
            && age != failed
            && !LikelyNames.RunningList.IsMatch(columns.Keys[age])
            && Numbers(LikelyNames.RunningList).All(list => list == running)
            ? [new("failed", age, failed), new("running", age, running)]
            : null;
    }

    private StackedPart[]? Lists()
    {
        int[] failures = columns[Role.Time] is { } time ? [time] : Numbers(LikelyNames.FailureList);
        if (
            failures is not [var failed]
            || Numbers(LikelyNames.RunningList) is not [var running]
            || !LikelyNames.FailureList.IsMatch(columns.Keys[failed])
        )
            return null;

        // "Running hours" beside "Failures" is an age beside a count.
        bool hasOtherAge = columns
            .Usual(Role.Time)
            .Any(other => other != failed && (other != running || LikelyNames.FailureCount.IsMatch(columns.Keys[failed])));
        if (hasOtherAge || !_sample.Widened(running).HasAmounts(running) || columns.Usual(Role.Event).Except([failed, running]).Any())
            return null;
        if (!AreLists(failed, running))
            throw new LifetimeFileException(
                $"{_table.Name}: {columns.Names(failed)} and {columns.Names(running)} seem to be two ages of one unit, not two lists. "
                    + "Keep only one of them on each row, or close the gaps in the lists."
            );
        StackedPart[] parts =
        [
            new("failed", failed, CountOf(failed, LikelyNames.FailureCount)),
            new("running", running, CountOf(running, LikelyNames.RunningCount)),
            .. Numbers(LikelyNames.LeftList)
                .Select(left => new StackedPart("left-censored", left, CountOf(left, LikelyNames.LeftCount))),
        ];
        return parts;

        int? CountOf(int list, Regex name)
        {
            int[] bare = Numbers(LikelyNames.BareCount);
            if (Numbers(name).Except([failed, running]).ToArray() is [var named])
                return named;

            // One count serves lists that never share a row. Otherwise each stands after its list, unless the first stands before.
            if (bare is [var shared] && !_table.Any(row => !row[failed].IsEmpty && !row[running].IsEmpty))
                return shared;
            int beside = bare.Contains(Math.Min(failed, running) - 1) ? list - 1 : list + 1;
            return bare.Contains(beside) ? beside : null;
        }
    }

    /// <summary>Lists have no gaps, unless they never share a row. A censoring time on every row is that unit's own.</summary>
    private bool AreLists(int failed, int running)
    {
        var (sharesRow, hasGap, failuresEnded, runningEnded) = (false, false, false, false);
        foreach (var row in _table.Rows().Where(row => !SummaryRows.HasLabel(row) && !Array.TrueForAll(row.ToArray(), ColumnNames.IsUnit)))
        {
            var (hasFailure, hasRunning) = (!CellText.IsOpenEnd(row[failed]), !CellText.IsOpenEnd(row[running]));
            sharesRow |= hasFailure && hasRunning;
            hasGap |= (hasFailure && failuresEnded) || (hasRunning && runningEnded);
            (failuresEnded, runningEnded) = (failuresEnded || !hasFailure, runningEnded || !hasRunning);
        }

        bool isOwn =
            columns.Keys[running].Contains("censor", StringComparison.Ordinal)
            && !columns.Keys[running].Contains("censored", StringComparison.Ordinal);
        return !sharesRow || !(isOwn || (hasGap && columns[Role.Group] is null && columns.Usual(Role.Group).Length == 0));
    }

    private Table Stacked(StackedPart[] parts)
    {
        int width = _table.Columns.Length;
        bool sharesAge = parts[0].Age == parts[1].Age;
        string[] added = ["Failed", "Count", .. sharesAge ? [] : (string[])["Time"]];
        string[] names = [.. _table.Columns, .. added];
        string Named(int column) => ColumnNames.Bracketed(_table.Columns[column]);
        if (!sharesAge && Named(parts[0].Age) is { Length: > 0 } unit)
        {
            if (
                ColumnNames.TimeUnitOf(_table.Columns[parts[1].Age]) is { } other
                && other != ColumnNames.TimeUnitOf(_table.Columns[parts[0].Age])
            )
                throw new LifetimeFileException(
                    $"{_table.Name}: {columns.Names(parts[0].Age, parts[1].Age)} state different units. Give all ages in one unit."
                );
            names[^1] = $"Time ({unit})";
        }

        var stacked = _table with
        {
            Header = _table.Header with { Names = names },
            OpenFile = note => new StackedRows(_table, _table.OpenFile(note), parts),
            Roles = new Dictionary<Role, int[]>
            {
                [Role.List] = [.. parts.SelectMany(part => (int[])[part.Age, part.Count ?? part.Age])],
                [Role.Event] = [width],
                [Role.Count] = [width + 1],
                [Role.Time] = [sharesAge ? parts[0].Age : width + 2],
            },
        };
        return stacked with
        {
            Header = stacked.Header with { Below = [.. stacked.Rows().Take(Sample.Length).Select(row => row.ToArray())] },
        };
    }

    private int[] Numbers(Regex name) => columns.Unused(column => name.IsMatch(columns.Keys[column]) && _sample.HasAgesOrNothing(column));
}

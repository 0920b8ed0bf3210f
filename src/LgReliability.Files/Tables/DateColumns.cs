using System.Text.RegularExpressions;

namespace LgReliability.Files;

/// <summary>Chooses the dates that end a life: that of a failure, and that on which a unit without one was last seen.</summary>
internal static class DateColumns
{
    /// <summary>The unused columns with such a name that hold dates.</summary>
    public static int[] Named(ColumnChoice columns, Regex name) =>
        columns.Unused(column => name.IsMatch(columns.Keys[column]) && columns.Sample.Widened(column).HasDates(column));

    public static void ChooseEnds(ColumnChoice columns)
    {
        // A date of failure is empty on most rows, and may be so on all.
        bool IsFailureDate(int column) => LikelyNames.FailureDate.IsMatch(columns.Keys[column]);
        int[] failures = columns.Unused(column =>
            IsFailureDate(column)
            && columns.Sample.Widened(column) is var cells
            && (cells.HasDates(column) || cells.Values(column).Length == 0)
        );
        int[] events = [.. columns.Usual(Role.Event).Except(failures)];
        int[] exact = Array.FindAll(events, column => columns.Keys[column] == "event");
        bool hasEvents = columns.Choose(Role.Event, exact.Length > 0 ? exact : events) is not null;
        if (!hasEvents && failures.Length == 1)
            columns.Choose(Role.End, failures);
        int? end = columns.Choose(Role.End)
            ?? columns.Choose(Role.End, failures)
            ?? columns.Choose(Role.End, Named(columns, LikelyNames.End));

        // Every row of a history has a date, whatever its column is called.
        if (columns[Role.System] is not null)
            end ??= columns.Choose(Role.End, columns.Unused(i => !LikelyNames.LastSeen.IsMatch(columns.Keys[i]) && columns.Sample.Widened(i).HasDates(i)));

        // Beside a date of failure, one of removal is the last on which the unit was seen working.
        if (columns.Choose(Role.LastSeen, Named(columns, LikelyNames.LastSeen)) is null && end is { } last && IsFailureDate(last))
            columns.Choose(
                Role.LastSeen,
                [.. columns.Usual(Role.End).Union(Named(columns, LikelyNames.End)).Where(i => !IsFailureDate(i))]
            );
        if (hasEvents || !columns.IsOpen(Role.Event) || columns.Options.Purpose != ReadPurpose.Fit)
            return;
        if (
            end is { } removal
            && failures is [var failure]
            && failure != removal
            && columns.Table.Any(row => !row[removal].SequenceEqual(row[failure]))
        )
            throw columns.Options.Ask(Role.End, _ =>
                $"{columns.Table.Name}: every date in {columns.Names(removal)} would count as a failure, "
                    + $"although {columns.Names(failure)} differs. "
                + $"Pass {columns.Spell(Role.End, failure)} and {columns.Spell(Role.LastSeen, removal)}, "
                + $"or {columns.Options.Spell(Role.Event, "none")} if each is a failure."
            );
    }

    /// <summary>Whether a column of ages is the time between two others, in some unit and up to rounding.</summary>
    public static bool CouldGive(ColumnChoice columns, int start, int end, int age) =>
        ((bool[])[true, false]).Any(isDayFirst =>
        {
            var dates = new DateColumn(columns.Table with { Options = columns.Options with { DayFirst = isDayFirst } }, []);
            double? Days(string cell) =>
                Sample.Number(cell) is { } number && DateColumn.ReadIso(cell) is null ? number
                : dates.Read(cell, () => "") is { Year: < 2999 } date ? (date - DateTime.MinValue).TotalDays
                : null;
            var rows = columns
                .Sample.Rows.Select(row =>
                    (Days: Days(Sample.Cell(row, end)) - Days(Sample.Cell(row, start)), Age: Sample.Number(Sample.Cell(row, age)))
                )
                .Where(row => row is (not null, not null))
                .ToList();
            return Enum.GetValues<TimeUnit>()
                .Any(unit =>
                    10 * rows.Count(row => Math.Abs(row.Days!.Value / unit.Length().TotalDays - row.Age!.Value) <= 1 + 0.02 * row.Age)
                    >= 8 * rows.Count
                );
        });
}

namespace LgReliability.Files;

/// <summary>
/// Two columns of numbers, such as Start and End. In Minitab they are the interval in which a unit failed, in R and lifelines the ages
/// between which it was watched, and in a log they may be readings of one clock.
/// </summary>
internal sealed class NumberPair(ColumnChoice columns, int first, int second)
{
    private readonly int[] _events =
    [
        .. columns.All(Role.Event),
        .. columns.IsOpen(Role.Event)
            ? columns.Unused(column => column != first && column != second && OverlookedColumns.CouldBeEvents(columns, column))
            : [],
    ];

    /// <summary>Whether an event column names the kind of censoring.</summary>
    public bool HasKinds => Array.Exists(_events, column => EventCoding.Of(columns.Table, column, (first, second)) != EventCodes.Plain);

    public void Choose()
    {
        bool hasOpenEnd = columns.Table.Any(row => CellText.IsOpenEnd(row[first]) || CellText.IsOpenUpperEnd(row[second]));
        if (HasKinds || ((hasOpenEnd || _events.Length == 0) && LooksInspected()))
            Set(Role.Lower, Role.Upper);
        else if (
            !hasOpenEnd
            && _events.Length > 0
            && columns.Keys[second].Contains("stop", StringComparison.Ordinal)
            && columns.IsOpen(Role.Entry)
        )
            Set(Role.Entry, Role.Time);
        else
            throw columns.Options.Ask(Role.Lower, _ =>
                $"{columns.Table.Name}: {columns.Names(first)} and {columns.Names(second)} hold numbers. "
                + $"If a unit failed between those ages, pass {columns.Spell(Role.Lower, first)} and {columns.Spell(Role.Upper, second)}. "
                + $"If it was watched between them, pass {columns.Spell(Role.Entry, first)} and {columns.Spell(Role.Time, second)}. "
                + (
                    columns[Role.Time] is null
                        ? "If they are readings of a clock, add a column of their differences."
                        : $"If neither, pass {columns.Options.Spell(Role.Upper, "none")}."
                )
            );
    }

    /// <summary>Only an interval is open below or has a star, and inspections start where others ended.</summary>
    private bool LooksInspected()
    {
        double[] starts = [.. columns.Sample.Numbers(first).Where(start => start > 0)],
            ends = columns.Sample.Numbers(second);
        return 2 * starts.Count(ends.Contains) > starts.Length
            || columns.Table.Any(row => CellText.IsOpenEnd(row[first]) || row[second] is "*" or "-1" || Numerals.IsInfinity(row[second]));
    }

    private void Set(Role ofFirst, Role ofSecond)
    {
        columns.Set(Role.Time, null);
        columns.Set(ofFirst, first);
        columns.Set(ofSecond, second);
    }
}

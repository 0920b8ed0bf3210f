namespace LgReliability.Files;

/// <summary>What became of a unit.</summary>
internal enum Outcome : byte
{
    Running,

    /// <summary>It failed, at the age or in the interval that the row gives.</summary>
    Failed,

    /// <summary>It failed at one age, even if the table has two columns.</summary>
    Exact,

    /// <summary>It was found failed.</summary>
    Left,
    Interval,
}

/// <summary>How an event column is coded.</summary>
internal enum EventCodes
{
    /// <summary>Failed or not.</summary>
    Plain,

    /// <summary>Words for the kinds of censoring.</summary>
    Kinds,

    /// <summary>As in R's Surv: 0 running, 1 exact, 2 left-censored, 3 interval.</summary>
    Surv,
}

/// <summary>
/// The words for an outcome. Left may also be a side, or a unit that left, so the kinds of censoring count only where the whole column
/// shows them.
/// </summary>
internal static class EventCoding
{
    public static bool IsKnown(string word) => OutcomeOf(word) is not null || KindOf(word) is not null;

    /// <summary>What a word means in any column. F is left to <see cref="EventColumn"/>, where it may be false.</summary>
    public static Outcome? OutcomeOf(string word) =>
        Key(word) switch
        {
            "f" or "failed" or "failure" or "fail" or "dead" or "died" or "death" or "broken" or "uncensored" or "event" or "exact" =>
                Outcome.Failed,
            "s" or "c" or "suspended" or "suspension" or "censored" or "rightcensored" or "running" or "stillrunning" => Outcome.Running,
            "survived" or "alive" or "working" or "inservice" or "active" or "operating" or "ok" => Outcome.Running,
            _ => null,
        };

    /// <summary>What a word means among the kinds of censoring.</summary>
    public static Outcome? KindOf(string word) =>
        Key(word) switch
        {
            "left" or "leftcensored" or "l" or "lc" => Outcome.Left,
            "interval" or "intervalcensored" or "i" or "ic" => Outcome.Interval,
            "right" or "r" or "rc" => Outcome.Running,
            "exact" or "e" or "none" or "observed" or "complete" => Outcome.Exact,
            _ => null,
        };

    /// <param name="table">The table.</param>
    /// <param name="column">The event column.</param>
    /// <param name="ends">The columns of an interval's ends, if there are two.</param>
    public static EventCodes Of(Table table, int column, (int Lower, int Upper)? ends)
    {
        string[] values = table.Distinct(column) ?? [];
        var stated = table.Options.FailureValues;
        if (values.Any(value => Key(value) is "leftcensored" or "intervalcensored" or "interval"))
            return EventCodes.Kinds;
        if (values.Length > 0 && values.All(IsKnown) && !stated.Any(value => KindOf(value) == Outcome.Running))
        {
            bool namesKinds = ends is not null || table.Columns[column].Contains("cens", StringComparison.OrdinalIgnoreCase);
            bool Has(string word) => values.Contains(word, StringComparer.OrdinalIgnoreCase);

            // Left and Right alone, in a column of any name, may be sides.
            bool isSide =
                values.Length == 2
                && Has("left")
                && !namesKinds
                && !LikelyNames.HintOfEvent.IsMatch(ColumnNames.Key(table.Columns[column]));
            if (values.Any(value => OutcomeOf(value) is null && Key(value) != "none") && (namesKinds || (Has("right") && !isSide)))
                return EventCodes.Kinds;
        }

        // Other tools number the kinds otherwise, and so do competing risks. Only in R's is 3 alone a true interval.
        if (
            stated.Count > 0
            || ends is not var (lower, upper)
            || !values.Contains("3")
            || !values.All(value => value is "0" or "1" or "2" or "3")
        )
            return EventCodes.Plain;
        bool IsTrueInterval(RowReader row) => Sample.Number(row[lower]) is > 0 and var from && from < Sample.Number(row[upper]);
        return
            table.Any(row => row[column] is "3" && IsTrueInterval(row))
            && !table.Any(row => row[column] is "1" or "2" && IsTrueInterval(row))
            ? EventCodes.Surv
            : EventCodes.Plain;
    }

    private static string Key(string word) =>
        word.Length > 20 ? "" : string.Concat(word.Where(letter => letter is not (' ' or '-' or '_'))).ToLowerInvariant();
}

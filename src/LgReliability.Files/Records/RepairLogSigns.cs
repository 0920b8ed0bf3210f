using System.Text.RegularExpressions;

namespace LgReliability.Files;

/// <summary>Notices a log of repairs that is being read as lifetimes.</summary>
internal static class RepairLogSigns
{
    private static Regex SystemName =>
        field ??= new(
            "^((system|sys|machine|unit|asset|equipment|engine|vehicle|device|serial|subject|patient)(id|no|nr|number|name)?|id|vin)$"
        );

    /// <summary>The warning, or null. Only names that repeat in the first rows are worth another pass.</summary>
    public static string? Find(ColumnChoice columns, EventColumn? events)
    {
        int? eventColumn = events?.Index ?? (columns.Usual(Role.Event) is [var usual] ? usual : null);
        if (columns[Role.System] is not null || eventColumn is not { } outcome)
            return null;

        // Scoring reads no events, so their usual codes must do.
        bool IsEnd(RowReader row) =>
            events is not null
                ? events.Read(row) == Outcome.Running
                : CellText.IsYes(row[outcome]) == false || CellText.IsOneOf(row[outcome], "end")
                    || EventCoding.OutcomeOf(row[outcome].ToString()) == Outcome.Running;
        bool Repeats(int column) => columns.Sample.Values(column) is var names && names.Distinct().Count() < names.Length;
        return columns.Unused(column => Repeats(column) && SystemName.IsMatch(columns.Keys[column]) && HasHistories(columns, column, IsEnd))
            is [var system, ..]
            ? $"warning: {columns.Table.Name} looks like a log of repairs: names repeat in {columns.Names(system)}, and each has one row "
                + "that ends its observation. Here every row counts as the life of another unit, which is wrong for repairs. "
                + $"Read those with {columns.Spell(Role.System, system)}."
            : null;
    }

    /// <summary>Parts that follow each other in one place differ from repairs: each has a start of its own, and ages from 0.</summary>
    private static bool HasHistories(ColumnChoice columns, int column, Func<RowReader, bool> isEnd)
    {
        Dictionary<string, (string Start, double Oldest, double? End)> systems = [];
        foreach (var row in columns.Table.Rows().Where(row => !row[column].IsEmpty && !SummaryRows.HasLabel(row)))
        {
            var (name, start) = (row[column].ToString(), columns[Role.Start] is { } dates ? row[dates].ToString() : "");
            double age = columns[Role.Time] is { } time ? Sample.Number(row[time]) ?? 0 : 0;
            var known = systems.GetValueOrDefault(name, (start, age, null));
            if (start != known.Start || (isEnd(row) && known.End is not null))
                return false;
            systems[name] = (start, Math.Max(known.Oldest, age), isEnd(row) ? age : known.End);
        }

        return systems.Values.All(system => system.End >= system.Oldest);
    }
}

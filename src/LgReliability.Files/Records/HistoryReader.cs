namespace LgReliability.Files;

/// <summary>
/// Gathers the rows of each repairable system: a failure is a repair, and the row that is still running ends its observation.
/// </summary>
internal sealed class HistoryReader(RecordSource source)
{
    private readonly ColumnChoice _columns = source.Columns;
    private readonly Table _table = source.Table;
    private readonly OrderedDictionary<(string? Group, string Name), Rows> _systems = [];

    public RepairLog Read()
    {
        if (_columns[Role.System] is not { } system)
            throw _table.Options.Ask(Role.System, option => $"Histories of repairs need the column that names each system: {option}.");
        if (_columns[Role.Lower] is not null)
            throw _table.Options.Ask(
                Role.Time,
                option => $"{_table.Name} has intervals, and a repair needs its age. Name that with {option}."
            );

        using (var records = new RecordReader(source))
        {
            while (records.MoveNext())
            {
                var key = (_columns[Role.Group] is null ? null : records.Group.ToString(), records.Row[system].ToString());
                if (!_systems.TryGetValue(key, out var rows))
                    _systems[key] = rows = new(key.Item1, key.Item2);
                Add(rows, records);
            }
        }

        if (_systems.Values.Where(rows => (rows.End ?? rows.LastSeen) is null).ToList() is [_, ..] endless)
            throw NoEnd(endless);
        SimilarNames.Warn(_systems.Keys.Select(key => key.Group).Distinct(), source.Notes);
        var log = new RepairLog(_systems.Values.Select(History)) { Unit = _columns.Unit };
        if (log.Systems.Count(history => history.IsRetired) is > 0 and var retired)
            source.Notes.Add(
                $"Of {Words.Count(log.Systems.Count, "system")}, {Words.Number(retired, 9)} count as retired"
                    + (_columns[Role.InService] is null ? ", since they were last seen before the records end" : "")
                    + ". A retired system informs the fit, and is not forecast."
            );
        return log;
    }

    private void Add(Rows rows, RecordReader records)
    {
        var (row, unit, details) = (records.Row, records.Current!.Value, records.Parser.Details);
        double? cost = _columns[Role.Cost] is { } column ? records.Parser.Number(row, column) : null;
        if (rows.Start is { } start && details.Start != start)
            throw Fault(rows, row.Line, "has another start date than on its earlier rows. Each row needs the date on which it was new");
        if (rows.Name.Length == 0)
            throw new LifetimeFileException(
                $"{_table.Place(row.Line, _columns[Role.System]!.Value)}: the cell is empty, and each row needs its system."
            );
        rows.Start = details.Start;
        if (_columns[Role.Entry] is { } entry && !row[entry].IsEmpty)
            rows.Entries.Add(unit.Entry);

        if (unit.IsExact)
        {
            rows.Repairs.Add(new(unit.Lower, unit.Count, cost));
            rows.Latest = unit.Count > 0 && !(unit.Lower <= rows.Latest?.Age) ? (unit.Lower, row.Line) : rows.Latest;
            rows.LastSeen = records.Parser.LastSeen(row) is { } seen && !(seen.Age <= rows.LastSeen?.Age) ? seen : rows.LastSeen;
            return;
        }

        string? problem =
            !unit.IsRunning ? "has a repair whose age is not known"
            : rows.End is not null ? $"has a second end of observation; the first is on {_table.LineWord} {rows.EndLine}"
            : unit.Count > 1 ? "has a count above 1 at its end of observation. Give each system a name and a row of its own"
            : cost > 0 ? "has a cost at its end of observation. Give that repair a row of its own"
            : null;
        (rows.End, rows.EndLine) = problem is null ? ((unit.Lower, details.IsRetired), row.Line) : throw Fault(rows, row.Line, problem);
    }

    private SystemHistory History(Rows rows)
    {
        var (end, isRetired) = (rows.End ?? rows.LastSeen)!.Value;
        if (rows.Latest is var (age, line) && age > end)
        {
            string place = rows.End is null ? "" : $" ({_table.LineWord} {rows.EndLine})";
            throw Fault(
                rows,
                line,
                $"has a repair at the age {Words.Number(age, 10)}, after its end of observation at {Words.Number(end, 10)}{place}"
            );
        }

        // In R's layout of start and stop, each row enters where the one before had its repair.
        double entry = rows.Entries.Count > 0 ? rows.Entries.Min() : 0;
        if (rows.Entries.Except([entry, .. rows.Repairs.Select(repair => repair.Age)]).ToList() is [var again, ..])
            throw Fault(
                rows,
                null,
                $"enters at {Words.Number(entry, 10)} and again at {Words.Number(again, 10)}, but must be watched without a gap"
            );
        try
        {
            return new(rows.Name, rows.Repairs, end, entry) { Group = rows.Group, IsRetired = isRetired };
        }
        catch (ArgumentException fault)
        {
            throw new LifetimeFileException($"{_table.Name}: {fault.Message}", cause: fault);
        }
    }

    private LifetimeFileException NoEnd(List<Rows> endless)
    {
        string subject = endless is [var only] ? $"{only} has" : $"the systems {Words.List(endless.Select(rows => rows.Name))} have",
            problem = $"{_table.Name}: {subject} no end of observation. Give each system a row with the event 0";
        return _columns[Role.Start] is null
            ? new($"{problem} and its age when last seen, even if that is the age of its last repair.")
            : _table.Options.Ask(
                nameof(LifetimeFileOptions.AsOf),
                option => $"{problem} and the date on which it was last seen, or give the date of the records with {option}."
            );
    }

    private LifetimeFileException Fault(Rows rows, long? line, string problem) =>
        new($"{_table.Name}{(line is null ? "" : $", {_table.LineWord} {line}")}: {rows} {problem}.");

    private sealed class Rows(string? group, string name)
    {
        public string? Group => group;

        public string Name => name;

        public List<Repair> Repairs { get; } = [];

        public List<double> Entries { get; } = [];

        public DateTime? Start { get; set; }

        public (double Age, long Line)? Latest { get; set; }

        public (double Age, bool IsRetired)? End { get; set; }

        public long EndLine { get; set; }

        /// <summary>What the dates beside its repairs say, which serves where no row ends it.</summary>
        public (double Age, bool IsRetired)? LastSeen { get; set; }

        public override string ToString() => $"the system {Words.Quote(name)}{(group is null ? "" : $" of {Words.Quote(group)}")}";
    }
}

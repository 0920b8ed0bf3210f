using System.Runtime.CompilerServices;

namespace LgReliability.Files;

/// <summary>Ages from dates. A unit without an end is running when it was last seen, or else on the as-of date.</summary>
internal sealed class DatedLives
{
    private const string AsOfOption = nameof(LifetimeFileOptions.AsOf);

    private static readonly DateTime ExcelsFirstDay = new(1900, 1, 1);

    private readonly Table _table;
    private readonly DateColumn _dates;
    private readonly int _start;
    private readonly int? _end;
    private readonly int? _lastSeen;
    private readonly DateTime? _asOf;
    private readonly double _ticksPerUnit;
    private DateTime? _lastDate;
    private bool? _hasOldYears;

    public DatedLives(Table table, ColumnChoice columns)
    {
        var options = table.Options;
        (_table, _start, _end, _lastSeen) = (table, columns[Role.Start]!.Value, columns[Role.End], columns[Role.LastSeen]);
        _ticksPerUnit = columns.Unit!.Value.Length().Ticks;
        _dates = new DateColumn(table, [_start, .. columns.All(Role.End), .. columns.All(Role.LastSeen)]);
        _asOf = options.AsOfText is { } asOf
            ? _dates.Read(asOf.Trim(), () => options.Spell(AsOfOption))
                ?? throw options.Ask(AsOfOption, option => $"{option} '{asOf}' {_dates.Expectation}.")
            : options.AsOf;
    }

    /// <summary>The day on which the records stand: the as-of date, or else the file's last date.</summary>
    public DateTime Today => (_asOf ?? (_lastDate ??= FindLastDate())).Date;

    /// <summary>The start of the row that was last read.</summary>
    public DateTime? Start { get; private set; }

    /// <summary>Its end, or the date on which it was running.</summary>
    public DateTime? End { get; private set; }

    [MethodImpl(RowReader.EveryRow)]
    public (double Lower, double Upper) Read(RowReader row, Outcome? outcome, ref RowFault? fault)
    {
        bool? failed = outcome is null ? null : outcome != Outcome.Running;
        var start = Start = Date(row, _start);
        int? column = EndColumn(row);
        var end = End = column is { } given ? Date(row, given) : _asOf;
        if (start is null)
            fault = new(_start, _dates.Expectation + (Numerals.Parse(row[_start], '.') is null ? "" : AdviceForNumbers()));
        else if (IsPlaceholder(start.Value))
            fault = new(_start, "is a placeholder for an unknown date");
        else if (column is null && failed == true)
            fault = new(_end ?? _lastSeen ?? _start, "leaves a failed unit without an end date");
        else if (end is null)
            fault = new(column ?? throw AskForAsOf(row), _dates.Expectation);
        else if (column is null && end < start)
            fault = new(_start, "is after the as-of date") { LateDate = start };
        else if (end < start)
            fault = new(column!.Value, Invariant($"is before the start: they are read as {end:yyyy-MM-dd} and {start:yyyy-MM-dd}"));
        else if (end.Value.Date > _asOf)
            fault = new(column!.Value, "is after the as-of date") { LateDate = end };

        double age = fault is null ? (end - start)!.Value.Ticks / _ticksPerUnit : 0;
        return (outcome == Outcome.Left ? 0 : age, failed ?? (column is not null && column == _end) ? age : double.PositiveInfinity);
    }

    /// <summary>The age of the row that was last read on its last-seen or as-of date, and that date; null if it has neither.</summary>
    public (double Age, DateTime Date)? LastSeen(RowReader row) =>
        (HasDate(row, _lastSeen) ? Date(row, _lastSeen!.Value) ?? throw BadLastSeen(row) : _asOf) is { } date
            ? (Math.Max((date - Start!.Value).Ticks, date.Date == End?.Date ? (End - Start)!.Value.Ticks : long.MinValue) / _ticksPerUnit, date)
            : null;

    public bool Agrees(DatedLives next) => _dates.Agrees(next._dates);

    private LifetimeFileException BadLastSeen(RowReader row) =>
        new($"{_table.Place(row.Line, _lastSeen!.Value)}: {Words.Quote(row[_lastSeen.Value].ToString())} {_dates.Expectation}.");

    private int? EndColumn(RowReader row) =>
        HasDate(row, _end) ? _end
        : HasDate(row, _lastSeen) ? _lastSeen
        : null;

    /// <summary>Databases write "no end" as a date in the year 9999 or thereabouts.</summary>
    private bool HasDate(RowReader row, int? column) =>
        column is { } index && !CellText.IsOpenEnd(row[index]) && !(Date(row, index)?.Year >= 2999);

    /// <summary>
    /// They write "no date" as their calendar's first day. But 1 January 1900 is a date among others that only give a year.
    /// </summary>
    private bool IsPlaceholder(DateTime date) =>
        date == ExcelsFirstDay
            ? !(_hasOldYears ??= _table.Any(row => Date(row, _start) is { DayOfYear: 1, Year: < 1900 } old && !IsPlaceholder(old)))
            : date is { Year: <= 1601 } or { Year: 1753 or 1800, DayOfYear: 1 } or { Year: 1899, Month: 12, Day: >= 30 };

    private DateTime FindLastDate()
    {
        var last = DateTime.MinValue;
        foreach (var row in _table.Rows())
        {
            // A row without a start is no unit, and an end beside a last-seen date may be the earlier of the two.
            foreach (int? column in Date(row, _start) is null ? [] : (ReadOnlySpan<int?>)[_start, _end, _lastSeen])
            {
                if (HasDate(row, column) && Date(row, column!.Value) is { } date && date > last)
                    last = date;
            }
        }

        return last;
    }

    private string AdviceForNumbers() =>
        $"; give a spreadsheet's day numbers a date format, and name the ages between which units failed with "
        + $"{_table.Options.Spell(Role.Lower)} and {_table.Options.Spell(Role.Upper)}";

    private LifetimeFileException AskForAsOf(RowReader row) =>
        _table.Options.Ask(AsOfOption, option =>
            $"{_table.Place(row.Line, _end ?? _lastSeen ?? _start)}: this unit has no end date, so it is still running. "
            + $"Give the date of the records with {option}"
            + (_lastSeen is null ? $", or name a column of dates last seen with {_table.Options.Spell(Role.LastSeen)}." : ".")
        );

    private DateTime? Date(RowReader row, int column) =>
        DateColumn.ReadIso(row[column]) ?? _dates.Read(row[column].ToString(), Place(row, column));

    private Func<string> Place(RowReader row, int column) => () => _table.Place(row.Line, column);
}

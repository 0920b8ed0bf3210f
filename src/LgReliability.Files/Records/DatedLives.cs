namespace LgReliability.Files;

/// <summary>Ages from a start and an end date. A unit without an end is still running on the as-of date.</summary>
internal sealed class DatedLives
{
    private const string AsOfOption = nameof(LifetimeFileOptions.AsOf);

    private static readonly Dictionary<string, double> DaysPerUnit = new()
    {
        ["seconds"] = 1 / 86400.0,
        ["minutes"] = 1 / 1440.0,
        ["hours"] = 1 / 24.0,
        ["days"] = 1,
        ["weeks"] = 7,
        ["months"] = 365.25 / 12,
        ["years"] = 365.25,
    };

    private readonly Table _table;
    private readonly DateColumn _dates;
    private readonly int _start;
    private readonly int? _end;
    private readonly DateTime? _asOf;
    private readonly double _ticksPerUnit;

    public DatedLives(Table table, int start, int? end)
    {
        var options = table.Options;
        (_table, _start, _end, Unit) = (table, start, end, options.Unit ?? "days");
        _ticksPerUnit = Math.Round(DaysPerUnit[Unit] * TimeSpan.TicksPerDay);
        _dates = new DateColumn(table, end is { } last ? [start, last] : [start]);
        _asOf = options.AsOfText is { } asOf
            ? _dates.Read(asOf.Trim(), () => options.Spell(AsOfOption))
                ?? throw options.Ask(AsOfOption, option => $"{option} '{asOf}' {_dates.Expectation}.")
            : options.AsOf;
    }

    public string Unit { get; }

    public (double Lower, double Upper) Read(RowReader row, bool? failed, ref RowFault? fault)
    {
        var start = Date(row, _start);

        // Databases write "no end" as a date in the year 9999 or thereabouts, and "no date" as one around 1900.
        bool hasEnd = _end is { } column && !CellText.IsMissing(row[column]) && !(Date(row, column)?.Year >= 2999);
        var end = hasEnd ? Date(row, _end!.Value) : _asOf;
        if (start is null)
            fault = new(
                _start,
                $"{_dates.Expectation}{(Numerals.Parse(row[_start], '.') is null ? "" : $"; give a spreadsheet's day numbers a date format, and ages with {_table.Options.Spell(Role.Time)}")}"
            );
        else if (start <= new DateTime(1900, 1, 1))
            fault = new(_start, "is a placeholder for an unknown date");
        else if (!hasEnd && failed == true)
            fault = new(_end ?? _start, "leaves a failed unit without an end date");
        else if (end is null)
            fault = hasEnd
                ? new(_end!.Value, _dates.Expectation)
                : throw _table.Options.Ask(AsOfOption, option =>
                    $"{_table.Place(row.Line, _end ?? _start)}: this unit has no end date, so it is still running. Give the date of the records with {option}."
                );
        else if (end < start)
            fault = hasEnd
                ? new(_end!.Value, Invariant($"is before the start: they are read as {end:yyyy-MM-dd} and {start:yyyy-MM-dd}"))
                : new(_start, "is after the as-of date");
        else if (end.Value.Date > _asOf)
            fault = new(_end!.Value, "is after the as-of date");

        double age = fault is null ? (end - start)!.Value.Ticks / _ticksPerUnit : 0;
        return (age, failed ?? hasEnd ? age : double.PositiveInfinity);
    }

    private DateTime? Date(RowReader row, int column) => _dates.Read(row[column].ToString(), () => _table.Place(row.Line, column));
}

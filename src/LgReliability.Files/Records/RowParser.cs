using System.Runtime.CompilerServices;

namespace LgReliability.Files;

/// <summary>What is wrong with a row: a column, or −1 for the row as a whole, and the rest of the sentence.</summary>
internal sealed record RowFault(int Column, string Problem);

/// <summary>Turns the cells of one row into an observation, or finds the cell at fault.</summary>
internal sealed class RowParser
{
    private const double Open = double.PositiveInfinity;

    private readonly Table _table;
    private readonly NumberColumns _numbers;
    private readonly DatedLives? _dates;
    private readonly int? _time;
    private readonly int? _lower;
    private readonly int? _upper;
    private readonly int? _count;
    private readonly int? _entry;
    private readonly int? _inService;
    private readonly bool? _unstated;
    private readonly int[] _otherNumbers;
    private readonly int _width;
    private readonly bool _allowsMissingAge;
    private RowFault? _fault;

    public RowParser(Table table, ColumnChoice columns, Action<string> note)
    {
        var options = table.Options;
        (_table, _width, _allowsMissingAge) = (table, table.Columns.Length, options.Purpose == ReadPurpose.Score);
        (_time, _lower, _upper) = (columns[Role.Time], columns[Role.Lower], columns[Role.Upper]);
        (_count, _entry, _otherNumbers) = (columns[Role.Count], columns[Role.Entry], columns.All(Role.Number));
        _numbers = new NumberColumns(table, [.. columns.Amounts, .. _otherNumbers], note);
        _dates = columns[Role.Start] is null ? null : new DatedLives(table, columns);
        (_inService, _unstated) = (columns[Role.InService], options.Purpose == ReadPurpose.Forecast && _time is not null ? false : null);
        Events = columns[Role.Event] is { } column ? new EventColumn(table, column) : null;
        if (Events is null && options.FailureValues.Count > 0)
            throw options.Ask(Role.Event, option =>
                $"{options.Spell(nameof(options.FailureValues))} needs an event column, "
                + $"and none is known among {Words.List(table.Columns)}. Name it with {option}."
            );
        if (_dates is null && (options.DayFirst is not null || columns[Role.LastSeen] is not null))
            throw options.Ask(Role.Start, option =>
                $"{options.Spell(nameof(options.DayFirst))} and {options.Spell(Role.LastSeen)} apply to dates, which need {option}."
            );
    }

    public EventColumn? Events { get; }

    public long EmptyEntries { get; private set; }

    /// <summary>What else the row that was last parsed says.</summary>
    public UnitDetails Details { get; private set; }

    /// <summary>The day before which a dated unit counts as retired; null where dates do not decide that.</summary>
    public DateTime? Today => _inService is null ? _dates?.Today : null;

    public double? Number(RowReader row, int column) => _numbers.Read(row, column);

    /// <summary>Returns the fault, or null with an observation. That is null too for a missing age, where one is allowed.</summary>
    [MethodImpl(RowReader.EveryRow)]
    public RowFault? Parse(RowReader row, out Observation? observation)
    {
        (observation, _fault) = (null, null);
        if (row.Width > _width)
            return TooWide(row);
        if (_allowsMissingAge && _time is { } age && CellText.IsMissing(row[age]))
            return null;

        bool? failed = Events is null ? _unstated : Events.Read(row);
        var (lower, upper) =
            _time is { } time ? FromTime(row, time, failed)
            : _dates is null ? FromInterval(row, failed)
            : _dates.Read(row, failed, ref _fault);
        if (Events is not null && failed is null)
            _fault ??= new(Events.Index, Events.Expectation);
        double count = _count is { } countColumn ? Amount(row, countColumn) : 1;
        double entry = _entry is { } entryColumn ? EntryAge(row, entryColumn) : 0;
        if (count != Math.Floor(count) || count > 1e12)
            _fault ??= new(_count!.Value, "is not a whole number of units, up to 10^12");
        if (entry > 0 && (entry >= upper || (entry > lower && (lower > 0 || upper == Open))))
            _fault ??= new(
                _entry!.Value,
                entry == upper
                    ? "is the age at failure, so the unit was never at risk"
                    : "is after the age at which the unit was last seen working"
            );
        foreach (int column in _otherNumbers)
            _ = _numbers.Read(row, column) ?? Refuse(row, column);
        if (_fault is null && (_inService is not null || _dates is not null))
            Details = new() { IsRetired = upper == Open && IsRetired(row), Start = _dates?.Start };
        if (_fault is null)
            observation = new Observation(lower, upper, (long)count, entry);
        return _fault;
    }

    private bool IsRetired(RowReader row)
    {
        if (_inService is not { } column)
            return _dates!.End!.Value.Date < _dates.Today;
        bool? isInService = CellText.IsInService(row[column]);
        if (isInService is null)
            _fault = new(column, "does not say whether the unit is in service (1/0, true/false, yes/no, active/retired)");
        return isInService == false;
    }

    private RowFault TooWide(RowReader row) =>
        new(
            -1,
            $"it has {row.Width} cells, and the header has {_width}{(_table.Delimiter == ',' ? "; a comma inside a number or a name needs quotes around the cell" : "")}"
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double Lower, double Upper) FromTime(RowReader row, int column, bool? failed)
    {
        double time = Amount(row, column);
        return (time, failed == false ? Open : time);
    }

    private (double Lower, double Upper) FromInterval(RowReader row, bool? failed)
    {
        var (first, last) = (_lower!.Value, _upper!.Value);
        bool opensBelow = CellText.IsMissing(row[first]) || (row[first] is ['-', ..] && Numerals.IsInfinity(row[first][1..]));
        bool opensAbove = CellText.IsMissing(row[last]) || Numerals.IsInfinity(row[last]);
        double lower = opensBelow ? 0 : Amount(row, first),
            upper = opensAbove ? Open : Amount(row, last);
        if (opensBelow && opensAbove)
            _fault ??= new(first, "leaves both ends of the interval open");
        if (upper < lower)
            _fault ??= new(last, "is below the lower end");
        if (failed == true ? opensAbove : failed == false && !opensAbove && upper != lower)
            _fault ??= new(Events!.Index, $"contradicts the interval; to read the interval alone, pass {_table.Options.Spell(Role.Event, "none")}");
        return (lower, failed == false ? Open : upper);
    }

    private double EntryAge(RowReader row, int column)
    {
        EmptyEntries += row[column].IsEmpty ? 1 : 0;
        return row[column].IsEmpty ? 0 : Amount(row, column);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Amount(RowReader row, int column) => _numbers.Read(row, column) is >= 0 and var number ? number : Refuse(row, column);

    private double Refuse(RowReader row, int column)
    {
        var text = row[column];
        _fault ??= new(
            column,
            _numbers.Read(row, column) < 0 ? "is negative"
                : CellText.IsMissing(text) ? "is a missing value"
                : Numerals.IsInfinity(text) ? "is infinite"
                : text.Length >= 8 && text.Count('-') + text.Count('/') == 2
                    ? $"is no number; for dates, use {_table.Options.Spell(Role.Start)} and {_table.Options.Spell(Role.End)}"
                : _numbers.Expectation
        );
        return 0;
    }
}

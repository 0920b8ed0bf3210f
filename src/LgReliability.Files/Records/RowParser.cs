using System.Runtime.CompilerServices;

namespace LgReliability.Files;

/// <summary>What is wrong with a row: a column, or −1 for the row as a whole, and the rest of the sentence.</summary>
internal sealed record RowFault(int Column, string Problem)
{
    /// <summary>The row's last date, if its only fault is to lie after the as-of date.</summary>
    public DateTime? LateDate { get; init; }
}

/// <summary>Turns the cells of one row into an observation, or finds the cell at fault.</summary>
internal sealed class RowParser
{
    private const double Open = double.PositiveInfinity;

    private readonly Table _table;
    private readonly NumberColumns _numbers;
    private readonly NumberedLives _ages;
    private readonly DatedLives? _dates;
    private readonly int? _time;
    private readonly int? _count;
    private readonly int? _entry;
    private readonly int? _seenBy;
    private readonly int? _inService;
    private readonly int? _cost;
    private readonly int[] _otherNumbers;
    private readonly int _width;
    private readonly bool _allowsMissingAge;
    private RowFault? _fault;

    public RowParser(ColumnChoice columns, Action<string> note)
    {
        var (table, options) = (columns.Table, columns.Options);
        (_table, _width, _allowsMissingAge) = (table, table.Columns.Length, options.Purpose == ReadPurpose.Score);
        (_time, _count, _entry, _seenBy) = (columns[Role.Time], columns[Role.Count], columns[Role.Entry], columns[Role.SeenBy]);
        (_inService, _cost, _otherNumbers) = (columns[Role.InService], columns[Role.Cost], columns.All(Role.Number));
        Events = columns[Role.Event] is { } column
            ? new EventColumn(table, column, columns[Role.Lower] is { } lower ? (lower, columns[Role.Upper]!.Value) : null)
            : null;
        _numbers = new NumberColumns(table, [.. columns.Amounts, .. _otherNumbers, .. CovariateCells.NumericColumns(columns)], note);
        Conditions = columns.Covariates.Length > 0 ? new(columns, _numbers) : null;
        Modes = columns[Role.Mode] is { } mode && !_allowsMissingAge ? new(mode) : null;
        Details = new() { Conditions = Conditions?.Values };
        _ages = new NumberedLives(columns, _numbers, Events, note);
        _dates = columns[Role.Start] is null ? null : new DatedLives(table, columns);
        if (Events is null && options.FailureValues.Count + options.LeftValues.Count > 0)
            throw options.Ask(Role.Event, option =>
                $"{options.Spell(options.FailureValues.Count > 0 ? nameof(options.FailureValues) : nameof(options.LeftValues))} "
                + $"needs an event column, and none is known among {Words.List(table.Columns)}. Name it with {option}."
            );
        if (_dates is null && options.DayFirst is not null)
            throw options.Ask(Role.Start, option => $"{options.Spell(nameof(options.DayFirst))} applies to dates, which need {option}.");
    }

    public EventColumn? Events { get; }

    public ModeCells? Modes { get; }

    /// <summary>Null without covariates.</summary>
    public CovariateCells? Conditions { get; }

    public long EmptyEntries { get; private set; }

    /// <summary>Whether any age so far had a mark of censoring.</summary>
    public bool HasMarks => _ages.HasMarks;

    /// <summary>What else the row that was last parsed says.</summary>
    public UnitDetails Details { get; private set; }

    /// <summary>The day before which a dated unit counts as retired; null where dates do not decide that.</summary>
    public DateTime? Today => _inService is null ? _dates?.Today : null;

    /// <summary>A cell's number, or its duration in the unit of the ages.</summary>
    public double? Number(RowReader row, int column) => _numbers.Read(row, column) ?? _ages.Duration(row[column]);

    /// <summary>Returns the fault, or null with an observation. That is null too for a missing age, where one is allowed.</summary>
    [MethodImpl(RowReader.EveryRow)]
    public RowFault? Parse(RowReader row, out Observation? observation)
    {
        (observation, _fault) = (null, null);
        if (row.Width > _width)
            return TooWide(row);
        if (_allowsMissingAge && _time is { } age && CellText.IsMissing(row[age]))
            return Conditions?.Read(row);

        var outcome = Events is null && _time is not null ? Modes?.OutcomeOf(row) : Events?.Read(row);
        var (lower, upper) =
            _time is { } time ? _ages.FromTime(row, time, outcome, ref _fault)
            : _dates is null ? _ages.FromInterval(row, outcome, ref _fault)
            : _dates.Read(row, outcome, ref _fault);

        // Without its event, a row's ages cannot be judged.
        if (Events is not null && outcome is null && (_fault is null || !row[Events.Index].IsEmpty))
            _fault = new(Events.Index, Events.Expectation);
        if (outcome == Outcome.Interval && (_time is not null || _dates is not null))
            _fault ??= new(Events!.Index, "needs the two ends of the interval, in columns named lower and upper");
        double count = _count is { } countColumn ? _numbers.Amount(row, countColumn, ref _fault) : 1;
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
        if (_seenBy is { } seenBy && !_allowsMissingAge)
            Details = Details with { SeenBy = SeenByAge(row, seenBy, upper) };
        foreach (int column in _otherNumbers)
            _fault ??= _numbers.Read(row, column) is null ? _numbers.Refusal(row, column) : null;
        if (_cost is { } cost && upper != Open)
            _numbers.Amount(row, cost, ref _fault);
        _fault ??= Conditions?.Read(row);
        if (Modes is not null)
            Details = Details with { Mode = Modes.Read(row, lower, upper, ref _fault) };
        if (_fault is null && (_inService is not null || _dates is not null))
            Details = Details with
            {
                IsRetired = upper == Open && IsRetired(row),
                Start = _dates?.Start ?? _table.StartOfLine?.Invoke(row.Line),
            };
        if (_fault is null)
            observation = new Observation(lower, upper, (long)count, entry);
        return _fault;
    }

    /// <summary>
    /// Takes on what the parser of the following rows has seen. Returns false if it read numbers or dates in another way.
    /// </summary>
    public bool Absorb(RowParser next)
    {
        EmptyEntries += next.EmptyEntries;
        _ages.HasMarks |= next.HasMarks;
        Events?.Absorb(next.Events!);
        Modes?.Absorb(next.Modes!);
        Conditions?.Absorb(next.Conditions!);
        return _numbers.Agrees(next._numbers) && _dates?.Agrees(next._dates!) != false;
    }

    /// <summary>Until what age the system of the repair that was last parsed was watched, if the dates say so.</summary>
    public (double Age, bool IsRetired)? LastSeen(RowReader row) =>
        _dates?.LastSeen(row) is var (age, date)
            ? (age, _inService is { } column ? CellText.IsInService(row[column]) == false : date.Date < _dates!.Today)
            : null;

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
            $"it has {row.Width} cells, and the header has {_width}"
                + (_table.Delimiter == ',' ? "; a comma inside a number or a name needs quotes around the cell" : "")
        );

    private double? SeenByAge(RowReader row, int column, double upper)
    {
        if (CellText.IsOpenUpperEnd(row[column]))
            return null;
        double age = _ages.Age(row, column, ref _fault);
        if (upper == Open)
            _fault ??= new(column, "is for units that failed, and this one is still running; leave it empty if the row is there anyway");
        else if (age < upper || age == 0)
            _fault ??= new(column, "must be above 0, and no earlier than the failure");
        return age;
    }

    private double EntryAge(RowReader row, int column)
    {
        EmptyEntries += row[column].IsEmpty ? 1 : 0;
        return row[column].IsEmpty ? 0 : _ages.Age(row, column, ref _fault);
    }
}

namespace LgReliability.Files;

/// <summary>Puts a chart's columns and shipments on one line of time, on which a column is one step.</summary>
internal sealed class ChartCalendar
{
    private readonly ChartCells _cells;
    private readonly Period[] _headings;
    private readonly bool _isDayFirst;
    private readonly bool _isWeekly;

    /// <summary>The period at the position 0, if it has a date.</summary>
    private readonly Period? _origin;

    public ChartCalendar(ChartCells cells)
    {
        _cells = cells;
        var (table, chart) = (cells.Table, cells.Table.Header.Chart!);
        string[] names = [.. Enumerable.Range(0, chart.Count).Select(cells.Heading)],
            labels = cells.PeriodColumn is { } column ? [.. cells.Shipments.Select(row => Sample.Cell(row.Cells, column))] : [];

        // 01/02/2024 and 01/03/2024 are a month apart in a chart, and not a day.
        int Months(bool isDayFirst) =>
            names.Concat(labels).Select(cell => Period.Parse(cell, isDayFirst)?.Index).Distinct().Count(index => index is not null);
        bool Reads(bool isDayFirst) => names.Concat(labels).All(cell => Period.Parse(cell, isDayFirst) is not null);
        _isDayFirst = table.Options.DayFirst ?? (Reads(true), Months(true)).CompareTo((Reads(false), Months(false))) > 0;
        _headings = Array.ConvertAll(
            names,
            name => Period.Parse(name, _isDayFirst) ?? throw BadHeading(name, "is not a date like the others")
        );
        _isWeekly = IsWeekly(_headings);
        Step = Between(_headings[0], _headings[1]);
        for (int i = 1; i < names.Length; i++)
        {
            if (Step < 1 || Between(_headings[i - 1], _headings[i]) != Step)
                throw BadHeading(
                    names[i],
                    $"does not follow {Words.Quote(names[i - 1])} as the columns of a chart must: in order, and in equal steps"
                );
        }

        Period[] shipped = [.. labels.Zip(cells.Shipments, ParseLabel)];
        _isWeekly |= IsNumbered && IsWeekly([.. shipped.Distinct().OrderBy(period => period.Date)]);
        SharesCalendar = shipped.Length > 0 && shipped[0].Kind == PeriodKind.Number == IsNumbered;
        Positions = shipped.Length > 0 ? Place(shipped) : null;
        Unit =
            _isWeekly ? TimeUnit.Weeks
            : !IsNumbered ? TimeUnit.Months
            : UnitNamed(chart.Caption)
                ?? (shipped is [{ Kind: not PeriodKind.Number }, ..] ? TimeUnit.Months : (TimeUnit?)null)
                ?? UnitNamed(cells.PeriodColumn is { } named ? table.Columns[named] : "")
                ?? (FirstNumber >= 1900 ? TimeUnit.Years : null);
        _origin =
            SharesCalendar && !IsNumbered && _headings[0].Kind == PeriodKind.Month ? _headings[0]
            : shipped is [{ Kind: PeriodKind.Month }, ..] && IsNumbered ? shipped.MinBy(period => (period.Index, period.Date))
            : null;
    }

    /// <summary>Whether the columns are numbers, which may count the calendar or the age.</summary>
    public bool IsNumbered => _headings[0].Kind == PeriodKind.Number;

    public int FirstNumber => _headings[0].Index;

    /// <summary>The length of a column, in the <see cref="Unit"/>.</summary>
    public int Step { get; }

    public TimeUnit? Unit { get; }

    /// <summary>Whether the shipments are named as the columns are. If not, the first shipment has the position 0.</summary>
    public bool SharesCalendar { get; }

    /// <summary>
    /// Each shipment's time after that of the first column, in the <see cref="Unit"/>; null where the rows have no periods.
    /// </summary>
    public int[]? Positions { get; }

    /// <summary>The day on which the period at a position begins, if that is known.</summary>
    public DateTime? Start(int position) =>
        (_origin, Unit) switch
        {
            ({ Date: { Year: < 9000 } day }, TimeUnit.Weeks) when _isWeekly => day.AddDays(7.0 * position),
            ({ Index: var index }, TimeUnit.Months) when index + position is >= 12 and < 12 * 9000 and var month => new DateTime(
                month / 12,
                month % 12 + 1,
                1,
                0,
                0,
                0,
                DateTimeKind.Utc
            ),
            _ => null,
        };

    private static bool IsWeekly(Period[] periods) => periods is [{ Date: { } one }, { Date: { } next }, ..] && (next - one).Days == 7;

    private static TimeUnit? UnitNamed(string text) =>
        text.Split(' ', '_', '-', '(', ')')
            .Select(word => string.Concat(word.Where(char.IsLetter)).ToLowerInvariant())
            .Select(word =>
                word is "m" or "mo" or "mon" or "mis" or "mos" or "mop" || word.Contains("month", StringComparison.Ordinal)
                    ? TimeUnit.Months
                : word is "w" or "wk" || word.Contains("week", StringComparison.Ordinal) ? TimeUnit.Weeks
                : word is "year" or "years" ? TimeUnit.Years
                : (TimeUnit?)null
            )
            .FirstOrDefault(unit => unit is not null);

    private int Between(Period from, Period to) =>
        _isWeekly && to.Date - from.Date is { } span ? (int)Math.Floor(span.TotalDays / 7) : Period.Between(from, to);

    private Period ParseLabel(string label, Shipment shipment) =>
        Period.Parse(label, _isDayFirst) is { } period
        && (!_isWeekly || period.Date is not null)
        && period.Kind
            == PeriodKind.Number
            == (Period.Parse(Sample.Cell(_cells.Shipments[0].Cells, _cells.PeriodColumn!.Value), _isDayFirst)?.Kind == PeriodKind.Number)
            ? period
            : throw _cells.Fault(
                shipment.Line,
                shipment.Cells,
                _cells.PeriodColumn!.Value,
                "is not a month, date or number like the others"
            );

    /// <summary>A bare name of a month is placed from the row before it in its group, so that a chart can span years.</summary>
    private int[] Place(Period[] shipped)
    {
        Dictionary<string, (Period Period, int Position)> lastOfGroup = [];
        int[] positions = new int[shipped.Length];
        for (int i = 0; i < shipped.Length; i++)
        {
            string group = string.Join('\n', _cells.GroupColumns.Select(column => Sample.Cell(_cells.Shipments[i].Cells, column)));
            var (before, position) = lastOfGroup.GetValueOrDefault(group, (SharesCalendar ? _headings[0] : shipped[0], 0));
            if (shipped[i].Date is not null && _isWeekly)
                (before, position) = (SharesCalendar ? _headings[0] : shipped[0], 0);
            lastOfGroup[group] = (shipped[i], positions[i] = position + Between(before, shipped[i]));
        }

        int first = SharesCalendar ? 0 : positions.Min();
        return Array.ConvertAll(positions, position => position - first);
    }

    private LifetimeFileException BadHeading(string name, string problem) =>
        new($"{_cells.Table.Name} looks like a Nevada chart, but its column {Words.Quote(name)} {problem}.");
}

namespace LgReliability.Files;

/// <summary>
/// Unfolds a Nevada chart into a table of intervals: a row for each cell with returns, and one for each shipment's survivors.
/// A shipment's first period of returns is the age 0 to 1.
/// </summary>
internal sealed class NevadaChart
{
    private const string LayoutOption = nameof(LifetimeFileOptions.ReturnsBy);

    /// <summary>Chance hardly lets so many counts in a row never fall.</summary>
    private const int RisesOfRunningTotals = 15;

    private readonly ChartCells _cells;
    private readonly ChartCalendar _calendar;
    private readonly List<Shipment> _shipments;
    private readonly Table _table;
    private readonly Action<string> _note;

    /// <summary>The columns up to the last that holds anything. Later ones are months to come.</summary>
    private readonly int _width;

    private NevadaChart(Table table, Action<string> note)
    {
        (_table, _note, _cells) = (table, note, new(table, note));
        (_calendar, _shipments) = (new(_cells), _cells.Shipments);
        _width = _shipments.Max(shipment => shipment.Filled);
    }

    /// <summary>The table as it is, unless it is a chart.</summary>
    public static Table Unfold(Table table, Action<string> note) =>
        table.Header.Chart is not null ? new NevadaChart(table, note).Unfold()
        : table.Options.ReturnsBy is null ? table
        : throw table.Options.Ask(
            LayoutOption,
            option => $"{option} applies to a Nevada chart, and {table.Name} has no header with a column for each month of returns."
        );

    private Table Unfold()
    {
        if (_width == 0)
            throw new LifetimeFileException($"{_table.Name} looks like a Nevada chart, but all its returns are empty. Write 0 for none.");
        if (_table.Options is not { AsOf: null, AsOfText: null })
            throw _table.Options.Ask(
                nameof(LifetimeFileOptions.AsOf),
                option => $"{_table.Name} is a Nevada chart, which ends with its last returns, so {option} does not apply."
            );
        if (_table.Options.Unit is { } stated && _calendar.Unit is { } own && stated != own)
            throw _table.Options.Ask(
                nameof(LifetimeFileOptions.Unit),
                option => $"{_table.Name} is a Nevada chart in {Words.Spelled(own)}, and {option} says otherwise. Ages are never rescaled."
            );

        string months = _cells.PeriodColumn is { } column ? $", and their period in {Words.Quote(_table.Columns[column])}" : "";
        _note($"{_table.Name} is a Nevada chart, with the units shipped in {Words.Quote(_table.Columns[_cells.UnitsColumn])}{months}.");
        var (watches, now) = (_table.Options.ReturnsBy ?? FindLayout()) == ReturnsBy.Age ? ByAge() : ByCalendar();
        int blanks = watches.Sum(watch => watch.Counts.Count(count => count is null));
        if (blanks > 0)
            _note($"An empty cell within the time that a shipment was watched counts as no returns ({Words.Count(blanks, "cell")}).");
        if (watches.Count(watch => watch.IsCutOff) is > 0 and var old)
            _note(
                $"The returns stop at the age of {watches.Max(watch => watch.Periods) * _calendar.Step}, as at the end of a warranty. "
                    + $"So the survivors of the {Words.Count(old, "shipment")} past that age count as retired."
            );
        var changes = watches.SelectMany(watch => watch.Counts.Zip(watch.Counts.Skip(1), (count, next) => next - count)).ToList();
        if (changes.TrueForAll(change => change >= 0) && changes.Count(change => change > 0) >= RisesOfRunningTotals)
            _note("warning: no shipment's returns ever fall. Each cell is read as one period's returns, so running totals would be wrong.");
        return new ChartIntervals(_table, _cells, _calendar).ToTable(watches, now);
    }

    /// <summary>By the calendar, a chart's empty corner is before the late shipments; by age, it is after them.</summary>
    private ReturnsBy FindLayout()
    {
        string caption = _table.Header.Chart!.Caption.ToLowerInvariant();
        if (!_calendar.IsNumbered || _calendar.FirstNumber > _calendar.Step)
            return ReturnsBy.Calendar;
        if (
            caption.Contains("in service", StringComparison.Ordinal)
            || caption.Split(' ').Any(word => word.TrimEnd("0123456789_".ToCharArray()) is "mis" or "age")
        )
            return ReturnsBy.Age;

        bool startsLate = _shipments.Exists(shipment => shipment.LeadingBlanks > 0),
            endsEarly = _shipments.Exists(shipment => shipment.Filled > 0 && shipment.Filled < _width);
        if (startsLate != endsEarly)
            return startsLate ? ReturnsBy.Calendar : ReturnsBy.Age;
        int[] ranks = Ranks();
        bool fitsCalendar = _shipments.Zip(ranks).All(row => !row.First.Returns.Take(row.Second).Any(count => count > 0)),
            fitsAge = _shipments.Zip(ranks).All(row => !row.First.Returns.Skip(_width - row.Second).Any(count => count > 0));
        return fitsCalendar != fitsAge
            ? (fitsCalendar ? ReturnsBy.Calendar : ReturnsBy.Age)
            : throw _table.Options.Ask(
                LayoutOption,
                _ =>
                    $"{_table.Name} is a Nevada chart whose numbered columns could be months of the calendar or months in service. "
                    + $"Pass {_table.Options.Spell(LayoutOption, ReturnsBy.Calendar)} or "
                    + $"{_table.Options.Spell(LayoutOption, ReturnsBy.Age)}."
            );
    }

    /// <summary>How many columns each shipment comes after the first. Rows without periods follow each other within their group.</summary>
    private int[] Ranks()
    {
        if (_calendar.Positions is { } positions && positions.Min() is var first)
            return Array.ConvertAll(positions, position => (position - first) / _calendar.Step);
        Dictionary<string, int> counts = [];
        var groups = _shipments.Select(shipment =>
            string.Join('\n', _cells.GroupColumns.Select(column => Sample.Cell(shipment.Cells, column)))
        );
        return [.. groups.Select(group => counts[group] = counts.GetValueOrDefault(group, -1) + 1)];
    }

    private (Watch[] Watches, DateTime? Now) ByAge()
    {
        if (!_calendar.IsNumbered || (_calendar.FirstNumber != 0 && _calendar.FirstNumber != _calendar.Step))
            throw new LifetimeFileException(
                $"{_table.Name}: ages in service must be numbers from the first period on, and the first is "
                    + $"{Words.Quote(_cells.Heading(0))}."
            );

        // A sheet that has 0 for the months to come would count them as survived.
        int[] ranks = Ranks();
        int last = ranks.Max();
        var corner = _shipments.Zip(ranks).SelectMany(row => row.First.Returns.Take(_width).Skip(last - row.Second + 1)).ToList();
        if (
            corner.Count >= 3
            && corner.TrueForAll(count => count == 0)
            && _shipments.Exists(shipment => shipment.Returns.Skip(1).Any(count => count > 0))
        )
            throw _cells.Fault(
                _shipments[Array.IndexOf(ranks, last)],
                1,
                "and the other zeros in the chart's corner seem to be months that have not come yet. Leave those cells empty"
            );

        _note($"Its columns count the time in service: {Words.Quote(_cells.Heading(0))} is the age 0 to {_calendar.Step}.");
        if (_calendar.Positions is not { } positions)
            return ([.. _shipments.Select(shipment => new Watch(shipment, 0, shipment.Filled, IsCutOff: false))], null);

        // The chart stands where its furthest row ends. A row that fills every column may have ended long ago.
        var ends = _shipments
            .Zip(positions, (shipment, position) => (Shipment: shipment, End: position + shipment.Filled * _calendar.Step))
            .Where(row => row.Shipment.Filled > 0)
            .OrderByDescending(row => row.End)
            .ToList();
        int now = ends[0].End;
        if (ends is [var (furthest, _), var (_, usual), _, ..] && usual < now && 2 * ends.Count(row => row.End == usual) > ends.Count)
            throw _cells.Fault(
                furthest,
                furthest.Filled - 1,
                "lies after the month in which the other rows end. Empty it, or write 0 where the others had no returns"
            );
        Watch Watched(Shipment shipment, int position) =>
            (now - position) / _calendar.Step is var periods && position <= now
                ? new(shipment, 0, Math.Min(periods, _width), periods > _width)
                : throw Unshipped(shipment);
        return ([.. _shipments.Zip(positions, Watched)], _calendar.Start(now));
    }

    private (Watch[] Watches, DateTime? Now) ByCalendar()
    {
        if (!_calendar.IsNumbered && !_calendar.SharesCalendar)
            throw _table.Options.Ask(
                Role.Start,
                option =>
                    $"{_table.Name} looks like a Nevada chart, but no column gives each shipment's month as the header "
                        + $"does. Name it with {option}."
            );

        // Each shipment's own column. Where the chart has no returns in those, its ages start with the next.
        int[] own = _calendar.SharesCalendar
            ? Array.ConvertAll(_calendar.Positions!, position => (int)Math.Floor((double)position / _calendar.Step))
            : Ranks();
        long?[] Diagonal(int shift) => [.. _shipments.Zip(own, (shipment, column) => shipment.Returns.ElementAtOrDefault(column + shift))];
        bool startsAtOnce =
            own.Min() >= 0
            && (
                Array.Exists(Diagonal(0), count => count > 0)
                || (Diagonal(0).Any(count => count == 0) && Diagonal(-1).All(count => count is null))
            );
        var watches = _shipments.Zip(own, (shipment, column) => Watched(shipment, column, startsAtOnce ? column : column + 1)).ToArray();
        _note(
            "Its columns follow the calendar: returns in "
                + $"{(startsAtOnce ? "a shipment's own period" : "the period after a shipment's")} have the age 0 to {_calendar.Step}."
        );

        // Rows that all stop at one age, short of the last column, were watched only so long.
        int longest = watches.Max(watch => watch.Shipment.Filled - watch.First);
        var older = Array.FindAll(watches, watch => watch.Periods > longest);
        if (older.Length >= 2 && older.All(watch => watch.Counts.Take(longest).All(count => count is not null)))
            watches = Array.ConvertAll(
                watches,
                watch => watch.Periods > longest ? watch with { Periods = longest, IsCutOff = true } : watch
            );
        return (watches, _calendar.Start(_width * _calendar.Step));
    }

    private Watch Watched(Shipment shipment, int own, int first)
    {
        if (Array.FindIndex(shipment.Returns, count => count > 0) is >= 0 and var early && early < first)
            throw _cells.Fault(
                shipment,
                early,
                early < own
                    ? "counts returns that precede their "
                        + $"shipment{(_cells.PeriodColumn is { } column ? $" of {Words.Quote(shipment.Cells[column])}" : "")}"
                    : "counts returns in the period of their shipment, but the first shipment has no such column, so the ages are unclear"
            );
        if (first < 0)
            throw _cells.Fault(
                shipment.Line,
                shipment.Cells,
                _cells.PeriodColumn!.Value,
                $"was shipped too long before the first column, {Words.Quote(_cells.Heading(0))}: its earlier returns are unknown. "
                    + "Add their columns, or delete the row"
            );
        return own <= _width ? new(shipment, first, Math.Max(_width - first, 0), IsCutOff: false) : throw Unshipped(shipment);
    }

    private LifetimeFileException Unshipped(Shipment shipment) =>
        _cells.Fault(
            shipment.Line,
            shipment.Cells,
            _cells.PeriodColumn ?? _cells.UnitsColumn,
            "is shipped after the chart's returns end. Write 0 for periods without returns, or delete a shipment that is only planned"
        );
}

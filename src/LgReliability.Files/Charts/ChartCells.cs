namespace LgReliability.Files;

/// <summary>One row of a Nevada chart.</summary>
/// <param name="Line">Its line in the file.</param>
/// <param name="Cells">Its text.</param>
/// <param name="Units">How many units were shipped.</param>
/// <param name="Returns">How many came back in each period; null for an empty cell.</param>
internal sealed record Shipment(long Line, string[] Cells, long Units, long?[] Returns)
{
    /// <summary>The periods up to its last cell that holds anything.</summary>
    public int Filled => Array.FindLastIndex(Returns, count => count is not null) + 1;

    public int LeadingBlanks => Math.Max(Array.FindIndex(Returns, count => count is not null), 0);
}

/// <summary>Reads a chart's numbers, and finds the columns that say when and how many units were shipped.</summary>
internal sealed class ChartCells
{
    private readonly ChartHeader _chart;

    public ChartCells(Table table, Action<string> note)
    {
        (Table, _chart) = (table, table.Header.Chart!);
        var columns = new ColumnChoice(table);
        int[] others = columns.Unused(column => column < _chart.First || column >= _chart.First + _chart.Count);
        UnitsColumn = columns[Role.Count] ?? ChooseUnits(columns, others);
        GroupColumns = columns.Choose(Role.Group) is null ? [] : columns.All(Role.Group);
        int[] labels =
        [
            .. others.Except([UnitsColumn, .. GroupColumns]).Where(column => column < _chart.First && HoldsPeriods(columns, column)),
        ];
        if (Array.FindAll(labels, column => !columns.Sample.Values(column).All(cell => Sample.Number(cell) is not null)) is [_, ..] dated)
            labels = dated;
        PeriodColumn = columns[Role.Start] ?? columns.Choose(Role.Start, labels);

        var numbers = new NumberColumns(table, [UnitsColumn, .. Enumerable.Range(_chart.First, _chart.Count)], note);
        foreach (var row in table.Rows())
        {
            if (SummaryRows.HasLabel(row))
                note($"{table.Name}, {table.LineWord} {row.Line}: this is a row of totals, and is not read as a shipment.");
            else if (row.Width == 1 && UnitsColumn > 0)
                note($"{table.Name}, {table.LineWord} {row.Line}: this row has no numbers, and is not read as a shipment.");
            else
                Shipments.Add(Read(row, numbers));
        }

        Shipments.RemoveAll(shipment => shipment.Units == 0);
        if (Shipments.Count == 0)
            throw new LifetimeFileException($"{table.Name} looks like a Nevada chart, but has no shipment.");
    }

    public Table Table { get; }

    public List<Shipment> Shipments { get; } = [];

    public int UnitsColumn { get; }

    /// <summary>Null where the rows have no periods, or only names such as those of lots.</summary>
    public int? PeriodColumn { get; }

    public int[] GroupColumns { get; }

    public string Heading(int period) => Table.Columns[_chart.First + period];

    public LifetimeFileException Fault(Shipment shipment, int period, string problem) =>
        Fault(shipment.Line, shipment.Cells, _chart.First + period, problem);

    public LifetimeFileException Fault(long line, string[] cells, int column, string problem) =>
        new(
            $"{Table.Place(line, column)}: {(Sample.Cell(cells, column) is [_, ..] text ? Words.Quote(text) : "the empty cell")} {problem}."
        );

    private static bool HoldsPeriods(ColumnChoice columns, int column) =>
        columns.Sample.Values(column) is var cells
        && 2 * cells.Count(cell => (Period.Parse(cell, true) ?? Period.Parse(cell, false)) is not null) > cells.Length;

    /// <summary>"Shipped" may head the months or the quantities, so the cells decide too.</summary>
    private int ChooseUnits(ColumnChoice columns, int[] others)
    {
        bool CountsUp(int column) =>
            columns.Sample.Numbers(column).Distinct().Order().ToArray() is { Length: > 1 } numbers
            && (
                numbers[^1] - numbers[0] == numbers.Length - 1
                || numbers.All(number => number is > 190_000 and < 210_000 && number % 100 is >= 1 and <= 12)
            );
        int[] numeric = Array.FindAll(others, column => columns.Sample.HasAges(column)),
            named = Array.FindAll(numeric, column => ChartHeader.NamesShipments(Table.Columns[column])),
            candidates = named.Length > 0 ? named : Array.FindAll(numeric, column => column < _chart.First);
        if (candidates.Length > 1)
            candidates = Array.FindAll(candidates, column => !CountsUp(column));
        return candidates is [var only] && (named.Length > 0 || !CountsUp(only))
            ? only
            : throw columns.Options.Ask(
                Role.Count,
                option =>
                    $"{Table.Name} looks like a Nevada chart, which needs a row for each shipment and a column of the units shipped. "
                    + $"Name that with {option}, among {columns.Names(others)}."
            );
    }

    private Shipment Read(RowReader row, NumberColumns numbers)
    {
        string[] cells = row.ToArray();
        long? Whole(int column) =>
            CellText.IsOpenEnd(row[column]) && !Numerals.IsInfinity(row[column]) ? null
            : numbers.Read(row, column) is >= 0 and <= 1e12 and var number && double.IsInteger(number) ? (long)number
            : throw Fault(row.Line, cells, column, "is not a whole number of units, from 0 to 10^12");
        if (row.Width > Table.Columns.Length)
            throw new LifetimeFileException(
                $"{Table.Name}, {Table.LineWord} {row.Line}: it has {row.Width} cells, and the header has {Table.Columns.Length}."
            );

        long? units = Whole(UnitsColumn);
        var shipment = new Shipment(row.Line, cells, units ?? 0, [.. Enumerable.Range(_chart.First, _chart.Count).Select(Whole)]);
        long returned = 0;
        for (int period = 0; period < _chart.Count; period++)
        {
            if ((returned += shipment.Returns[period] ?? 0) <= shipment.Units)
                continue;
            throw units is null
                ? Fault(row.Line, cells, UnitsColumn, "leaves returns without a number of units shipped")
                : Fault(shipment, period, Invariant($"brings the returns to {returned:N0}, which exceeds the {units:N0} shipped"));
        }

        return shipment;
    }
}

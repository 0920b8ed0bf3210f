namespace LgReliability.Files;

/// <summary>A table's first rows, which show what a column holds where its name leaves a doubt.</summary>
internal sealed class Sample(Table table, IEnumerable<string[]> rows)
{
    public const int Length = 100;

    public Sample(Table table)
        : this(table, table.Header.Below) { }

    public string[][] Rows { get; } =
    [
        .. rows.Where(cells =>
            !(cells.All(cell => !cell.Any(char.IsAsciiDigit)) && Array.TrueForAll(cells, ColumnNames.IsUnit))
            && !SummaryRows.IsLabel(cells.First(cell => cell.Length > 0))
            && !cells.SequenceEqual(table.Columns)
        ),
    ];

    /// <summary>A number with either decimal mark. It may be off by a factor of 1000, so it serves only to judge a column.</summary>
    public static double? Number(ReadOnlySpan<char> cell) => Numerals.Parse(cell, '.') ?? Numerals.Parse(cell, ',');

    public static string Cell(string[] row, int column) => column < row.Length ? row[column] : "";

    /// <summary>This sample, or for a column that is empty in it, the first rows on which it is not.</summary>
    public Sample Widened(int column) =>
        Values(column).Length > 0
            ? this
            : new(table, table.Rows().Where(row => !CellText.IsOpenEnd(row[column])).Take(Length).Select(row => row.ToArray()));

    /// <summary>The cells that hold anything.</summary>
    public string[] Values(int column) => [.. Rows.Select(row => Cell(row, column)).Where(cell => !CellText.IsOpenEnd(cell))];

    /// <summary>The column's numbers, or its durations in seconds; none unless most of its values are such.</summary>
    public double[] Numbers(int column)
    {
        string[] values = Values(column);
        List<double> numbers = [];
        foreach (string value in values)
        {
            if (Age(value) is { } number)
                numbers.Add(number);
        }

        return 2 * numbers.Count > values.Length ? [.. numbers] : [];
    }

    public bool HasAges(int column) => Numbers(column).Length > 0 && !HasDates(column);

    public bool HasAgesOrNothing(int column) => Widened(column) is var cells && (cells.HasAges(column) || cells.Values(column).Length == 0);

    /// <summary>Whether the column holds numbers other than 0 and 1.</summary>
    public bool HasAmounts(int column) => Array.Exists(Numbers(column), number => number is not (0 or 1));

    public bool HasDates(int column) => Values(column) is var values && 2 * values.Count(DateColumn.LooksLikeDate) > values.Length;

    public bool HasDurations(int column) =>
        Array.Exists(Rows, row => Cell(row, column).Contains(':'))
        && Values(column) is var values
        && 2 * values.Count(value => AgeText.Seconds(value) is not null) > values.Count(value => value != "0");

    /// <summary>Whether one column is nowhere above another, as with the ends of an interval.</summary>
    public bool IsOrdered(int lower, int upper) =>
        !Rows.Any(row => Age(Cell(row, upper)) is > 0 and var end && Age(Cell(row, lower)) > end);

    private static double? Age(string cell)
    {
        AgeText.Split(cell, out var text);
        return Number(text) ?? AgeText.Seconds(text);
    }
}

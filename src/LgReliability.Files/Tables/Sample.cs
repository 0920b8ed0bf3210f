namespace LgReliability.Files;

/// <summary>A table's first rows, which show what a column holds where its name leaves a doubt.</summary>
internal sealed class Sample(Table table)
{
    public const int Length = 100;

    public string[][] Rows { get; } =
    [
        .. table.Header.Below.Where(cells =>
            !Array.TrueForAll(cells, ColumnNames.IsUnit)
            && !SummaryRows.IsLabel(cells.First(cell => cell.Length > 0))
            && !cells.SequenceEqual(table.Columns)
        ),
    ];

    /// <summary>A number with either decimal mark. It may be off by a factor of 1000, so it serves only to judge a column.</summary>
    public static double? Number(ReadOnlySpan<char> cell) => Numerals.Parse(cell, '.') ?? Numerals.Parse(cell, ',');

    public static string Cell(string[] row, int column) => column < row.Length ? row[column] : "";

    /// <summary>The cells that hold anything.</summary>
    public string[] Values(int column) => [.. Rows.Select(row => Cell(row, column)).Where(cell => !CellText.IsOpenEnd(cell))];

    /// <summary>The column's numbers; none unless most of its values are numbers.</summary>
    public double[] Numbers(int column)
    {
        string[] values = Values(column);
        double[] numbers = [.. values.Select(cell => Number(cell)).OfType<double>()];
        return 2 * numbers.Length > values.Length ? numbers : [];
    }

    /// <summary>Whether the column holds numbers other than 0 and 1.</summary>
    public bool HasAmounts(int column) => Array.Exists(Numbers(column), number => number is not (0 or 1));

    public bool HasDates(int column) => Array.Exists(Values(column), DateColumn.LooksLikeDate);
}

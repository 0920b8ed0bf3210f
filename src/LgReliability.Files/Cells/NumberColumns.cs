using System.Runtime.CompilerServices;

namespace LgReliability.Files;

/// <summary>
/// Reads a table's numbers. Its numeric columns share one decimal mark, taken from the first cell that can be read in only one way;
/// 1,234 and 1.234 can each be read in two.
/// </summary>
internal sealed class NumberColumns(Table table, int[] columns, Action<string> note)
{
    private const string Mark = nameof(LifetimeFileOptions.DecimalMark);

    private char? _mark = table.Options.DecimalMark;

    /// <summary>What to tell the user about a cell that is no number.</summary>
    public string Expectation =>
        _mark switch
        {
            '.' => "is not a number with a decimal point, like the others",
            ',' => "is not a number with a decimal comma, like the others",
            _ => "is not a number",
        };

    [MethodImpl(RowReader.EveryRow)]
    public double? Read(RowReader row, int column) =>
        CellText.ParsePlain(row[column], row.IsTyped(column) ? '.' : _mark ?? CellText.NoMark) is >= 0 and var plain
            ? plain
            : ReadOdd(row, column);

    private double? ReadOdd(RowReader row, int column)
    {
        var text = row[column];
        if (row.IsTyped(column))
            return Numerals.Parse(text, '.');
        if (_mark is { } mark)
            return Numerals.Parse(text, mark);

        var (byPoint, byComma) = (Numerals.Parse(text, '.'), Numerals.Parse(text, ','));
        if (byPoint == byComma)
            return byPoint;
        _mark = MarkShownBy(text.ToString()) ?? table.Search(columns, MarkShownBy, textOnly: true) ?? MarkByCustom(row, column);
        return _mark == '.' ? byPoint : byComma;
    }

    private static char? MarkShownBy(string cell) =>
        (Numerals.Parse(cell, '.'), Numerals.Parse(cell, ',')) switch
        {
            (not null, null) => '.',
            (null, not null) => ',',
            _ => null,
        };

    /// <summary>No cell settles it. The delimiter may, since spreadsheets pair commas with decimal points, and semicolons with decimal commas.</summary>
    private char MarkByCustom(RowReader row, int column)
    {
        string cell = row[column].ToString(),
            place = table.Place(row.Line, column);
        bool hasPoint = cell.Contains('.', StringComparison.Ordinal);

        // Thousands would show only on the larger numbers, so a column without one small whole number has fixed decimals.
        bool HasSmallWholeNumbers() =>
            table.Search<bool>([column], other => other.Length is > 0 and <= 3 && other.All(char.IsAsciiDigit) ? true : null) ?? false;
        char? mark = (table.Delimiter, hasPoint) switch
        {
            (',', _) => '.',
            (';', false) => ',',
            (not ';', true) when !HasSmallWholeNumbers() => '.',
            _ => null,
        };
        if (mark is not { } chosen)
            throw new LifetimeFileException(
                Invariant($"{place}: '{cell}' could be {Numerals.Parse(cell, '.')} or {Numerals.Parse(cell, ',')}, ")
                    + $"and no other cell shows which. Pass {table.Options.Spell(Mark, '.')} or {table.Options.Spell(Mark, ',')}.",
                Mark
            );
        if (!(table.Delimiter == ',' && hasPoint))
            note(
                Invariant($"{place}: '{cell}' is read as {Numerals.Parse(cell, chosen)}. ")
                    + $"If that is wrong, pass {table.Options.Spell(Mark, chosen == '.' ? ',' : '.')}."
            );
        return chosen;
    }
}

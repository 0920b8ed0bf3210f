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

    [MethodImpl(RowReader.EveryRow)]
    public double? Read(RowReader row, int column) =>
        CellText.ParsePlain(row[column], row.IsTyped(column) ? '.' : _mark ?? CellText.NoMark) is >= 0 and var plain
            ? plain
            : Read(row[column], row, column);

    /// <summary>Reads a part of a cell.</summary>
    public double? Read(ReadOnlySpan<char> text, RowReader row, int column)
    {
        if (row.IsTyped(column))
            return Numerals.Parse(text, '.');
        if (_mark is { } mark)
            return Numerals.Parse(text, mark);

        var (byPoint, byComma) = (Numerals.Parse(text, '.'), Numerals.Parse(text, ','));
        if (byPoint == byComma)
            return byPoint;
        string cell = text.ToString();
        _mark = MarkShownBy(cell) ?? table.Search(columns, MarkShownBy, textOnly: true) ?? MarkByCustom(cell, row.Line, column);
        return _mark == '.' ? byPoint : byComma;
    }

    /// <summary>A number of 0 or more. For anything else it sets the fault, unless there is one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Amount(RowReader row, int column, ref RowFault? fault)
    {
        if (Read(row, column) is >= 0 and var number)
            return number;
        fault ??= Refusal(row, column);
        return 0;
    }

    /// <summary>Takes the other's decimal mark if it has none yet, and tells whether they are then the same.</summary>
    public bool Agrees(NumberColumns next) => (_mark ??= next._mark) == (next._mark ?? _mark);

    public RowFault Refusal(RowReader row, int column)
    {
        var text = row[column];
        return new(
            column,
            Read(row, column) < 0 ? "is negative"
                : CellText.IsMissing(text) ? "is a missing value"
                : Numerals.IsInfinity(text) ? "is infinite"
                : DateColumn.LooksLikeDate(text.ToString())
                    ? $"is no number; for dates, use {table.Options.Spell(Role.Start)} and {table.Options.Spell(Role.End)}"
                : _mark is null || Sample.Number(text) is null ? "is not a number"
                : $"is not a number with a decimal {(_mark == '.' ? "point" : "comma")}, like the others"
        );
    }

    private static char? MarkShownBy(string cell)
    {
        AgeText.Split(cell, out var text);
        return (Numerals.Parse(text, '.'), Numerals.Parse(text, ',')) switch
        {
            (not null, null) => '.',
            (null, not null) => ',',
            _ => null,
        };
    }

    /// <summary>
    /// No cell settles it. The delimiter may, since spreadsheets pair commas with decimal points, and semicolons with decimal commas.
    /// </summary>
    private char MarkByCustom(string cell, long line, int column)
    {
        string place = table.Place(line, column);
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

using System.Runtime.CompilerServices;

namespace LgReliability.Files;

/// <summary>
/// Recognises a spreadsheet's totals and averages, which can pass for units. A label alone proves nothing: a group may be called Total.
/// </summary>
internal sealed class SummaryRows
{
    private double _agesAtLastTotal;

    /// <summary>Whether the row's first text is a word like Total or Average, or starts or ends with Total.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool HasLabel(RowReader row)
    {
        int column = 0;
        while (row[column].IsEmpty)
            column++;
        var cell = row[column];

        // Nearly every row ends here, on two letters.
        return cell.Length >= 3 && ((cell[0] | 32) is 't' or 's' or 'a' or 'm' || (cell[^1] | 32) is 'l' or ':') && IsLabel(cell);
    }

    /// <summary>Whether a labelled row's age is, up to rounding, the sum of all ages or of those since the last total.</summary>
    public bool IsTotal(double age, RunningTotals totals)
    {
        bool Matches(double sum) => Math.Abs(age - sum) <= 0.02 * sum;
        if (!((totals.Rows > 1 && Matches(totals.Ages)) || (_agesAtLastTotal > 0 && Matches(totals.Ages - _agesAtLastTotal))))
            return false;
        _agesAtLastTotal = totals.Ages;
        return true;
    }

    public static bool IsLabel(ReadOnlySpan<char> cell) => IsLabelWord(cell.TrimEnd(':'));

    private static bool IsLabelWord(ReadOnlySpan<char> cell) =>
        CellText.IsOneOf(cell, "totals", "sum", "average", "avg", "mean", "median", "min", "max", "minimum", "maximum")
        || cell.StartsWith("total ", StringComparison.OrdinalIgnoreCase)
        || cell.EndsWith("total", StringComparison.OrdinalIgnoreCase);
}

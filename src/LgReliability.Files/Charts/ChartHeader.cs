using System.Text.RegularExpressions;

namespace LgReliability.Files;

/// <summary>The columns of a Nevada chart: a row for each shipment, and a column for each period of returns.</summary>
/// <param name="First">The first column of returns.</param>
/// <param name="Count">How many there are.</param>
/// <param name="Caption">The text in and above the header, which may say what the periods are.</param>
internal sealed record ChartHeader(int First, int Count, string Caption)
{
    /// <summary>More than any other header has, so that a chart's delimiter and sheet are taken.</summary>
    private const int Roles = 100;

    private static Regex Shipments =>
        field ??= new(
            "ship|sold|sale|qty|quantit|units|volume|produc(ed|tion)|built|popul|install|inservice|deliver|size|^(n|count|number)$"
        );

    public static bool NamesShipments(string name) =>
        ColumnNames.Key(name) is var key && Shipments.IsMatch(key) && !key.Contains("return", StringComparison.Ordinal);

    /// <summary>The header of a chart among a table's first rows, or null.</summary>
    public static Header? Find(List<(long Line, string[] Cells)> rows, LifetimeFileOptions options)
    {
        if ((options.TimeColumn ?? options.LowerColumn ?? options.UpperColumn ?? options.EndColumn ?? options.SystemColumn) is not null)
            return null;

        // Under a full row of names, a row that looks like a chart's header is data.
        for (int i = 0, widest = 0; i < rows.Count - 1; widest = Math.Max(widest, rows[i++].Cells.Count(cell => cell.Length > 0)))
        {
            string[] cells = rows[i].Cells;
            if (cells.Length < 3 || cells.Length <= widest || cells.Count(CouldBePeriod) < 2 || Run(cells) is not var (first, count))
                continue;
            string[] above = i > 0 ? rows[i - 1].Cells : [],
                names = [.. cells.Select((name, column) => name.Length > 0 ? name : Sample.Cell(above, column))];
            if (Array.Exists(rows[i + 1].Cells, Header.LooksLikeValue) && IsChart(names, first, count, options))
            {
                string caption = string.Join(' ', above.Skip(first).Concat(cells[first..(first + count)]));
                return new(names, rows[i].Line, Roles, i, rows[i + 1], rows.Count - i - 1)
                {
                    Below = [.. rows.Skip(i + 1).Select(row => row.Cells)],
                    Chart = new(first, count, caption),
                };
            }
        }

        return null;
    }

    /// <summary>Most headers end here, and need not load the patterns.</summary>
    private static bool CouldBePeriod(string cell) =>
        cell.Any(char.IsAsciiDigit)
        || (
            cell.Length >= 3
            && CellText.IsOneOf(cell.AsSpan(0, 3), "jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
        );

    private static Period? Parse(string cell) => Period.Parse(cell, isDayFirst: true) ?? Period.Parse(cell, isDayFirst: false);

    private static (int First, int Count)? Run(string[] cells)
    {
        int first = Array.FindIndex(cells, cell => Parse(cell) is not null);
        if (first < 0)
            return null;
        bool isNumbered = Parse(cells[first])!.Value.Kind == PeriodKind.Number;
        int count = cells
            .Skip(first)
            .TakeWhile(cell => Parse(cell) is { } period && period.Kind == PeriodKind.Number == isNumbered)
            .Count();
        return count >= 2 ? (first, count) : null;
    }

    private static bool IsChart(string[] names, int first, int count, LifetimeFileOptions options)
    {
        string[] others = [.. names[..first], .. names[(first + count)..]];
        if (options.ReturnsBy is not null)
            return true;
        if (options.EventColumn is not null || Array.Exists(others, Header.LooksLikeValue))
            return false;

        // Numbered columns beside a lifetime are its covariates. "Months" may head the shipments, and a late "Failed" their total returns.
        bool hasLifetime =
            Array.Exists(others, NamesLifetime) || Array.Exists(names[..first], name => ColumnNames.RoleOf(name) == Role.Event);
        bool isBare = first == 2 && options is { AsOf: null, AsOfText: null, LastSeenColumn: null };
        return !hasLifetime && (isBare || options.CountColumn is not null || Array.Exists(others, NamesShipments));
    }

    private static bool NamesLifetime(string name) =>
        ColumnNames.Key(name) is not ("months" or "failed" or "failure") and var key
        && (
            ColumnNames.RoleOf(name) is Role.Time or Role.Event or Role.Lower or Role.End
            || Array.Exists(
                [LikelyNames.Time, LikelyNames.Lower, LikelyNames.FailureDate, LikelyNames.LastSeen],
                (Regex likely) => likely.IsMatch(key)
            )
        );
}

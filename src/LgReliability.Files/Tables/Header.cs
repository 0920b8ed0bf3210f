namespace LgReliability.Files;

/// <summary>Where a table's column names stand.</summary>
/// <param name="Names">The names; none for a bare list.</param>
/// <param name="Line">Their line. The data begin after it.</param>
/// <param name="Roles">How many roles the names fill, which tells a header from a title, and the right delimiter from a wrong one.</param>
/// <param name="Above">The rows above it that hold anything.</param>
/// <param name="FirstRow">The first row with a number, if one was seen.</param>
/// <param name="Rows">How many rows that hold anything were seen from that one on.</param>
internal sealed record Header(string[] Names, long Line, int Roles, int Above, (long Line, string[] Cells)? FirstRow, int Rows)
{
    /// <summary>The first rows below it.</summary>
    public string[][] Below { get; init; } = [];

    /// <summary>Whether it has no usual name for an age, but one that another tool gives it.</summary>
    public bool IsLikely { get; init; }

    /// <summary>Set where the table is a Nevada chart.</summary>
    public ChartHeader? Chart { get; init; }

    public bool IsEmpty => Names.Length == 0 && FirstRow is null;

    /// <summary>Finds the header among the first rows: the one with the most known names, above the first row that has an age.</summary>
    public static Header Find(RowReader reader, LifetimeFileOptions options)
    {
        List<(long Line, string[] Cells)> rows = [];
        while (rows.Count <= Limits.RowsAboveHeader + 1 && reader.MoveNext())
        {
            if (reader.Width > 0 && !Table.IsCodeFence(reader))
                rows.Add((reader.Line, reader.ToArray()));
        }

        if (ChartHeader.Find(rows, options) is { } chart)
            return chart;
        var (best, bestRoles) = Best(rows, name => RoleOf(name, options));
        bool isLikely = false;
        if (best < 0)
        {
            best = Best(rows, name => LikelyNames.GivesAge(ColumnNames.Key(name)) ? Role.Time : RoleOf(name, options)).Row;
            isLikely = best >= 0;
        }

        int first = rows.FindIndex(best + 1, row => Array.Exists(row.Cells, LooksLikeValue));
        if (best < 0)
        {
            best = (first < 0 ? Math.Min(rows.Count, 1) : first) - 1;

            // A list whose first value is missing or mistyped has no header: that value is a bad row.
            while (
                best >= 0
                && (
                    IsUnitsRow(rows, best, belowHeader: false)
                    || (rows[best].Cells is [var only] && (CellText.IsMissing(only) || IsMistypedNumber(only)))
                )
            )
                best--;
        }

        return new(
            best < 0 ? [] : rows[best].Cells,
            best < 0 ? 0 : rows[best].Line,
            bestRoles,
            Math.Max(best, 0),
            first < 0 ? null : rows[first],
            first < 0 ? 0 : rows.Count - first
        )
        {
            IsLikely = isLikely,
            Below = [.. rows.Skip(best + 1).Select(row => row.Cells)],
        };
    }

    /// <summary>A number or a date, in any notation.</summary>
    public static bool LooksLikeValue(string? cell) =>
        cell is not null
        && cell.Any(char.IsAsciiDigit)
        && (
            cell.All(letter => !char.IsLetter(letter) || letter is 'e' or 'E')
            || DateColumn.HasMonthName(cell)
            || cell is [_, _, _, _, '-', _, _, '-', _, _, 'T', ..]
        );

    private static (int Row, int Roles) Best(List<(long Line, string[] Cells)> rows, Converter<string, Role?> roleOf)
    {
        var (best, bestRoles, ageColumn) = (-1, 0, 0);
        for (int i = 0; i < rows.Count && !(best >= 0 && LooksLikeValue(rows[i].Cells.ElementAtOrDefault(ageColumn))); i++)
        {
            var roles = Array.ConvertAll(rows[i].Cells, roleOf);
            int age = Array.FindIndex(roles, role => role is { } known && ColumnNames.GivesAge(known)),
                count = roles.OfType<Role>().Distinct().Count();

            if (age >= 0 && count >= bestRoles && !IsDetailOrData(rows, i) && !IsUnitsRow(rows, i, belowHeader: best >= 0))
                (best, bestRoles, ageColumn) = (i, count, age);
        }

        return (best, bestRoles);
    }

    private static bool IsMistypedNumber(string cell) => char.IsAsciiDigit(cell[0]) && !cell.Contains(' ', StringComparison.Ordinal);

    /// <summary>
    /// "Time, 12:30" is a detail of the export, and a row with a number under a row as wide without one is data, even if a cell says "age".
    /// </summary>
    private static bool IsDetailOrData(List<(long Line, string[] Cells)> rows, int index) =>
        Array.Exists(rows[index].Cells, LooksLikeValue)
        && (
            rows[index].Cells.Length == 2
            || rows.Take(index).Any(above => above.Cells.Length >= rows[index].Cells.Length && !Array.Exists(above.Cells, LooksLikeValue))
        );

    /// <summary>"hours" under a header is its unit, although it could name a column.</summary>
    private static bool IsUnitsRow(List<(long Line, string[] Cells)> rows, int index, bool belowHeader) =>
        index > 0
        && Array.TrueForAll(rows[index].Cells, ColumnNames.IsUnit)
        && (belowHeader || (rows[index].Cells.Length > 1 && rows[index - 1].Cells.Length >= rows[index].Cells.Length));

    private static Role? RoleOf(string name, LifetimeFileOptions options)
    {
        foreach (var role in Enum.GetValues<Role>())
        {
            foreach (string stated in options.Stated(role))
            {
                if (!LooksLikeValue(name) && stated.Trim().Equals(name, StringComparison.OrdinalIgnoreCase))
                    return role;
            }
        }

        return ColumnNames.RoleOf(name);
    }
}

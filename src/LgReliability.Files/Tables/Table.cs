using System.Runtime.CompilerServices;

namespace LgReliability.Files;

/// <summary>A table in a file of any kind: its column names, and its rows as often as they are wanted.</summary>
/// <param name="Name">The file, and the sheet if there are several.</param>
/// <param name="Options">What the user said about it.</param>
/// <param name="Header">Its header.</param>
/// <param name="OpenFile">Opens the file at its first line. The argument takes notes, and is null for a second look.</param>
/// <param name="Delimiter">What separates the cells of a text file with several columns.</param>
internal sealed record Table(
    string Name,
    LifetimeFileOptions Options,
    Header Header,
    Func<Action<string>?, RowReader> OpenFile,
    char? Delimiter = null
)
{
    private const int MostCodes = 30;

    public string[] Columns => Header.Names.Length > 0 ? Header.Names : ["time"];

    /// <summary>The roles that the table's layout has settled.</summary>
    public Dictionary<Role, int[]>? Roles { get; init; }

    /// <summary>When the units on a line were new, where the table's layout says so.</summary>
    public Func<long, DateTime?>? StartOfLine { get; init; }

    public string LineWord { get; init; } = "line";

    /// <summary>What surrounds a table that was pasted from Markdown.</summary>
    public static bool IsCodeFence(RowReader row) => row.Width == 1 && row[0] is ['`', '`', '`', ..];

    /// <summary>Moves to the next row below the header that holds anything.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MoveNext(RowReader rows)
    {
        while (rows.MoveNext())
        {
            if (rows.Line > Header.Line && rows.Width > 0 && !IsCodeFence(rows))
                return true;
        }

        return false;
    }

    /// <summary>A second look at the table. It yields the same reader on each row.</summary>
    public IEnumerable<RowReader> Rows()
    {
        using var rows = OpenFile(null);
        while (MoveNext(rows))
        {
            Options.CancellationToken.ThrowIfCancellationRequested();
            yield return rows;
        }
    }

    public bool Any(Func<RowReader, bool> test) => Rows().Any(test);

    /// <summary>The values of a column of codes, without the missing ones; null if it has more than codes have.</summary>
    public string[]? Distinct(int column)
    {
        var values = new HashSet<string>(StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();
        foreach (var row in Rows())
        {
            var cell = row[column];
            if (values.Contains(cell) || CellText.IsMissing(cell) || SummaryRows.HasLabel(row) || cell.SequenceEqual(Columns[column]))
                continue;
            if (!Array.TrueForAll(row.ToArray(), ColumnNames.IsUnit) && values.Add(cell) && values.Set.Count > MostCodes)
                return null;
        }

        return [.. values.Set];
    }

    /// <summary>
    /// A second look at whole columns, for a cell that cannot be read by itself: the first answer that one of their cells gives.
    /// </summary>
    public T? Search<T>(IEnumerable<int> columns, Func<string, T?> judge, bool textOnly = false)
        where T : struct
    {
        foreach (var row in Rows())
        {
            foreach (int column in columns)
            {
                if (!(textOnly && row.IsTyped(column)) && judge(row[column].ToString()) is { } answer)
                    return answer;
            }
        }

        return null;
    }

    public string Place(long line, int column) => $"{Name}, {LineWord} {line}, column '{Columns[column]}'";
}

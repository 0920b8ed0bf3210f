using System.Globalization;
using System.Text;

namespace LgReliability.Files;

/// <summary>Finds the table in a file, by its content and never by its name.</summary>
internal static class TableFinder
{
    private const string Delimiters = "\t;,|";
    private const string SheetOption = nameof(LifetimeFileOptions.Sheet);
    private const string DelimiterOption = nameof(LifetimeFileOptions.Delimiter);

    public static Table Find(InputFile file, Action<string> note)
    {
        var options = file.Options;
        byte[] head = file.Head(4);
        bool isWorkbook = head is [(byte)'P', (byte)'K', 3, 4] or [0xD0, 0xCF, 0x11, 0xE0];
        if (options.Sheet is not null && !isWorkbook)
            throw options.Ask(SheetOption, option => $"{file.Name} is no workbook, so {option} does not apply.");
        var table =
            isWorkbook ? InWorkbook(file, options, note)
            : head.AsSpan().SequenceEqual("PAR1"u8) ? InParquet(file)
            : InText(file, options, note);

        if (table.Header.IsEmpty)
            throw new LifetimeFileException($"{table.Name} is empty.");
        Limits.CheckColumns(table.Name, table.Columns.Length);
        if (table.Header is { Names: [], FirstRow.Cells.Length: > 1 })
            throw NoHeader(table);
        if (table.Header.Above > 0)
            note(
                $"{table.Name}: the column names are on {table.LineWord} {table.Header.Line}; "
                    + $"the text above them ({Words.Count(table.Header.Above, "row")}) is not read."
            );
        return table;
    }

    private static Table InParquet(InputFile file)
    {
        using var rows = new ParquetRows(file);
        rows.MoveNext();
        string[] names = rows.ToArray();
        List<string[]> below = [];
        while (below.Count < Sample.Length && rows.MoveNext())
        {
            if (rows.Width > 0)
                below.Add(rows.ToArray());
        }

        var header = new Header(names, 0, 0, 0, null, 0) { Below = [.. below] };
        return new(file.Name, file.Options, header, note => new ParquetRows(file, note)) { LineWord = "row" };
    }

    private static Table InWorkbook(InputFile file, LifetimeFileOptions options, Action<string> note)
    {
        var workbook = TypedRows.Guarded(file.Name, Workbook.Kind, () => new Workbook(file));
        var names = workbook.SheetNames;
        Table Sheet(int index)
        {
            using var rows = new WorkbookRows(workbook, index);
            var header = Header.Find(rows, options);
            return new(names.Count > 1 ? $"{file.Name} (sheet {names[index]})" : file.Name, options, header, _ => new WorkbookRows(
                workbook,
                index,
                header.Line
            ))
            {
                LineWord = "row",
            };
        }

        if (options.Sheet is { } wanted)
        {
            int index = names.FindIndex(name => name.Trim().Equals(wanted.Trim(), StringComparison.OrdinalIgnoreCase));
            if (index < 0 && int.TryParse(wanted, CultureInfo.InvariantCulture, out int number) && number <= names.Count)
                index = number - 1;
            return index >= 0
                ? Sheet(index)
                : throw new LifetimeFileException($"{file.Name} has no sheet '{wanted}'. Its sheets are {Words.List(names)}.", SheetOption);
        }

        var filled = Enumerable.Range(0, names.Count).Select(Sheet).Where(sheet => !sheet.Header.IsEmpty).ToList();
        if (filled.Count <= 1)
            return filled.FirstOrDefault() ?? throw new LifetimeFileException($"{file.Name} is empty.");
        var known = filled.FindAll(sheet => sheet.Header.Roles > 0);
        if ((known.Count > 0 ? known : filled.FindAll(sheet => sheet.Header.IsLikely)) is not [var only])
            throw options.Ask(SheetOption, option => $"{file.Name} has several sheets: {Words.List(names)}. Choose one with {option}.");
        note($"{only.Name} is the only sheet with a known time column; {options.Spell(SheetOption)} takes another.");
        return only;
    }

    private static Table InText(InputFile file, LifetimeFileOptions options, Action<string> note)
    {
        var encoding = TextDecoding.Detect(file, note);
        Table Split(char delimiter)
        {
            using var rows = new DelimitedRows(file, encoding, delimiter);
            return new(
                file.Name,
                options,
                Header.Find(rows, options),
                takeNote => new DelimitedRows(file, encoding, delimiter, takeNote),
                delimiter
            );
        }

        var best = options.Delimiter is { } stated ? Split(stated) : BestSplit(Split, file, encoding, options);
        if (best.Header is { Names: [], FirstRow: var (line, cells), Rows: 1 } && Numbers(cells) is { Length: > 1 } numbers)
            return best with
            {
                Header = best.Header with { FirstRow = (line, numbers[..1]) },
                OpenFile = _ => new ListRows([.. numbers.Select(number => (line, new[] { number }))]),
                Delimiter = null,
            };
        if (best.Header is { Names: [], FirstRow.Cells: [var cell] } && cell.Contains(' ', StringComparison.Ordinal))
            throw NoHeader(best);
        if (
            best.Header is { Names: [var name], FirstRow.Cells: [var first] }
            && name.Contains(' ', StringComparison.Ordinal)
            && first.Contains(' ', StringComparison.Ordinal)
        )
            throw new LifetimeFileException(
                $"The columns of {file.Name} seem to be separated by spaces. Say so with {options.Spell(DelimiterOption, ' ')}.",
                DelimiterOption
            );
        return best.Columns.Length > 1 ? best : best with { Delimiter = null };
    }

    private static Table BestSplit(Func<char, Table> split, InputFile file, Encoding encoding, LifetimeFileOptions options)
    {
        // Only delimiters that occur are tried. Tab stands for none, so that one column of decimal commas stays whole.
        char[] start = new char[1 << 16];
        using var text = new GuardedText(file, encoding);
        int length = text.Read(start);
        Table? best = null;
        LifetimeFileException? refusal = null;
        foreach (char delimiter in Delimiters)
        {
            try
            {
                if (!start.AsSpan(0, length).Contains(delimiter))
                    continue;
                var table = split(delimiter);
                bool isDecimalComma =
                    delimiter == ',' && (IsLoneName(table.Header, start.AsSpan(0, length)) || (table.Header.Names.Length == 0 && options.DecimalMark == ','));
                if (!isDecimalComma && (best is null || Merit(table.Header).CompareTo(Merit(best.Header)) > 0))
                    best = table;
            }
            catch (LifetimeFileException wrongGuess)
            {
                refusal = wrongGuess;
            }
        }

        return best ?? (refusal is null ? split('\t') : throw refusal);
    }

    /// <summary>One name, without the comma after it that a trailing separator would leave.</summary>
    private static bool IsLoneName(Header header, ReadOnlySpan<char> text) =>
        header.Names is [var name] && !text.Contains($"{name},", StringComparison.Ordinal);

    private static (int, bool, int) Merit(Header header) =>
        (header.Roles, header.IsLikely, header.Names.Length > 0 ? header.Names.Length : header.FirstRow?.Cells.Length ?? 0);

    private static string[] Numbers(string[] cells) =>
        [.. cells.SelectMany(cell => cell.Split(' ', StringSplitOptions.RemoveEmptyEntries))];

    private static LifetimeFileException NoHeader(Table table) =>
        new(
            $"{table.Name} has several values on a line and no header, so their meaning is unknown. Add a first line such as time,event. "
                + $"If it is one list with decimal commas, pass {table.Options.Spell(nameof(LifetimeFileOptions.DecimalMark), ',')}."
        );
}

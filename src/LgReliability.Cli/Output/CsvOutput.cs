using System.Buffers;
using System.Globalization;

namespace LgReliability.Cli;

/// <summary>Writes CSV in which text stays text: a cell that a spreadsheet would run as a formula gets an apostrophe in front.</summary>
internal sealed class CsvOutput(Stream stream) : IDisposable
{
    private readonly StreamWriter _writer = new(stream, bufferSize: 1 << 16, leaveOpen: true);
    private bool _startsRow = true;

    /// <summary>Writes records under the names of the first few, which must between them have every field.</summary>
    public static void Write(Stream stream, IEnumerable<Record> records, IEnumerable<Record>? patterns = null)
    {
        List<string> names = [];
        foreach (var pattern in patterns ?? records.Take(1))
        {
            // A new name goes before the next known one, so that one model's parameters follow another's.
            List<string> own = [];
            pattern.Flatten((name, _) => own.Add(name));
            for (int i = own.Count - 1, place = names.Count; i >= 0; i--)
            {
                if (names.IndexOf(own[i]) is var known and >= 0)
                    place = known;
                else
                    names.Insert(place, own[i]);
            }
        }

        using var csv = new CsvOutput(stream);
        var columns = names.Index().ToDictionary(name => name.Item, name => name.Index);
        csv.Row([.. names]);
        object?[] cells = new object?[names.Count];
        foreach (var record in records)
        {
            Array.Clear(cells);
            record.Flatten((name, value) => cells[columns[name]] = value);
            csv.Row(cells);
        }
    }

    public void Row(ReadOnlySpan<object?> cells)
    {
        foreach (object? cell in cells)
        {
            if (cell is double number)
                Number(number);
            else
                Text(cell is bool flag ? (flag ? "true" : "false") : Convert.ToString(cell, CultureInfo.InvariantCulture));
        }

        _writer.Write('\n');
        _startsRow = true;
    }

    public void Dispose() => _writer.Dispose();

    private void Number(double number)
    {
        Span<char> digits = stackalloc char[32];
        number.TryFormat(digits, out int length, provider: CultureInfo.InvariantCulture);
        Separate();
        _writer.Write(
            double.IsFinite(number) ? digits[..length]
            : double.IsNaN(number) ? ""
            : number > 0 ? "inf"
            : "-inf"
        );
    }

    private void Text(ReadOnlySpan<char> text)
    {
        Separate();
        bool isFormula =
            text is ['=' or '+' or '-' or '@' or '\t' or '\r', _, ..]
            && (Numerals.Parse(text, '.') ?? Numerals.Parse(text, ',')) is null;
        if (!isFormula && !text.ContainsAny(Special.NeedQuotes))
            _writer.Write(text);
        else
            _writer.Write($"\"{(isFormula ? "'" : "")}{text.ToString().Replace("\"", "\"\"", StringComparison.Ordinal)}\"");
    }

    private void Separate()
    {
        if (!_startsRow)
            _writer.Write(',');
        _startsRow = false;
    }

    private static class Special
    {
        // Semicolons and tabs too: a spreadsheet that splits at them would otherwise start a new cell there.
        public static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");
    }
}

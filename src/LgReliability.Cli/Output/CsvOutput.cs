using System.Buffers;
using System.Collections.Concurrent;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace LgReliability.Cli;

/// <summary>Writes CSV in which text stays text: a cell that a spreadsheet would run as a formula gets an apostrophe in front.</summary>
internal static class CsvOutput
{
    private const int RowsPerBatch = 256;

    private static readonly ConcurrentBag<ArrayBufferWriter<byte>> Spare = [];

    /// <summary>Each row must be an array of its own, since other threads format them.</summary>
    public static void Write(Stream stream, string[] columns, IEnumerable<object?[]> rows) => Write(stream, columns, rows, row => row);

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

        Dictionary<string, int> columns = [];
        names.ForEach(name => columns.Add(name, columns.Count));
        Write(stream, [.. names], records, record =>
        {
            object?[] cells = new object?[columns.Count];
            record.Flatten((name, value) => cells[columns[name]] = value);
            return cells;
        });
    }

    private static void Write<TRow>(Stream stream, string[] columns, IEnumerable<TRow> rows, Func<TRow, object?[]> cells)
    {
        var lines = rows.InBatches(RowsPerBatch).Select(cells).Each(Format);
        foreach (var bytes in lines.Prepend(Format([[.. columns]])))
        {
            stream.Write(bytes.WrittenSpan);
            bytes.ResetWrittenCount();
            Spare.Add(bytes);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static ArrayBufferWriter<byte> Format(IEnumerable<object?[]> rows)
    {
        var bytes = Spare.TryTake(out var spare) ? spare : new();
        foreach (object?[] row in rows)
        {
            for (int i = 0; i < row.Length; i++)
            {
                if (row[i] is double number && double.IsFinite(number))
                {
                    number.TryFormat(bytes.GetSpan(32), out int length, provider: CultureInfo.InvariantCulture);
                    bytes.Advance(length);
                }
                else if (row[i] is not (null or double.NaN))
                {
                    string text = Text(row[i]!);
                    bytes.Advance(Encoding.UTF8.GetBytes(text, bytes.GetSpan(3 * text.Length)));
                }

                bytes.GetSpan(1)[0] = (byte)(i + 1 < row.Length ? ',' : '\n');
                bytes.Advance(1);
            }
        }

        return bytes;
    }

    private static string Text(object cell) =>
        cell switch
        {
            string text => Guarded(text),
            bool flag => flag ? "true" : "false",
            double infinite => infinite > 0 ? "inf" : "-inf",
            _ => Guarded(Convert.ToString(cell, CultureInfo.InvariantCulture) ?? ""),
        };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static string Guarded(string text)
    {
        bool isFormula =
            text is ['=' or '+' or '-' or '@' or '\t' or '\r', _, ..] && (Numerals.Parse(text, '.') ?? Numerals.Parse(text, ',')) is null;

        // Semicolons and tabs too: a spreadsheet that splits at them would otherwise start a new cell there.
        bool needsQuotes = isFormula;
        foreach (char letter in text)
            needsQuotes |= letter is ',' or ';' or '\t' or '"' or '\r' or '\n';
        return needsQuotes ? $"\"{(isFormula ? "'" : "")}{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }
}

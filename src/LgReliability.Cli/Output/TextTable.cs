using System.Text;
using Spectre.Console;

namespace LgReliability.Cli;

/// <summary>Aligned columns of plain text. Spectre's tables would wrap to the window, and cost more start-up time than a whole fit.</summary>
/// <param name="headings">The headings; one that starts with &gt; aligns its column to the right.</param>
internal sealed class TextTable(params string[] headings)
{
    // One string a row, since a table can have millions of cells. No cell holds a tab once it is printable.
    private readonly List<string> _rows = [];
    private readonly int[] _widths = new int[headings.Length];

    /// <summary>Writes plain rows, with numbers to so many digits.</summary>
    public static void Write(TextWriter writer, string[] columns, IEnumerable<object?[]> rows, int digits)
    {
        string Text(object? cell) => cell is double number ? double.IsNaN(number) ? "" : Words.Number(number, digits) : $"{cell}";
        var table = new TextTable(Array.ConvertAll(columns, Words.Printable));
        foreach (string row in rows.InBatches(256).Select(row => Join(Array.ConvertAll(row, Text))))
            table.AddRow(row);
        table.WriteTo(writer);
    }

    public void Add(params string[] cells) => AddRow(Join(cells));

    /// <summary>Writes the table, without the columns that are empty on every row.</summary>
    public void WriteTo(TextWriter writer)
    {
        string[] titles = Array.ConvertAll(headings, heading => heading.TrimStart('>'));
        int[] widths = new int[titles.Length];
        for (int i = 0; i < widths.Length; i++)
            widths[i] = _widths[i] == 0 ? 0 : Math.Max(_widths[i], Width(titles[i]));

        var line = new StringBuilder();
        foreach (string row in _rows.Prepend(Join(titles)))
            writer.WriteLine(Align(row, widths, line));
    }

    private static string Join(string[] cells) => string.Join('\t', Array.ConvertAll(cells, Words.Printable));

    private static int Width(ReadOnlySpan<char> text) => text.ContainsAnyExceptInRange(' ', '\u02FF') ? WideWidth(text) : text.Length;

    private static int WideWidth(ReadOnlySpan<char> text) => text.ToString().GetCellWidth();

    private void AddRow(string row)
    {
        _rows.Add(row);
        int column = 0;
        foreach (var cell in row.AsSpan().Split('\t'))
        {
            _widths[column] = Math.Max(_widths[column], Width(row.AsSpan(cell)));
            column++;
        }
    }

    private string Align(string row, int[] widths, StringBuilder line)
    {
        int column = 0;
        line.Clear();
        foreach (var cell in row.AsSpan().Split('\t'))
        {
            int padding = widths[column] - Width(row.AsSpan(cell)),
                before = headings[column].StartsWith('>') ? padding : 0;
            if (widths[column++] > 0)
                line.Append(' ', before).Append(row.AsSpan(cell)).Append(' ', padding - before + 2);
        }

        return line.ToString().TrimEnd();
    }
}

using System.Text;
using Spectre.Console;

namespace LgReliability.Cli;

/// <summary>Aligned columns of plain text. Spectre's tables would wrap to the window, and cost more start-up time than a whole fit.</summary>
/// <param name="headings">The headings; one that starts with &gt; aligns its column to the right.</param>
internal sealed class TextTable(params string[] headings)
{
    private readonly List<string[]> _rows = [Array.ConvertAll(headings, heading => heading.TrimStart('>'))];

    public void Add(params string[] cells) => _rows.Add(Array.ConvertAll(cells, Words.Printable));

    /// <summary>Writes the table, without the columns that are empty on every row.</summary>
    public void WriteTo(TextWriter writer)
    {
        int[] widths = new int[headings.Length];
        for (int row = _rows.Count - 1; row >= 0; row--)
        {
            for (int i = 0; i < _rows[row].Length; i++)
                widths[i] = row == 0 && widths[i] == 0 ? 0 : Math.Max(widths[i], Width(_rows[row][i]));
        }

        var line = new StringBuilder();
        foreach (string[] row in _rows)
        {
            for (int i = 0; i < row.Length; i++)
            {
                int padding = widths[i] - Width(row[i]),
                    before = headings[i].StartsWith('>') ? padding : 0;
                if (widths[i] > 0)
                    line.Append(' ', before).Append(row[i]).Append(' ', padding - before + 2);
            }

            writer.WriteLine(line.ToString().TrimEnd());
            line.Clear();
        }
    }

    private static int Width(string text) => text.AsSpan().ContainsAnyExceptInRange(' ', '\u02FF') ? WideWidth(text) : text.Length;

    private static int WideWidth(string text) => text.GetCellWidth();
}

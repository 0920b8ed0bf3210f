using System.Text;
using System.Text.Json;

namespace LgReliability.Reports.Pages;

/// <summary>The sortable table of all groups, which report.js draws from JSON.</summary>
/// <param name="Note">What the columns mean.</param>
/// <param name="Columns">Those after the group's name.</param>
/// <param name="SortedBy">The heading of the column that it is first sorted by, the greatest on top.</param>
/// <param name="Cells">A group's cells: text, counts, numbers or null.</param>
internal sealed record Overview(string Note, Column[] Columns, string SortedBy, Func<int, object?[]> Cells)
{
    /// <summary>A row is the name, the cells, and the id of its plots. The writer escapes whatever could end a script element.</summary>
    public Html ToJson(IEnumerable<object?[]> rows)
    {
        using var buffer = new MemoryStream();
        using (var json = new Utf8JsonWriter(buffer))
        {
            json.WriteStartObject();
            json.WriteString("sortedBy", SortedBy);
            json.WriteStartArray("columns");
            foreach (var column in Columns.Prepend(new("Group", IsText: true)))
                Write(json, [column.Heading, column.Classes]);
            json.WriteEndArray();
            json.WriteStartArray("groups");
            foreach (object?[] row in rows)
                Write(json, row);
            json.WriteEndArray();
            json.WriteEndObject();
        }

        return Html.Trusted(Encoding.UTF8.GetString(buffer.ToArray()));
    }

    private static void Write(Utf8JsonWriter json, object?[] cells)
    {
        json.WriteStartArray();
        foreach (object? cell in cells)
        {
            if (cell is string text)
                json.WriteStringValue(Words.Printable(text));
            else if (cell is long count)
                json.WriteNumberValue(count);
            else
                json.WriteRawValue(cell is double number && double.IsFinite(number) ? Words.Number(number) : "null");
        }

        json.WriteEndArray();
    }
}

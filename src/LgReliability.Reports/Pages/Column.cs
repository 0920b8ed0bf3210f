namespace LgReliability.Reports.Pages;

/// <summary>A column of a table. A minor one is left out on a phone.</summary>
internal readonly record struct Column(string Heading, bool IsText = false, bool IsMinor = false)
{
    public string Classes => $"{(IsText ? "text" : "")} {(IsMinor ? "minor" : "")}".Trim();

    public static Html Table(Column[] columns, IEnumerable<string[]> rows)
    {
        Html Row(string[] cells) =>
            $"<tr>{Html.Each(columns.Zip(cells), cell => $"<td class=\"{cell.First.Classes}\">{cell.Second}</td>")}</tr>";
        Html headings = Html.Each(columns, column => $"<th class=\"{column.Classes}\">{column.Heading}</th>");
        return $"<div class=\"scroll\"><table><thead><tr>{headings}</tr></thead><tbody>{Html.Each(rows, Row)}</tbody></table></div>";
    }
}

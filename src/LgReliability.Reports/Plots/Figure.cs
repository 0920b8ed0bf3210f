namespace LgReliability.Reports.Plots;

/// <summary>A chart with the words that it needs.</summary>
/// <param name="Name">What a host asks for it by.</param>
/// <param name="Title">Its heading.</param>
/// <param name="Chart">The picture.</param>
/// <param name="Caption">What its marks mean, beyond what the chart's key says.</param>
internal sealed record Figure(string Name, string Title, Chart Chart, string Caption)
{
    private const int TitleHeight = 26;
    private const int LineHeight = 17;

    /// <summary>As many letters as fit the chart's width in the usual sans-serif fonts.</summary>
    private const int LineLength = 66;

    /// <summary>For the page, where the words flow with its width.</summary>
    public Html ToHtml(string sectionId) =>
        $"""
            <figure><h4>{Title}</h4><svg viewBox="0 0 {Chart.Width} {Chart.Height}"
            role="img" aria-label="{Title}">{Picture(sectionId)}</svg>
            <figcaption>{Html.Each(Chart.Key, entry => $"<span>{Swatch(entry.Pen)}{entry.Label}</span> ")}
            <p>{Caption}</p></figcaption></figure>
            """;

    /// <summary>A document of its own, with the words inside the picture.</summary>
    public string ToSvg(string sectionId)
    {
        Html[] lines =
        [
            .. Chart.Key.Select(Html (entry) => $"{Stroke(entry.Pen)}<text x=\"26\" y=\"9\">{entry.Label}</text>"),
            .. Wrap(Caption).Select(Html (line) => $"<text y=\"9\">{line}</text>"),
        ];
        int top = TitleHeight + Chart.Height + 4,
            height = top + LineHeight * lines.Length + 4;
        Html words = Html.Each(lines.Index(), line => $"<g transform=\"translate(10 {top + LineHeight * line.Index})\">{line.Item}</g>");
        Html svg = $"""
            <svg xmlns="http://www.w3.org/2000/svg" width="{Chart.Width}" height="{height}" viewBox="0 0 {Chart.Width} {height}" role="img"
            font-family="sans-serif"><title>{Title}</title><rect width="100%" height="100%" fill="#fff"/>
            <text x="10" y="20" font-size="15" font-weight="bold" fill="#22272e">{Title}</text>
            <g transform="translate(0 {TitleHeight})">{Picture(sectionId)}</g><g font-size="11.5" fill="#5a6573">{words}</g></svg>
            """;
        return svg.ToString();
    }

    private static Html Swatch(Pen pen) => $"<svg viewBox=\"0 0 20 10\" aria-hidden=\"true\">{Stroke(pen)}</svg>";

    private static Html Stroke(Pen pen) =>
        $"""
            <path d="M0 5h20" stroke="{pen.Color}" stroke-width="{Words.Number(Math.Max(pen.Thickness, 2))}"
            stroke-dasharray="{(pen.IsDashed ? "5 2.5" : "none")}"/>
            """;

    private static List<string> Wrap(string text)
    {
        List<string> lines = [];
        foreach (string word in text.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            if (lines.Count > 0 && lines[^1].Length + word.Length < LineLength)
                lines[^1] += $" {word}";
            else
                lines.Add(word);
        }

        return lines;
    }

    private Html Picture(string sectionId) => Chart.Draw($"{sectionId}-{Name}");
}

using System.Text;

namespace LgReliability.Cli;

/// <summary>The report: one page that needs nothing else. Every group is in the overview; plots are for the fleet and its largest groups.</summary>
internal sealed class ReportPage(string source, Fleet fleet, FleetFit fits, double level, Terminal terminal)
{
    private const int MostPlottedGroups = 16;

    public void WriteTo(Stream stream)
    {
        var all = fleet.Pooled;
        string groups = fleet.Count > 1 ? $" in {Words.Count(fleet.Count, "group")}" : "";
        Html page = $"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
            <title>Lifetimes of {source}</title>
            <style>{Resource("report.css")}</style>
            </head>
            <body>
            <h1>Lifetimes of {source}</h1>
            <p class="quiet">{Words.Count(all.UnitCount, "unit")}{groups}, with {Words.Count(
                all.FailureCount,
                "failure"
            )}. Ages are in the unit of the file.</p>
            {(fleet.Count > 1 ? ManyGroups() : Section(fits.Groups[0], all, "all"))}
            </body>
            </html>

            """;
        stream.Write(Encoding.UTF8.GetBytes(page.ToString()));
    }

    private static Html Resource(string name)
    {
        using var reader = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream(name)!);
        return Html.Trusted(reader.ReadToEnd());
    }

    private static Html Finding(IEnumerable<string> sentences, IEnumerable<string> warnings) =>
        $"<div class=\"finding\">{Html.Each(sentences, sentence => $"<p>{sentence}</p>")}{Html.Each(warnings, warning => $"<p class=\"warning\">{warning}</p>")}</div>";

    /// <summary>A line may break between parameters, but not inside a number.</summary>
    private static Html Estimates(LifetimeFit fit) =>
        Html.Each(
            FitTable.Estimates(fit).Index(),
            part => $"<span>{part.Item}{(part.Index < fit.Model.Parameters.Count - 1 ? "," : "")}</span> "
        );

    private static Html Ranking(GroupFit group)
    {
        Html Row(LifetimeFit fit)
        {
            if (!fit.HasEstimate)
                return $"<tr><th>{fit.Model.Title}</th><td colspan=\"5\" class=\"text quiet\">{Words.Spelled(fit.Status)}: {fit.Message}</td></tr>";
            string weight = Words.Fixed(100 * group.AkaikeWeight(fit.Model.Name), 0);
            string edge = fit.Status == FitStatus.Boundary ? " (boundary)" : "";
            return $"""
                <tr><th>{fit.Model.Title}</th><td>{weight}%</td><td>{Words.Fixed(fit.Aic, 1)}</td><td>{Words.Fixed(fit.Bic, 1)}</td>
                <td>{Words.Fixed(-2 * fit.LogLikelihood, 1)}</td><td class="text">{Estimates(fit)}{edge}</td></tr>
                """;
        }

        return $"""
            <div class="scroll"><table class="ranking"><thead><tr><th>Model</th><th>Akaike weight</th><th>AIC</th><th>BIC</th><th>−2 ln L</th><th class="text">Estimate ± standard error</th></tr></thead>
            <tbody>{Html.Each(group.Fits, Row)}</tbody></table></div>
            """;
    }

    private Html ManyGroups()
    {
        int[] plotted =
        [
            .. Enumerable
                .Range(0, fleet.Count)
                .Where(i => fits.Groups[i].Best is not null)
                .OrderByDescending(i => fits.Groups[i].Fits[0].FailureCount)
                .Take(MostPlottedGroups),
        ];
        var together = Findings
            .OfGroup(fits.Pooled, fleet.Pooled, fits.Criterion)
            .Select((sentence, i) => i == 0 ? $"All groups together: {sentence}" : sentence);
        Html Folded(int i)
        {
            terminal.Advance("drawing", (double)Array.IndexOf(plotted, i) / plotted.Length);
            var group = fits.Groups[i];
            return $"""
                <details id="g{i}"><summary>{group.Name} <span class="quiet">{Words.Count(
                    group.Best!.FailureCount,
                    "failure"
                )} in {Words.Count(group.Best.UnitCount, "unit")}</span></summary>
                {Section(group, fleet[i].Sample, $"g{i}")}</details>
                """;
        }

        return $"""
            {Finding(
                Findings.OfFleet(fits).Concat(together),
                Findings.FleetWarnings(fits).Concat(Findings.Warnings(fits.Pooled, fleet.Pooled))
            )}
            <h2>All groups together</h2>
            {Evidence(fits.Pooled, fleet.Pooled, "all")}
            <h2>Groups</h2>
            <noscript><p>The overview needs JavaScript.</p></noscript>
            <p><input id="filter" type="search" placeholder="Find a group" aria-label="Find a group"></p>
            <p class="quiet">Choose a heading to sort. B10 is the age by which a tenth have failed.</p>
            <div class="scroll"><table id="overview"><thead></thead><tbody></tbody></table></div>
            <p><span id="shown" class="quiet"></span> <button id="more" type="button">Show more</button></p>
            <h2>{(
                plotted.Length < fits.Groups.Count(group => group.Best is not null)
                    ? $"The {plotted.Length} groups with the most failures"
                    : "Each group"
            )}</h2>
            {Html.Each(plotted, Folded)}
            <script id="groups" type="application/json">{OverviewData.Of(fits, level, plotted)}</script>
            <script>{Resource("report.js")}</script>
            """;
    }

    private Html Section(GroupFit group, LifetimeSample sample, string id) =>
        $"{Finding(Findings.OfGroup(group, sample, fits.Criterion), Findings.Warnings(group, sample))}{Evidence(group, sample, id)}";

    private Html Evidence(GroupFit group, LifetimeSample sample, string id)
    {
        if (group.Best is not { Distribution: { } life } best)
            return Ranking(group);
        var charts = new GroupCharts(group, sample, level);
        Html BLife(double share) =>
            $"""
                <div><dt>{FitQuestions.BLife(share)} life: {Words.Percent(share)} failed</dt>
                <dd><b>{Words.Number(life.Quantile(share))}</b> <span class="quiet">{(
                    charts.HasIntervals && best.QuantileInterval(share, level) is var range ? $"{Words.Range(range.Lower, range.Upper)} ({Words.Percent(level)})" : ""
                )}</span></dd></div>
                """;
        return $"{Ranking(group)}<dl class=\"lives\">{Html.Each([0.01, 0.1, 0.5], BLife)}</dl>{charts.Render(id)}";
    }
}

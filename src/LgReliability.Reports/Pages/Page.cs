using System.Runtime.ExceptionServices;

namespace LgReliability.Reports.Pages;

/// <summary>Lays out one page that needs nothing else: the fleet's section, an overview of every group, and the plotted groups.</summary>
internal sealed class Page(ITopic topic, ReportOptions options, CancellationToken cancellationToken)
{
    public static string IdOf(int? group) => group is null ? "all" : $"g{group}";

    /// <param name="main">The section on top.</param>
    /// <param name="group">The group that it is about, or null for the fleet.</param>
    /// <param name="plotted">The groups that get a section of their own.</param>
    public Html Render(Section main, int? group, int[] plotted)
    {
        Advance(0);
        string?[] subjects = [group is { } index ? topic.GroupNames[index] : null, options.Source];
        string subject = string.Join(" in ", subjects.OfType<string>()),
            title = subject.Length > 0 ? $"{topic.Title} of {subject}" : topic.Title;
        Html groups = group is null && topic.Overview is { } overview ? Groups(overview, plotted) : Html.Empty;
        Html page = $"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
            <title>{title}</title>
            <style>{Resource("report.css")}</style>
            </head>
            <body>
            <h1>{title}</h1>
            <p class="quiet">{main.Scope}</p>
            {Body(main, IdOf(group))}
            {groups}
            </body>
            </html>

            """;
        Advance(1);
        return page;
    }

    private static Html Resource(string name)
    {
        using var reader = new StreamReader(typeof(Page).Assembly.GetManifestResourceStream(name)!);
        return Html.Trusted(reader.ReadToEnd());
    }

    public static Html Body(Section section, string id)
    {
        Html findings = Html.Each(section.Findings, finding => $"<p>{finding}</p>"),
            cautions = Html.Each(section.Cautions, caution => $"<p class=\"warning\">{caution}</p>");
        return $"""
            <div class="finding">{findings}{cautions}</div>
            {section.Tables()}
            <div class="plots">{Html.Each(section.Figures, figure => figure.ToHtml(id))}</div>
            """;
    }

    private Html Groups(Overview overview, int[] plotted)
    {
        int count = topic.GroupNames.Count;
        Html Folded((int Index, int Group) place)
        {
            Advance(0.5 + 0.5 * place.Index / plotted.Length);
            var (section, id) = (topic.OfGroup(place.Group), IdOf(place.Group));
            return $"""
                <details id="{id}"><summary>{topic.GroupNames[place.Group]} <span class="quiet">{section.Scope}</span></summary>
                {Body(section, id)}</details>
                """;
        }

        string heading =
            plotted.Length == count ? "Each group"
            : options.PlottedGroups is not null ? "Chosen groups"
            : $"The {Words.Count(plotted.Length, "group")} with the most failures";
        Html rows = overview.ToJson(Rows(overview, plotted));
        return $"""
            <h2>Groups</h2>
            <noscript><p>The overview needs JavaScript.</p></noscript>
            <p><input id="filter" type="search" placeholder="Find a group" aria-label="Find a group"></p>
            <p class="quiet">Choose a heading to sort. {overview.Note}</p>
            <div class="scroll"><table id="overview"><thead></thead><tbody></tbody></table></div>
            <p><span id="shown" class="quiet"></span> <button id="more" type="button">Show more</button></p>
            {Html.If(plotted.Length > 0, $"<h2>{heading}</h2>")}
            {Html.Each(plotted.Index(), Folded)}
            <script id="groups" type="application/json">{rows}</script>
            <script>{Resource("report.js")}</script>
            """;
    }

    /// <summary>On all cores: with thousands of groups, their tests and intervals are most of the page's cost.</summary>
    private object?[][] Rows(Overview overview, int[] plotted)
    {
        object?[][] rows = new object?[topic.GroupNames.Count][];
        int done = 0;
        try
        {
            Parallel.For(0, rows.Length, new() { MaxDegreeOfParallelism = Environment.ProcessorCount }, group =>
            {
                Advance(0.5 * Interlocked.Increment(ref done) / rows.Length);
                string[] link = plotted.Contains(group) ? [IdOf(group)] : [];
                rows[group] = [topic.GroupNames[group], .. overview.Cells(group), .. link];
            });
        }
        catch (AggregateException failure)
        {
            ExceptionDispatchInfo.Throw(failure.InnerExceptions[0]);
        }

        return rows;
    }

    private void Advance(double share)
    {
        cancellationToken.ThrowIfCancellationRequested();
        options.Progress?.Report(share);
    }
}

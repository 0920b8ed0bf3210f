using LgReliability.Reports.Pages;

namespace LgReliability.Reports.Backtests;

/// <summary>The report on a backtest.</summary>
internal sealed class BacktestTopic(FleetBacktest backtest) : ITopic
{
    private const int FewCases = 20;

    private readonly ILookup<string?, BacktestCase> _byGroup = backtest.Cases.ToLookup(one => one.Group);
    private readonly string[] _models = [.. backtest.Summary.Select(summary => summary.Model)];

    public string Title => "Backtest";

    public IReadOnlyList<string> GroupNames { get; } = [.. backtest.Cases.Select(one => one.Group).OfType<string>().Distinct()];

    public Overview? Overview =>
        GroupNames.Count > 0 && _byGroup.Contains(null)
            ? new(
                "Under each model stands the percentage of the group's cuts at which its interval held.",
                [new("Cuts", IsMinor: true), new("Most failures"), .. _models.Select((model, i) => new Column(model, IsMinor: i > 1))],
                SortedBy: "Most failures",
                Cells
            )
            : null;

    public static string CutOf(BacktestCase one) => one.CutDate is { } date ? Ages.Date(date) : Words.Number(one.Cut);

    public double? Failures(int group) => CasesOf(group).Max(one => one.Actual);

    public Section OfGroup(int group) => Of(CasesOf(group), CasesOf(group));

    public Section OfFleet()
    {
        if (backtest.Cases.Count == 0)
            return new("", ["No forecast could be tested on these records."], backtest.Notes, () => Html.Empty, []);
        var all = Of(backtest.Cases, _byGroup.Contains(null) ? [.. _byGroup[null]] : backtest.Cases);
        string groups = Overview is null ? "" : $", for the total and {Words.Count(GroupNames.Count, "group")}";
        Html notes = Html.Each(backtest.Notes, note => $"<p class=\"quiet\">{note}</p>");
        return all with
        {
            Scope = $"Forecasts from what was known at {all.Scope}{groups}, against what then happened. {Ages.UnitNote(backtest.Unit)}",
            Tables = () => $"{all.Tables()}{Html.If(backtest.Notes.Count > 0, $"<details><summary>Left out</summary>{notes}</details>")}",
        };
    }

    private static int CutCount(IEnumerable<BacktestCase> cases) => cases.DistinctBy(one => one.Cut).Count();

    private static string Held(BacktestSummary summary) =>
        $"{Words.Number(Math.Round(summary.Coverage * summary.Cases))} of {Words.Count(summary.Cases, "case")}";

    private static IEnumerable<string> Cautions(IReadOnlyList<BacktestCase> cases, IReadOnlyList<BacktestSummary> summaries)
    {
        yield return summaries.Max(summary => summary.Cases) < FewCases
            ? "So few cases can show that a model fails, but not that it holds."
            : "The cases share units and overlap in time, so they are less evidence than their number suggests.";
        if (summaries.DistinctBy(summary => summary.Cases).Count() > 1)
            yield return "Some models gave no forecast at some cuts, so their figures are not from the same cases.";
        if (cases.Count(one => one.Actual < 1 && one.Lower == 0) * 2 > cases.Count)
            yield return "In most cases nothing failed, and there almost any interval holds.";
    }

    private static Html Summary(IReadOnlyList<BacktestSummary> summaries) =>
        Column.Table(
            [new("Model", IsText: true), new("Cases"), new("Held"), new("Error"), new("Bias")],
            summaries.Select(one => new[]
            {
                one.Model,
                Words.Number(one.Cases),
                $"{Words.Fixed(100 * one.Coverage, 0)}%",
                Words.Fixed(one.Error, 2),
                Words.Fixed(one.Bias, 2),
            })
        );

    private static Html Table(IEnumerable<BacktestCase> cases) =>
        Column.Table(
            [
                new("Cut", IsText: true),
                new("Horizon", IsMinor: true),
                new("In service", IsMinor: true),
                new("Model", IsText: true),
                new("Forecast", IsMinor: true),
                new("Interval"),
                new("Came"),
                new("Held", IsMinor: true),
            ],
            cases.Select(one => new[]
            {
                CutOf(one),
                Words.Number(one.Horizon),
                Words.Number(one.Running),
                one.Model,
                Words.Number(one.Expected, 3),
                Words.Range(one.Lower, one.Upper),
                Words.Number(one.Actual, 3),
                one.Held ? "yes" : "no",
            })
        );

    private BacktestCase[] CasesOf(int group) => [.. _byGroup[GroupNames[group]]];

    private object?[] Cells(int group)
    {
        var coverage = BacktestSummary.Of(CasesOf(group)).ToDictionary(one => one.Model, object? (one) => Math.Round(100 * one.Coverage));
        return [(long)CutCount(CasesOf(group)), Math.Round(Failures(group)!.Value),
            .. _models.Select(model => coverage.GetValueOrDefault(model))];
    }

    /// <param name="cases">All that are summed up.</param>
    /// <param name="listed">Those of one group, or the totals.</param>
    private Section Of(IReadOnlyList<BacktestCase> cases, IReadOnlyList<BacktestCase> listed)
    {
        BacktestSummary[] summaries = [.. BacktestSummary.Of(cases).OrderBy(summary => Array.IndexOf(_models, summary.Model))];
        bool hasGroups = listed.Count < cases.Count;
        var plots = new BacktestPlots(_models, backtest.Level);
        return new(
            Words.Count(CutCount(cases), "cut"),
            [.. summaries.Select(summary => Verdict(summary, hasGroups ? listed : []))],
            [.. Cautions(cases, summaries)],
            () =>
                $"""
                    {Summary(summaries)}
                    <p class="quiet">A miss is ln((1 + forecast) / (1 + outcome)). Bias is its mean, and error its mean size.</p>
                    <details><summary>{(hasGroups ? "The total at each cut" : "Each cut")}</summary>{Table(listed)}</details>
                    """,
            plots.Of(listed, hasGroups ? cases : [])
        );
    }

    private string Verdict(BacktestSummary summary, IEnumerable<BacktestCase> totals)
    {
        string total = BacktestSummary.Of(totals.Where(one => one.Model == summary.Model)) is [var own]
                ? $", and for the total in {Held(own)}"
                : "",
            lean = Math.Abs(summary.Bias) > Math.Max(0.1, summary.Error / 2) ? $", mostly too {(summary.Bias > 0 ? "high" : "low")}" : "";
        return $"With {summary.Model}, the {Words.Percent(backtest.Level)} interval held in {Held(summary)}{total}. "
            + $"Its forecasts were typically off by a factor of {Words.Fixed(Math.Exp(summary.Error), 2)}{lean}.";
    }
}

using LgReliability.Reports.Fits;
using LgReliability.Reports.Pages;

namespace LgReliability.Reports.Repairs;

/// <summary>The report on repairable systems.</summary>
internal sealed class RepairTopic(RepairAnalysis analysis) : ITopic
{
    private readonly RepairPlots _plots = new(analysis);

    public string Title => "Repairs";

    public IReadOnlyList<string> GroupNames { get; } = [.. analysis.Groups.Select(group => group.Name).OfType<string>()];

    public Overview? Overview =>
        analysis.Groups.Count == 1
            ? null
            : new(
                "The trend is by Laplace's test at 5%." + (analysis.Forecast is null ? "" : $" Lower and upper bound the {Interval}."),
                [
                    new("Systems", IsMinor: true),
                    new("Repairs"),
                    new("Trend", IsText: true),
                    new("Best model", IsText: true, IsMinor: true),
                    .. analysis.Forecast is null ? [] : (Column[])[new("Expected"), new("Lower"), new("Upper")],
                ],
                SortedBy: "Repairs",
                Cells
            );

    private string Interval => $"{Words.Percent(analysis.Level)} interval";

    private TimeUnit? Unit => analysis.Rates.Unit;

    public double? Failures(int group) => analysis.Groups[group].RepairCount is > 0 and var repairs ? repairs : null;

    public Section OfGroup(int group)
    {
        var (own, fits) = (analysis.Groups[group], analysis.Rates.Groups[group]);
        return new(
            Scope([own]),
            [own.Finding, .. Expectation(own.Forecast), .. Findings(own, fits)],
            own.Warnings,
            () =>
                $"{(fits.Best is { Parameters.Count: > 0 } ? FitTables.Ranking(fits) : Html.Empty)}{Systems(own, fits.Best?.Distribution)}",
            _plots.OfGroup(own, fits.Best)
        );
    }

    public Section OfFleet()
    {
        var groups = analysis.Groups;
        if (groups.Count == 1)
            return OfGroup(0) with { Scope = $"{Scope(groups)}. {Ages.UnitNote(Unit)}" };

        string Count(RepairTrend trend) => Words.Number(groups.Count(group => group.Trend == trend), 9);
        string trends =
            $"Of {Words.Count(groups.Count, "group")}, {Count(RepairTrend.GettingWorse)} get worse with age and "
                + $"{Count(RepairTrend.GettingBetter)} "
            + $"better; {Count(RepairTrend.NoEvidence)} show no evidence of either.";
        List<string> cautions = groups.Count >= 10 ? ["Where no rate changes, chance alone gives one group in twenty a trend."] : [];
        if (groups.Count(group => group.Warnings.Count > 0) is > 0 and var warned)
            cautions.Add($"There are cautions for {Words.Count(warned, "group")}, which stand with each one's plots.");
        return new(
            $"{Scope(groups)}, in {Words.Count(groups.Count, "group")}. {Ages.UnitNote(Unit)}",
            [trends, .. Expectation(analysis.Forecast)],
            cautions,
            () => Html.Empty,
            _plots.OfFleet()
        );
    }

    private static string Scope(IReadOnlyList<RepairGroup> groups) =>
        $"{Words.Count(groups.Sum(group => group.RepairCount), "repair")} of "
            + $"{Words.Count(groups.Sum(group => group.Systems.Count), "system")}";

    private static Html Systems(RepairGroup group, LifetimeDistribution? rate)
    {
        var shown = RepairPlots.Shown(group);
        Html table = Column.Table(
            [
                new("Rank"),
                new("System", IsText: true),
                new("Watched at ages"),
                new("Repairs"),
                new("By the fit"),
                new("Last repair", IsMinor: true),
            ],
            shown.Select(
                (system, i) =>
                    new[]
                    {
                        Words.Number(i + 1),
                        system.Name + (system.IsRetired ? " (retired)" : ""),
                        Words.Range(system.Entry, system.End),
                        Words.Number(system.RepairCount, 9),
                        rate is null ? "" : Words.Number(rate.CumulativeHazard(system.End) - rate.CumulativeHazard(system.Entry), 3),
                        system.Repairs is [.., var last] ? Words.Number(last.Age) : "",
                    }
            )
        );
        string heading =
            shown.Length < group.Systems.Count ? $"The {Words.Count(shown.Length, "system")} with the most repairs" : "Each system";
        return $"<details><summary>{heading}</summary>{table}</details>";
    }

    private IEnumerable<string> Expectation(FailureForecast? forecast)
    {
        if (forecast is { Running: 0 })
            yield return "No system is in service, so no repair is expected.";
        else if (forecast is { } some)
            yield return $"Expect {Words.Number(some.Expected, 3)} repairs of {Words.Count(some.Running, "system")} in service within "
                + $"{Ages.Length(analysis.Horizon!.Value, Unit)} ({Interval}: {Words.Range(some.Lower, some.Upper)}).";
    }

    private IEnumerable<string> Findings(RepairGroup group, GroupFit fits)
    {
        string Band(double? lower, double? upper) => lower is null ? "" : $" ({Interval}: {Words.Range(lower.Value, upper!.Value)})";

        // The last steps rest on the few oldest systems, so the sentence takes an age that half have reached.
        if (group.Steps.LastOrDefault(step => 2 * step.AtRisk >= group.Systems.Count) is { Repairs: > 0 } step)
        {
            string cost = step.MeanCost is { } mean ? $", at a cost of {Words.Number(mean)}{Band(step.CostLower, step.CostUpper)}" : "";
            yield return $"By age {Words.Number(step.Time)}, {(group.Systems.Count == 1 ? "it has had" : "the average system has had")} "
                + $"{Words.Number(step.MeanCount, 3)} repairs{Band(step.Lower, step.Upper)}{cost}.";
        }

        if (fits.Best is { Distribution: { } rate } best && group.Systems.Max(system => system.End) is var oldest)
            yield return $"{best.Model.Title} {(fits.Fits.Count > 1 ? "ranks first as" : "is")} the rate of repairs. "
                + $"At the greatest age, {Words.Number(oldest)}, its mean time between repairs is "
                + $"{Ages.Length(1 / rate.Hazard(oldest), Unit, digits: 3)}.";
    }

    private object?[] Cells(int index)
    {
        var group = analysis.Groups[index];
        object?[] forecast = group.Forecast is { } some ? [some.Expected, some.Lower, some.Upper] : [];
        string trend = Words.Spelled(group.Trend).Replace('-', ' ');
        return [(long)group.Systems.Count, group.RepairCount, trend, analysis.Rates.Groups[index].Best?.Model.Name, .. forecast];
    }
}

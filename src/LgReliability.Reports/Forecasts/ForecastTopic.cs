using LgReliability.Reports.Pages;

namespace LgReliability.Reports.Forecasts;

/// <summary>The report on a forecast.</summary>
internal sealed class ForecastTopic(FleetForecast forecast) : ITopic
{
    public string Title => "Forecast";

    public IReadOnlyList<string> GroupNames { get; } = [.. forecast.Groups.Select(group => group.Name).OfType<string>()];

    public Overview? Overview =>
        forecast.Groups.Count == 1
            ? null
            : new(
                $"Lower and upper bound the {Words.Percent(forecast.Level)} interval.",
                [
                    new("In service", IsMinor: true),
                    new("Model", IsText: true, IsMinor: true),
                    new("Expected"),
                    new("Lower"),
                    new("Upper"),
                    new("Note", IsText: true, IsMinor: true),
                ],
                SortedBy: "Expected",
                group => Cells(forecast.Groups[group])
            );

    public double? Failures(int group) => forecast.Groups[group].Failures is { Running: > 0 } failures ? failures.Expected : null;

    public Section OfGroup(int group) => Of(part => part.Groups[group].Schedule, [forecast.Groups[group]]);

    public Section OfFleet()
    {
        var total = Of(part => part.Schedule, forecast.Groups);
        string groups = forecast.Groups.Count > 1 ? $", in {Words.Count(forecast.Groups.Count, "group")}" : "";
        return total with { Scope = $"{total.Scope}{groups}. {Ages.UnitNote(forecast.Unit)}" };
    }

    private static bool IsRejected(GroupForecast group) => group.Failures.Running > 0 && Misfit.Fails(group.Fit);

    private static object?[] Cells(GroupForecast group)
    {
        string? note =
            IsRejected(group) ? "model does not fit"
            : group.Source == FitSource.Pooled ? "the fleet's fit"
            : group.ExpectedBeyondData > group.Failures.Expected / 2 ? "mostly beyond the oldest"
            : null;
        return [group.Failures.Running, group.Fit.Model.Name, group.Failures.Expected, group.Failures.Lower, group.Failures.Upper, note];
    }

    private static IEnumerable<string> Cautions(IReadOnlyList<GroupForecast> groups, double expected)
    {
        string Where(int count) => groups.Count > 1 ? $" in {Words.Count(count, "group")}" : "";
        string OfAuto(string advice) =>
            groups.Any(group => group.Fit.Regression is not null || group.Fit.Sample is { IsRightTruncated: true }) ? "" : advice;
        if (groups.Count(IsRejected) is > 0 and var rejected)
            yield return $"The model fails the lack-of-fit test{Where(rejected)}, so it can be far off.{OfAuto(" Auto assumes no shape.")}";
        else if (groups.Any(group => group.Fit.Modes.Values.Append(group.Fit).Any(fit => fit.Model.Parameters.Count > 0)))
            yield return "The interval takes the model as true. On real fleets that makes it too narrow"
                + $"{OfAuto("; auto allows for a wrong model")}.";
        if (groups[0].Fit.Modes.Count > 1)
            yield return "The modes are taken as independent. The data cannot test that.";
        if (BeyondData(groups, expected) is { } beyond)
            yield return beyond;
        if (groups.Any(group => group.ExpectedBeyondData is null))
            yield return "The fits were saved without their data, so they are not tested, and no age is marked as beyond them.";
        if (groups.Count(group => group is { Source: FitSource.Pooled, Failures.Running: > 0 }) is > 0 and var borrowed)
            yield return $"The fit to all groups together stands in{Where(borrowed)}, for want of an estimate.";
    }

    private static string? BeyondData(IReadOnlyList<GroupForecast> groups, double expected) =>
        Math.Round(100 * groups.Sum(group => group.ExpectedBeyondData ?? 0) / expected) is >= 1 and var percent
            ? $"{Words.Number(percent)}% of the expected failures lie at ages beyond the oldest unit"
                + (groups.Count > 1 ? " of their group." : ".")
            : null;

    private Section Of(Func<FleetForecast, IReadOnlyList<PeriodForecast>> scheduleOf, IReadOnlyList<GroupForecast> groups)
    {
        var (schedule, modes) = (scheduleOf(forecast), new ModeDemand(forecast, scheduleOf));
        var whole = schedule[^1].Cumulative;
        string scope = $"{Words.Count(whole.Running, "unit")} in service";
        return whole.Running == 0
            ? new(scope, ["No unit is in service, so none can fail."], [], () => Html.Empty, [])
            : new(
                scope,
                [.. Findings(schedule[^1], groups), .. modes.Findings()],
                [.. Cautions(groups, whole.Expected)],
                () => $"{modes.Table()}{Html.If(schedule.Count > 1, $"<details><summary>Period by period</summary>{Table(schedule)}</details>")}",
                ForecastPlots.Of(schedule, forecast, BeyondData(groups, whole.Expected)).Concat(modes.Figures())
            );
    }

    private IEnumerable<string> Findings(PeriodForecast last, IReadOnlyList<GroupForecast> groups)
    {
        var (whole, level) = (last.Cumulative, Words.Percent(forecast.Level));
        string within = Ages.Length(forecast.Horizon, forecast.Unit) + (last.EndDate is { } date ? $", by {Ages.Date(date)}" : ""),
            numbers = $"within {within} ({level} interval: {Words.Range(whole.Lower, whole.Upper)})";

        // A forecast that rests mostly on rejected models is only what they say.
        bool isDoubted = groups.Where(IsRejected).Sum(group => group.Failures.Expected) > whole.Expected / 2;
        string opening = isDoubted ? "A model that does not fit the data gives" : "Expect";
        yield return $"{opening} {Words.Number(whole.Expected, 3)} failures {numbers}.";
        if (forecast.Warranty is { } warranty)
            yield return $"Only failures before the age of {Ages.Length(warranty, forecast.Unit)} count.";
        if (forecast.Renew)
            yield return "Each failed unit is replaced by a new one, which can fail too.";
        if (!isDoubted)
            yield return $"A stock of {Words.Count(last.Stock, "spare")} covers them with a probability of {level}.";
        if (!isDoubted && groups.Count > 1 && groups.MaxBy(group => group.Failures.Expected) is { Failures.Expected: > 0 } most)
        {
            string share = Words.Number(100 * most.Failures.Expected / whole.Expected, 2);
            yield return $"The largest share is expected in {Words.Quote(most.Name!)}: {share}%.";
        }
    }

    private Html Table(IReadOnlyList<PeriodForecast> schedule) =>
        Column.Table(
            [
                new("Until", IsText: true),
                new("In the period", IsMinor: true),
                new($"{Words.Percent(forecast.Level)} interval", IsMinor: true),
                new("So far"),
                new($"{Words.Percent(forecast.Level)} interval"),
                new("Stock"),
            ],
            schedule.Select(period => new[]
            {
                period.EndDate is { } date ? Ages.Date(date) : Words.Number(period.End),
                Words.Number(period.Failures.Expected, 3),
                Words.Range(period.Failures.Lower, period.Failures.Upper),
                Words.Number(period.Cumulative.Expected, 3),
                Words.Range(period.Cumulative.Lower, period.Cumulative.Upper),
                Words.Number(period.Stock),
            })
        );
}

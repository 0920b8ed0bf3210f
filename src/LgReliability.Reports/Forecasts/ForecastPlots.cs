using LgReliability.Reports.Plots;

namespace LgReliability.Reports.Forecasts;

/// <summary>A schedule of failures to come, with its band.</summary>
internal static class ForecastPlots
{
    public static IEnumerable<Figure> Of(IReadOnlyList<PeriodForecast> schedule, FleetForecast forecast, string? beyondData)
    {
        string time = forecast.Unit is { } unit ? $"{Words.Spelled(unit)} from now" : "time from now",
            interval = $"{Words.Percent(forecast.Level)} interval";
        Chart Frame(string title, double top) =>
            new(Chart.Linear(time, 0, 1.02 * forecast.Horizon, labelRoom: 70), Chart.Counts(title, top));

        var chart = Frame("failures so far", schedule.Max(period => Math.Max(period.Cumulative.Upper, period.Cumulative.Expected)));
        if (schedule is [var only])
        {
            // One period says nothing of the way there, so no line leads to it.
            chart.Line([(only.End, only.Cumulative.Lower), (only.End, only.Cumulative.Upper)], Pen.Fitted);
            chart.Dots([(only.End, only.Cumulative.Expected)], Pen.Fitted, size: 4, "expected");
            string caption = $"The bar is the {interval}. Forecast several periods to get a band over time.";
            yield return new("forecast", "Failures to come", chart, caption);
            yield break;
        }

        chart.Band([(0, 0, 0), .. schedule.Select(period => (period.End, period.Cumulative.Lower, period.Cumulative.Upper))]);
        chart.Line([(0, 0), .. schedule.Select(period => (period.End, period.Cumulative.Expected))], Pen.Fitted, "expected");
        chart.Line([(0, 0), .. schedule.Select(period => (period.End, period.Stock))], Pen.OfModel(1), "stock that covers them");
        yield return new("forecast", "Failures to come", chart, $"Shaded: the {interval} at each time. {beyondData}");

        var steps = schedule
            .SelectMany((period, i) => new[] { i == 0 ? 0 : schedule[i - 1].End, period.End }.Select(end => (X: end, period.Failures)))
            .ToList();
        chart = Frame("failures in the period", steps.Max(step => Math.Max(step.Failures.Upper, step.Failures.Expected)));
        chart.Band([.. steps.Select(step => (step.X, step.Failures.Lower, step.Failures.Upper))]);
        chart.Line(steps.Select(step => (step.X, step.Failures.Expected)), Pen.Fitted, "expected");
        yield return new("periods", "Failures in each period", chart, $"Shaded: each period's own {interval}.");
    }
}

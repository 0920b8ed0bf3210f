using LgReliability.Reports.Pages;
using LgReliability.Reports.Plots;

namespace LgReliability.Reports.Forecasts;

/// <summary>A forecast's failures by mode, which tell what part to stock. It has nothing to say without modes.</summary>
internal sealed class ModeDemand(FleetForecast forecast, Func<FleetForecast, IReadOnlyList<PeriodForecast>> scheduleOf)
{
    private const int MostDrawn = 8;

    private readonly (string Name, IReadOnlyList<PeriodForecast> Schedule)[] _modes =
    [
        .. forecast
            .Modes.Select(mode => (Name: mode.Key, Schedule: scheduleOf(mode.Value)))
            .OrderByDescending(mode => mode.Schedule[^1].Cumulative.Expected),
    ];

    private double Total => scheduleOf(forecast)[^1].Cumulative.Expected;

    public IEnumerable<string> Findings() =>
        _modes.Length > 1 && Total > 0
            ?
            [
                $"The mode {Words.Quote(_modes[0].Name)} brings the most: "
                    + $"{Words.Number(100 * _modes[0].Schedule[^1].Cumulative.Expected / Total, 2)}%.",
            ]
            : [];

    public Html Table() =>
        _modes.Length == 0
            ? Html.Empty
            : Column.Table(
                [new("Mode", IsText: true), new("Expected"), new($"{Words.Percent(forecast.Level)} interval"), new("Stock")],
                from mode in _modes
                let last = mode.Schedule[^1]
                select new[]
                {
                    mode.Name,
                    Words.Number(last.Cumulative.Expected, 3),
                    Words.Range(last.Cumulative.Lower, last.Cumulative.Upper),
                    Words.Number(last.Stock),
                }
            );

    public IEnumerable<Figure> Figures()
    {
        if (_modes is not [(_, { Count: > 1 } most), ..] || !(Total > 0))
            yield break;
        var chart = new Chart(
            Chart.Linear("time from now", 0, 1.02 * forecast.Horizon, labelRoom: 70),
            Chart.Linear("failures so far", 0, 1.08 * most[^1].Cumulative.Expected)
        );
        foreach (var (place, (name, schedule)) in _modes.Take(MostDrawn).Index())
            chart.Line([(0, 0), .. schedule.Select(period => (period.End, period.Cumulative.Expected))], Pen.OfModel(place), name);
        yield return new("modes", "Expected failures by mode", chart, _modes.Length > MostDrawn ? $"The {MostDrawn} largest modes." : "");
    }
}

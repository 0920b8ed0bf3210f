using LgReliability.Reports.Plots;

namespace LgReliability.Reports.Backtests;

/// <summary>Forecasts against outcomes. Counts stand at ln(1 + n), on which a miss is measured.</summary>
internal sealed class BacktestPlots(string[] models, double level)
{
    private const int MostDots = 1500;

    /// <param name="series">The cases of one group, or the totals.</param>
    /// <param name="all">Every case, or none if the series is all there is.</param>
    public IEnumerable<Figure> Of(IReadOnlyList<BacktestCase> series, IReadOnlyList<BacktestCase> all)
    {
        yield return ByCut(series, all.Count > 0 ? "The total: forecast and outcome" : "Forecast and outcome");
        if (all.Count > 0)
            yield return Scatter(all);
    }

    private static double Scaled(double count) => Math.Log(1 + count);

    private static MarkedAxis Counts(string title, double least, double greatest, int mostMarks)
    {
        double[] digits = (1 + greatest) / (1 + least) < 8 ? [1, 1.2, 1.5, 2, 3, 4, 5, 7] : [1, 2, 5];
        var round = Enumerable.Range(0, 16).SelectMany(decade => digits.Select(digit => Math.Round(digit * Math.Pow(10, decade))));
        return new(title, Scaled(least) - 0.15, Scaled(greatest) + 0.15,
            [.. round.Prepend(0).Select(n => (Scaled(n), Chart.Label(n)))], mostMarks);
    }

    private Pen PenOf(string model) => Pen.OfModel(Array.IndexOf(models, model)) with { IsDashed = false, Thickness = 2 };

    private Figure ByCut(IReadOnlyList<BacktestCase> series, string title)
    {
        BacktestCase[] cuts = [.. series.DistinctBy(one => one.Cut)];
        bool isDated = cuts[0].CutDate is not null;
        (double, string)[] marks = [.. cuts.Select((one, i) => ((double)i, BacktestTopic.CutOf(one)))];
        var (least, greatest) = (series.Min(one => Math.Min(one.Lower, one.Actual)), series.Max(one => Math.Max(one.Upper, one.Actual)));
        var chart = new Chart(
            new MarkedAxis(isDated ? "date of the cut" : "age at the cut", -0.5, cuts.Length - 0.5, marks, mostMarks: isDated ? 4 : 7),
            Counts("failures within the horizon", least, greatest, mostMarks: 12)
        );
        foreach (var (place, cut) in cuts.Index())
            chart.Line([(place - 0.42, Scaled(cut.Actual)), (place + 0.42, Scaled(cut.Actual))], Pen.Observed,
                place == 0 ? "what came" : null);
        foreach (var own in series.GroupBy(one => one.Model))
        {
            double shift = 0.7 * ((Array.IndexOf(models, own.Key) + 0.5) / models.Length - 0.5);
            double Place(BacktestCase one) => Array.FindIndex(cuts, cut => cut.Cut == one.Cut) + shift;
            foreach (var one in own)
                chart.Line([(Place(one), Scaled(one.Lower)), (Place(one), Scaled(one.Upper))], PenOf(own.Key));
            chart.Dots(own.Select(one => (Place(one), Scaled(one.Expected))), PenOf(own.Key), size: 3.5, own.Key);
        }

        return new("cuts", title, chart, $"Dots: forecasts. A {Words.Percent(level)} interval held where it meets what came.");
    }

    private Figure Scatter(IReadOnlyList<BacktestCase> all)
    {
        double greatest = Math.Max(all.Max(one => Math.Max(one.Actual, one.Expected)), 1);
        int stride = (all.Count - 1) / MostDots + 1;
        var chart = new Chart(Counts("what came", 0, greatest, mostMarks: 8), Counts("forecast", 0, greatest, mostMarks: 12));
        chart.Line([(0, 0), (Scaled(greatest) + 1, Scaled(greatest) + 1)], Pen.Observed);
        foreach (var own in all.GroupBy(one => one.Model))
            chart.Dots(own.Where((_, i) => i % stride == 0).Select(one => (Scaled(one.Actual), Scaled(one.Expected))),
                PenOf(own.Key), 2.2, own.Key);
        string thinned = stride > 1 ? $" One case in {Words.Number(stride)} is shown." : "";
        return new("cases", "Every case", chart, $"Above the line, the forecast was too high.{thinned}");
    }
}

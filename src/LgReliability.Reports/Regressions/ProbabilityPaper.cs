using LgReliability.Reports.Fits;
using LgReliability.Reports.Plots;

namespace LgReliability.Reports.Regressions;

/// <summary>
/// Probability plots on the fitted model's own scales: a share's place is the logarithm of the age by which it fails at the mean
/// conditions.
/// Stress only stretches life, so there the lines of all levels are straight and parallel, whatever the model.
/// </summary>
internal static class ProbabilityPaper
{
    private const int MostLevels = 8;

    private static readonly double[] Percents = [1e-6, 1e-5, 1e-4, 0.001, 0.01, 0.1, 0.3, 1, 3, 10, 20, 30, 50, 70, 90, 99, 99.9];

    public static Figure ByLevel(StressEvidence evidence)
    {
        var regression = evidence.Regression;
        var shown = evidence.Levels.OrderByDescending(level => level.Sample.FailureCount).Take(MostLevels).ToHashSet();
        List<Series> series =
        [
            .. evidence
                .Levels.Where(shown.Contains)
                .Select(
                    (level, i) =>
                        new Series(
                            level.Name,
                            Pen.OfModel(i) with
                            {
                                IsDashed = false,
                                Thickness = 1.5,
                            },
                            regression.Speed([.. level.Conditions]),
                            level.Sample
                        )
                ),
        ];
        if (evidence.Use is { } use)
            series.Add(new("in use", new(Pen.Observed.Color, 2, IsDashed: true), regression.Speed(use), null));
        string caption =
            $"Dots: each level's data. Lines: the regression, on scales that make {evidence.Fit.Model.Title} straight. "
            + "Dots that are not parallel mean that the shape changes with stress."
            + (evidence.Levels.Count > MostLevels ? $" Only the {MostLevels} levels with the most failures are shown." : "");
        return new("probability", "Probability plot by level", Draw(evidence, series, "age"), caption);
    }

    public static Figure OfResiduals(StressEvidence evidence) =>
        new(
            "residual-probability",
            "Probability plot of the residuals",
            Draw(
                evidence,
                [new(evidence.Fit.Model.Title, Pen.Fitted, 1, evidence.Regression.GetResiduals())],
                "age at the mean conditions"
            ),
            "Dots: all units, each with its age carried to the mean conditions. Under a right model they follow the line."
        );

    private static Chart Draw(StressEvidence evidence, List<Series> all, string title)
    {
        var life = evidence.Regression.AtMean;
        double Place(double share) => Math.Log(life.Quantile(share));
        (double Age, double Y)[] DotsOf(Series series)
        {
            if (series.Sample is not { FailureCount: > 0 } sample)
                return [];
            double[] entries = sample.Entries.Times.ToArray();
            double first = sample.Entries.Counts.ToArray().Sum() == sample.UnitCount ? entries.Min() : 0;
            var observed = new ObservedCurves(SurvivalCurve.Estimate(sample, evidence.Level), first, life.Survival(first * series.Speed));
            return
            [
                .. observed
                    .OnWeibullScales()
                    .Select(dot => (dot.Age, Y: Place(-LogMath.ExpM1(-Math.Exp(dot.Y)))))
                    .Where(dot => double.IsFinite(dot.Y)),
            ];
        }

        var dots = all.ConvertAll(DotsOf);
        double[] heights = [.. dots.SelectMany(own => own).Select(dot => dot.Y).Append(Place(0.1)).Where(double.IsFinite).DefaultIfEmpty()];
        double margin = Math.Max(0.08 * (heights.Max() - heights.Min()), 0.05),
            low = heights.Min() - margin,
            high = heights.Max() + margin;

        // A line without dots is in view where a tenth have failed.
        var ages = dots.SelectMany((own, i) => own.Length > 0 ? own.Select(dot => dot.Age) : [1.5 * life.Quantile(0.1) / all[i].Speed]);
        var chart = new Chart(
            Scales.Logarithmic(title, ages, 7),
            new MarkedAxis(
                "percent failed",
                low,
                high,
                [.. Percents.Select(percent => (Place(percent / 100), Chart.Label(percent)))],
                mostMarks: 14
            )
        );
        foreach (var (series, own) in all.Zip(dots))
        {
            chart.Line([(low - Math.Log(series.Speed), low), (high - Math.Log(series.Speed), high)], series.Pen, series.Name);
            chart.Dots(own.Select(dot => (Math.Log(dot.Age), dot.Y)), all.Count == 1 ? Pen.Observed : series.Pen);
        }

        return chart;
    }

    private sealed record Series(string Name, Pen Pen, double Speed, LifetimeSample? Sample);
}

using LgReliability.Reports.Plots;

namespace LgReliability.Reports.Regressions;

/// <summary>The units of one regression against its lines: by each covariate, and as residuals.</summary>
internal sealed class StressPlots
{
    private const int MostCovariates = 4;
    private const int MostCategoryLevels = 12;
    private const int MostDots = 300;
    private const string Dots = "Dark dots: failures. Grey: units still running.";

    private static readonly Pen Running = new("#9aa7b5", 3);
    private static readonly Pen InUse = new("#c8681a", 3);
    private static readonly (double Share, Pen Pen)[] Lines =
    [
        (0.1, Pen.Fitted),
        (0.5, new(Pen.Fitted.Color, 1.2, IsDashed: true)),
        (0.9, new("#8fb1da", 1.2, IsDashed: true)),
    ];

    private readonly StressEvidence _evidence;
    private readonly LifeRegression _regression;
    private readonly Unit[] _units;

    private StressPlots(StressEvidence evidence) =>
        (_evidence, _regression, _units) = (evidence, evidence.Regression, Draw(evidence.Regression));

    public static IEnumerable<Figure> Of(StressEvidence evidence)
    {
        if (evidence.Levels.Count == 0)
            yield break;
        var plots = new StressPlots(evidence);
        var lifeStress = evidence.Regression.Covariates.Select(covariate => covariate.Column).Distinct().Select(plots.LifeStress);
        foreach (var (i, figure) in lifeStress.OfType<Figure>().Take(MostCovariates).Index())
            yield return i == 0 ? figure : figure with { Name = $"{figure.Name}-{i + 1}" };
        yield return ProbabilityPaper.ByLevel(evidence);
        yield return plots.Residuals();
        yield return ProbabilityPaper.OfResiduals(evidence);
    }

    /// <summary>At most so many failed rows and so many running ones, each row with the same chance.</summary>
    private static Unit[] Draw(LifeRegression regression)
    {
        var random = new Random(1);
        List<Unit>[] kept = [[], []];
        int[] seen = [0, 0];
        foreach (var (life, conditions) in regression.GetRows())
        {
            int kind = life.IsRunning ? 1 : 0,
                place = seen[kind]++ < MostDots ? kept[kind].Count : random.Next(seen[kind]);
            var unit = new Unit(life.IsRunning ? life.Lower : (life.Lower + life.Upper) / 2, life.IsRunning, conditions);
            if (place < kept[kind].Count)
                kept[kind][place] = unit;
            else if (place < MostDots)
                kept[kind].Add(unit);
        }

        return [.. kept[0], .. kept[1]];
    }

    private void DrawUnits(Chart chart, (double Place, double Age)[] dots)
    {
        foreach (bool isRunning in (bool[])[true, false])
        {
            var own = dots.Where((_, i) => _units[i].IsRunning == isRunning).Select(dot => (dot.Place, Math.Log(dot.Age)));
            chart.Dots(own, isRunning ? Running : Pen.Observed, isRunning ? 3.5 : 2);
        }
    }

    /// <summary>Null for a column that cannot change by itself, as a one-hot slot cannot, or that has too many levels.</summary>
    private Figure? LifeStress(string column)
    {
        var (index, covariate) = _regression.Covariates.Index().First(one => one.Item.Column == column);
        CovariateValue[] reference = _evidence.Use ?? [.. _evidence.Levels[_evidence.Levels.Count / 2].Conditions];
        CovariateValue[] With(CovariateValue value) =>
            [.. reference.Select((own, i) => _regression.Covariates[i].Column == column ? value : own)];

        bool isCategory = covariate.Kind == CovariateKind.Category;
        var all = _units.Select(unit => unit.Conditions[index]).Append(reference[index]).Distinct();
        CovariateValue[] values =
        [
            .. isCategory ? all.OrderBy(value => value.ToString(), StringComparer.Ordinal) : all.OrderBy(value => value.Number),
        ];
        if (values.Length < 2 || (isCategory && values.Length > MostCategoryLevels) || !CanVary(With(values[0]), With(values[^1])))
            return null;

        // Heat rises to the right, although its x falls.
        double Place(CovariateValue value) =>
            isCategory
                ? Array.IndexOf(values, value) + 1
                : covariate.Transform(value) * (covariate.Kind == CovariateKind.Arrhenius ? -1 : 1);
        var dots = Array.ConvertAll(_units, unit =>
            (
                Place: Place(unit.Conditions[index]),
                Age: unit.Age * _regression.Speed([.. unit.Conditions]) / _regression.Speed(With(unit.Conditions[index]))
            )
        );
        CovariateValue[] grid = isCategory
            ? values
            : [.. Enumerable.Range(0, 25).Select(i => new CovariateValue(double.Lerp(values[0].Number, values[^1].Number, i / 24.0)))];
        (double Place, LifetimeFit Fit)[] stations =
        [
            .. from value in grid
            from offset in isCategory ? (double[])[-0.3, 0.3] : [0]
            select (Place(value) + offset, _evidence.Fit.At(With(value))),
        ];

        double margin = 0.06 * (stations[^1].Place - stations[0].Place);
        var marks = isCategory || values.Length <= 8 ? values : RoundValues(values[0].Number, values[^1].Number);
        var chart = new Chart(
            new MarkedAxis(
                covariate.Kind switch
                {
                    CovariateKind.Arrhenius => "°C, on the Arrhenius scale",
                    CovariateKind.Log => "value, on a logarithmic scale",
                    _ => isCategory ? "level" : "value",
                },
                stations[0].Place - margin,
                stations[^1].Place + margin,
                [.. marks.Select(value => (Place(value), Chart.Label(isCategory ? Place(value) : value.Number)))],
                mostMarks: isCategory ? 20 : 12
            ),
            Scales.Logarithmic(
                "age",
                dots.Select(dot => dot.Age).Concat(stations.SelectMany(station => Ends(station.Fit.Distribution!))),
                12
            )
        );
        foreach (var (i, stretch) in stations.Chunk(isCategory ? 2 : stations.Length).Index())
            DrawLines(chart, stretch, isNamed: i == 0);
        DrawUnits(chart, dots);
        if (_evidence.Use is { } use)
            chart.Dots([(Place(use[index]), Math.Log(_evidence.Fit.At(use).Distribution!.Quantile(0.1)))], InUse, 5);

        string levels = isCategory
                ? $" Levels: {string.Join(", ", values.Select((value, i) => $"{i + 1} {Words.Quote(value.ToString())}"))}."
                : "",
            others = _regression.Covariates.All(other => other.Column == column)
                ? ""
                : $" The ages are carried to the other covariates' values {(_evidence.Use is null ? "at a middle level" : "in use")}.";
        string band =
            $"{Dots}{(_evidence.Use is null ? "" : " Orange: B10 in use.")} Shaded: the {Words.Percent(_evidence.Level)} band "
                + $"of B10 under {_evidence.Fit.Model.Title}.";
        return new("life-stress", $"Life against {Words.Quote(column)}", chart, band + levels + others);
    }

    private static double[] Ends(LifetimeDistribution life) => [0.7 * life.Quantile(0.1), life.Median];

    private static CovariateValue[] RoundValues(double least, double greatest)
    {
        double power = Math.Pow(10, Math.Floor(Math.Log10((greatest - least) / 6))),
            step = power * Array.Find((double[])[1, 2, 5, 10], digit => 6 * digit * power >= 0.999 * (greatest - least));
        var round = Enumerable.Range(0, 8).Select(i => (Math.Ceiling(least / step) + i) * step).Where(value => value <= greatest);
        return [.. round.Select(value => new CovariateValue(value))];
    }

    private bool CanVary(CovariateValue[] one, CovariateValue[] other)
    {
        try
        {
            return _regression.Speed(one) + _regression.Speed(other) > 0;
        }
        catch (ArgumentException)
        {
            return false;
        }
    }

    private void DrawLines(Chart chart, (double Place, LifetimeFit Fit)[] stations, bool isNamed)
    {
        static double OnScale(double age) => Math.Clamp(Math.Log(age), -100, 100);
        var band = stations.Select(station =>
            (station.Place, Life: station.Fit.QuantileInterval(0.1, _evidence.Level, IntervalMethod.Ridge))
        );
        chart.Band([.. band.Select(point => (point.Place, OnScale(point.Life.Lower), OnScale(point.Life.Upper)))]);
        foreach (var (share, pen) in Lines)
        {
            var line = stations.Select(station => (station.Place, Math.Log(station.Fit.Distribution!.Quantile(share))));
            chart.Line(line, pen, isNamed ? $"B{Words.Number(100 * share)}" : null);
        }
    }

    private Figure Residuals()
    {
        // Where few can fail there is no median.
        var (life, share) = (_regression.AtMean, double.IsFinite(_regression.AtMean.Median) ? 0.5 : 0.1);
        double middle = life.Quantile(share);
        double[] fitted = Array.ConvertAll(_units, unit => middle / _regression.Speed([.. unit.Conditions]));
        (double Place, double Age)[] dots = [.. _units.Zip(fitted, (unit, own) => (Math.Log(own), unit.Age / own))];
        string name = $"B{Words.Number(100 * share)}";
        var bottom = Scales.Logarithmic($"fitted {name}", fitted, 6);
        var heights = dots.Select(dot => dot.Age).Concat(Lines.Select(line => life.Quantile(line.Share) / middle));
        var chart = new Chart(bottom, Scales.Logarithmic($"age over fitted {name}", heights, 12));
        foreach (var (own, pen) in Lines)
        {
            double height = Math.Log(life.Quantile(own) / middle);
            chart.Line([(bottom.Minimum, height), (bottom.Maximum, height)], pen, $"B{Words.Number(100 * own)}");
        }

        DrawUnits(chart, dots);
        const string Caption = $"{Dots} Their true places are higher. Under a right model the spread is the same from left to right.";
        return new("residuals", "Residuals", chart, Caption);
    }

    /// <summary>A failure between two ages is drawn at their middle.</summary>
    private sealed record Unit(double Age, bool IsRunning, IReadOnlyList<CovariateValue> Conditions);
}

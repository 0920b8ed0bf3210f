using LgReliability.Reports.Plots;

namespace LgReliability.Reports.Fits;

/// <summary>One group's plausible models against its data. Where there is none, the first model is drawn to show how it fails.</summary>
internal sealed class FitPlots
{
    private readonly Evidence _evidence;
    private readonly LifetimeDistribution _life;
    private readonly (LifetimeDistribution Life, Pen Pen, string Label)[] _models;
    private readonly ObservedCurves? _observed;
    private readonly double _last;

    private FitPlots(Evidence evidence)
    {
        _evidence = evidence;
        _models =
            evidence.Plausible.Count > 0
                ? [.. evidence.Plausible.Select((fit, place) => (fit.Distribution!, Pen.OfModel(place), fit.Model.Title))]
                : [(evidence.Best.Distribution!, Pen.OfModel(1), $"{evidence.Best.Model.Title}, rejected")];
        _life = _models[0].Life;
        _observed = evidence.Curve is { } curve ? new(curve, evidence.FirstWatched, _life.Survival(evidence.FirstWatched)) : null;

        // Where many outlive the data, the plots go further, to show how the models part there.
        double room = evidence is { Sample: not null, Plausible.Count: > 0 } && _life.Survival(evidence.Reach) > 0.1 ? 1.3 : 1.06;
        _last = evidence.Reach > 0 ? room * evidence.Reach : _life.Median;
    }

    private delegate ConfidenceInterval IntervalAtAge(double age, double level, IntervalMethod method);

    public static IEnumerable<Figure> Of(Evidence evidence)
    {
        var plots = new FitPlots(evidence);
        yield return plots.Survival();
        yield return plots.Hazard();
        if (plots._observed?.OnWeibullScales() is [_, ..] dots)
            yield return plots.Probability(dots);
        if (evidence.Sample is { IsComplete: true, LongestTime: > 0 } complete)
            yield return plots.Density(complete);
    }

    /// <summary>Denser near 0, where hazards move fastest, and at the failures, where a tight fit does.</summary>
    private double[] Grid(int count)
    {
        var even = Enumerable.Range(0, count + 1).Select(i => _last * Math.Pow(Math.Max(i, 0.3) / count, 1.5));
        var atFailures = Enumerable.Range(1, count / 3).Select(i => _life.Quantile((i - 0.5) / (count / 3)));
        return [.. even.Concat(atFailures.Where(age => age > 0 && age < _last)).Order()];
    }

    /// <summary>Shades the plausible models' intervals, and returns the caption for that.</summary>
    private string DrawBand(Chart chart, Func<LifetimeFit, IntervalAtAge> intervalOf, double ceiling, bool isSurvival)
    {
        if (!_evidence.Plausible.Any(fit => fit.HasIntervals))
            return "";
        int points = _evidence.Plausible.Any(fit => fit.Status == FitStatus.Boundary) ? 15 : 45;
        var band = Grid(points)
            .Select(age => (Age: age, Across: _evidence.Across((fit, level, how) => intervalOf(fit)(age, level, how))!.Value))
            .Select(point => (point.Age, point.Across.Lower, point.Across.Upper, point.Across.Estimate))
            .ToArray();

        // Wald's bounds fly apart where a model all but rules failures out. A later bound on survival holds there too; the hazard has none.
        for (int i = band.Length - 2; i >= 0 && isSurvival; i--)
            band[i].Lower = Math.Max(band[i].Lower, band[i + 1].Lower);
        int open = isSurvival ? 0 : band.TakeWhile(point => point.Upper > 1e3 * ceiling && point.Estimate < ceiling).Count();
        chart.Band([.. band.Skip(open).Select(point => (point.Age, point.Lower, point.Upper))], ceiling);
        return $"Shaded: the {Words.Percent(_evidence.Level)} band {_evidence.Basis}."
            + (open > 0 ? $" Up to age {Words.Number(band[open - 1].Age, 3)} it has no upper end, and is left out." : "");
    }

    private void DrawModels(Chart chart, Func<LifetimeDistribution, IEnumerable<(double, double)>> trace)
    {
        foreach (var (life, pen, label) in _models)
            chart.Line(trace(life), pen, label);
    }

    private void DrawAgainstAge(Chart chart, Func<LifetimeDistribution, double, double> height, double ceiling)
    {
        double[] ages = Grid(75);
        DrawModels(chart, life => ages.Select(age => (age, Math.Min(height(life, age), ceiling))));
    }

    private Chart AgainstAge(string title, double least, double greatest) =>
        new(Chart.Linear("age", 0, _last, labelRoom: 70), Chart.Linear(title, least, greatest));

    private Figure Marked(Figure figure, Func<double, double> place)
    {
        if (_evidence.Sample is { } sample && place(sample.LongestTime) < figure.Chart.Right)
            figure.Chart.Beyond(place(sample.LongestTime), "beyond the oldest unit");
        return figure;
    }

    private Figure Survival()
    {
        var stairs = _observed?.Stairs(_evidence.Reach) ?? [];

        // Where few fail, the whole range would show a flat line.
        double least = _models.Select(model => model.Life.Survival(_last)).Concat(stairs.Select(stair => stair.Y)).Min(),
            fallen = Math.Max(1 - least, 1e-9);
        var chart = AgainstAge("share surviving", Math.Max(0, 1 - 1.4 * fallen), 1 + 0.02 * fallen);
        string caption = DrawBand(chart, fit => fit.SurvivalInterval, 1, isSurvival: true);
        if (_evidence.Plausible.Count == 0 && _observed?.Band() is [_, ..] band)
        {
            chart.Band(band);
            caption = $"Shaded: the {Words.Percent(_evidence.Level)} band of the steps.";
        }

        DrawAgainstAge(chart, (life, age) => life.Survival(age), 1);
        if (_observed is not null)
            chart.Line(stairs, Pen.Observed, _evidence.CurveName);
        if (_evidence.FirstWatched > 0)
            caption += $" All units entered late, so the steps start on the fit at age {Words.Number(_evidence.FirstWatched)}.";
        if (_evidence.Curve?.Message is { } message)
            caption += $" Note: {message}.";
        return Marked(new("survival", "Survival", chart, caption), age => age);
    }

    private Figure Hazard()
    {
        // The first ages are left out of the scale, since a hazard can be infinite at 0.
        var rates = _observed?.Rates(_evidence.Best.FailureCount) ?? [];
        var heights = Grid(40)
            .Where(age => age > _last / 100)
            .Select(age => 1.5 * _life.Hazard(age))
            .Concat(rates.Where(rate => rate.X > _last / 100).Select(rate => 1.1 * rate.Y));
        double top = Math.Max(heights.Where(double.IsFinite).DefaultIfEmpty(1).Max(), 1e-300);
        var chart = AgainstAge("failures per unit of time", 0, top);
        string caption = DrawBand(chart, fit => fit.HazardInterval, 3 * top, isSurvival: false);
        DrawAgainstAge(chart, (life, age) => life.Hazard(age), 3 * top);
        if (rates.Count > 0)
            chart.Line(rates.Select(rate => (rate.X, Math.Min(rate.Y, 3 * top))), Pen.Observed, "seen in the data");
        return Marked(new("hazard", "Hazard", chart, caption), age => age);
    }

    private Figure Probability((double Age, double Y)[] dots)
    {
        double margin = Math.Max(Math.Pow(dots[^1].Age / dots[0].Age, 0.08), dots.Length == 1 ? 2 : 1.001),
            from = dots[0].Age / margin,
            to = dots[^1].Age * margin,
            low = dots[0].Y - 0.6,
            high = dots[^1].Y + 0.6;
        double[] percents = [1e-6, 1e-5, 1e-4, 0.001, 0.01, 0.1, 0.3, 1, 3, 10, 20, 40, 63, 90, 99.9];
        int[] digits = to / from > 300 ? [1] : [1, 2, 5];
        double[] round =
        [
            .. Enumerable
                .Range((int)Math.Floor(Math.Log10(from)), (int)Math.Log10(to / from) + 2)
                .SelectMany(decade => digits.Select(digit => digit * Math.Pow(10, decade)))
                .Where(age => age > from && age < to),
        ];
        double[] ages = round.Length >= 2 ? round : [dots[0].Age, dots[^1].Age];
        (double, string)[] shares = [.. percents.Select(percent => (Math.Log(-Math.Log(1 - percent / 100)), Chart.Label(percent)))];
        var chart = new Chart(
            new MarkedAxis("age", Math.Log(from), Math.Log(to), [.. ages.Select(age => (Math.Log(age), Chart.Label(age)))], mostMarks: 7),
            new MarkedAxis("percent failed", low, high, shares, mostMarks: 14)
        );

        double[] grid = [.. Enumerable.Range(0, 61).Select(i => from * Math.Pow(to / from, i / 60.0))];
        DrawModels(chart, life => grid.Select(age => (Math.Log(age), Math.Clamp(life.LogCumulativeHazard(age), low - 20, high + 20))));
        chart.Dots(dots.Select(dot => (Math.Log(dot.Age), dot.Y)), Pen.Observed);
        const string Caption = "Dots: the data. On these scales a Weibull law is a straight line.";
        return Marked(new("probability", "Weibull probability plot", chart, Caption), Math.Log);
    }

    private Figure Density(LifetimeSample sample)
    {
        double[] shares = new double[Math.Clamp((int)(2 * Math.Cbrt(sample.UnitCount)) + 2, 5, 40)];
        double least = sample.Failures.Times.ToArray().Min(),
            start = least > sample.LongestTime / 2 && least < sample.LongestTime ? least : 0,
            width = (sample.LongestTime - start) / shares.Length;
        for (int i = 0; i < sample.Failures.Length; i++)
            shares[Math.Min((int)((sample.Failures.Times[i] - start) / width), shares.Length - 1)] +=
                sample.Failures.Counts[i] / sample.UnitCount;

        double top = 1.4 * shares.Max() / width;
        var chart = new Chart(
            Chart.Linear("age", Math.Max(start - width, 0), sample.LongestTime + width / 4, labelRoom: 70),
            Chart.Linear("density", 0, top)
        );
        chart.Bars(shares.Select((share, i) => (start + i * width, start + (i + 1) * width, share / width)));
        DrawAgainstAge(chart, (life, age) => life.Density(age), 3 * top);
        return Marked(new("density", "Density", chart, "Bars: the data."), age => age);
    }
}

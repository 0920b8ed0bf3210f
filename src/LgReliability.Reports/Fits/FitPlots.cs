using LgReliability.Reports.Plots;

namespace LgReliability.Reports.Fits;

/// <summary>The plots of one group's best fit, against its runner-up and its data.</summary>
internal sealed class FitPlots
{
    private const int MostPoints = 150;

    /// <summary>Past this many rows, a profile band would take longer than all the fits.</summary>
    private const int MostRowsForProfile = 20_000;

    private readonly LifetimeSample? _sample;
    private readonly LifetimeFit _best;
    private readonly LifetimeDistribution _life;
    private readonly LifetimeFit[] _shown;
    private readonly SurvivalCurve? _curve;
    private readonly double _level;
    private readonly double _first;
    private readonly double _last;
    private readonly double _survivalAtEntry;

    private FitPlots(GroupFit group, double level)
    {
        (_sample, _best, _life, _level) = (group.Best!.Sample, group.Best, group.Best.Distribution!, level);
        _shown = [.. group.Fits.Take(2).Where(fit => fit.HasEstimate)];
        _curve = _sample is null ? null : SurvivalCurve.Estimate(_sample, level);
        _last = Reach(_best) > 0 ? 1.03 * Reach(_best) : _life.Median;

        // If every unit entered late, the data speak only of survival from the earliest entry on.
        _first = _sample is { Entries.Length: > 0 } && _sample.Entries.Counts.ToArray().Sum() == _sample.UnitCount
            ? _sample.Entries.Times.ToArray().Min()
            : 0;
        _survivalAtEntry = _life.Survival(_first);
    }

    private string BandNote =>
        HasIntervals(_best) ? $"Shaded: {Words.Percent(_level)} {(_best.Status == FitStatus.Boundary ? "profile" : "Wald")} band." : "";

    public static IEnumerable<Figure> Of(GroupFit group, double level)
    {
        if (group.Best is null)
            yield break;
        var plots = new FitPlots(group, level);
        foreach (var figure in (Figure[])[plots.Survival(), plots.Hazard(), .. plots.ProbabilityPlot(), .. plots.Density()])
            yield return figure;
    }

    public static bool HasIntervals(LifetimeFit fit) =>
        fit.Status == FitStatus.Converged
        || (fit is { Sample: { } rows, IsPartiallyPooled: false } && rows.Failures.Length + rows.Running.Length + rows.Intervals.Length <= MostRowsForProfile);

    /// <summary>The greatest age in the data. Without them, the age by which the fit has as many failures as they had.</summary>
    public static double Reach(LifetimeFit fit) =>
        fit.Sample?.LongestTime ?? fit.Distribution!.Quantile(Math.Max(fit.FailureCount, 0.5) / (fit.UnitCount + 1));

    /// <summary>Keeps the first steps, which the probability plot spreads out, and an even share of the rest.</summary>
    private static T[] Thin<T>(IReadOnlyList<T> steps) =>
        [.. steps.Where((_, i) => i < 25 || i == steps.Count - 1 || i % ((steps.Count - 1) / MostPoints + 1) == 0)];

    /// <summary>Denser near 0, where hazards move fastest, and at the failures, where a tight fit does.</summary>
    private double[] Ages(int count) =>
        [
            .. Enumerable
                .Range(0, count + 1)
                .Select(i => _last * Math.Pow(Math.Max(i, 0.3) / count, 1.5))
                .Concat(
                    Enumerable.Range(1, count / 3).Select(i => _life.Quantile((i - 0.5) / (count / 3))).Where(age => age > 0 && age < _last)
                )
                .Order(),
        ];

    private List<(double, double, double)> Band(Func<double, ConfidenceInterval> interval) =>
        HasIntervals(_best) ? [.. Ages(_best.Status == FitStatus.Boundary ? 12 : 45).Select(age => interval(age) is var band ? (age, band.Lower, band.Upper) : default)] : [];

    private Chart AgainstAge(string title, double least, double greatest) =>
        new(Chart.Linear("age", 0, _last, labelRoom: 70), Chart.Linear(title, least, greatest));

    private void DrawModels(Chart chart, Func<LifetimeDistribution, double, double> height, double ceiling)
    {
        double[] ages = Ages(75);
        foreach (var (place, fit) in _shown.Index())
            chart.Line(ages.Select(age => (age, Math.Min(height(fit.Distribution!, age), ceiling))), Pen.OfModel(place), fit.Model.Title);
    }

    private Figure Survival()
    {
        List<(double X, double Y)> stairs = [(_first, _survivalAtEntry)];
        foreach (var step in Thin(_curve?.Steps ?? []))
            stairs.AddRange([(step.From, stairs[^1].Y), (step.Time, step.Survival * _survivalAtEntry)]);
        stairs.Add((Reach(_best), stairs[^1].Y));

        // Where few fail, the whole range would show a flat line.
        double fallen = Math.Max(1 - Math.Min(stairs[^1].Y, _life.Survival(_last)), 1e-9);
        var chart = AgainstAge("share surviving", Math.Max(0, 1 - 1.4 * fallen), 1 + 0.02 * fallen);
        chart.Band(Band(age => _best.SurvivalInterval(age, _level)), 1);
        if (_curve is not null)
            chart.Line(stairs, Pen.Observed, _curve.IsTurnbull ? "Turnbull" : "Kaplan–Meier");
        DrawModels(chart, (life, age) => life.Survival(age), 1);
        string entry = _first > 0 ? $" All units entered late, so the steps start on the fit at age {Words.Number(_first)}." : "",
            caution = _curve?.Message is { } message ? $" Note: {message}." : "";
        return new("survival", "Survival", chart, $"{BandNote}{entry}{caution}");
    }

    private Figure Hazard()
    {
        // The first ages are left out of the scale, since a hazard can be infinite at 0.
        double top = Math.Max(
            1.5 * Ages(40).Where(age => age > _last / 100).Select(_life.Hazard).Where(double.IsFinite).DefaultIfEmpty(1).Max(),
            1e-300
        );
        var chart = AgainstAge("failures per unit of time", 0, top);
        chart.Band(Band(age => _best.HazardInterval(age, _level)), 3 * top);
        DrawModels(chart, (life, age) => life.Hazard(age), 3 * top);
        return new("hazard", "Hazard", chart, BandNote);
    }

    private IEnumerable<Figure> ProbabilityPlot()
    {
        if (_curve is null)
            yield break;

        // Each point stands at the middle of its step.
        var middles = _curve.Steps.Select(
            (step, i) => (step.Time, Survival: (step.Survival + (i == 0 ? 1 : _curve.Steps[i - 1].Survival)) / 2 * _survivalAtEntry)
        );
        (double Age, double Y)[] dots =
        [
            .. Thin(middles.ToList())
                .Select(step => (step.Time, Math.Log(-Math.Log(step.Survival))))
                .Where(dot => dot.Time > 0 && double.IsFinite(dot.Item2)),
        ];
        if (dots.Length == 0)
            yield break;

        double margin = Math.Max(Math.Pow(dots[^1].Age / dots[0].Age, 0.08), dots.Length == 1 ? 2 : 1.001),
            from = dots[0].Age / margin,
            to = dots[^1].Age * margin;
        double low = dots[0].Y - 0.6,
            high = dots[^1].Y + 0.6;
        double[] percents = [1e-6, 1e-5, 1e-4, 0.001, 0.01, 0.1, 0.3, 1, 3, 10, 20, 40, 63, 90, 99.9];
        int[] digits = to / from > 300 ? [1] : [1, 2, 5];
        double[] roundAges =
        [
            .. Enumerable
                .Range((int)Math.Floor(Math.Log10(from)), (int)Math.Log10(to / from) + 2)
                .SelectMany(decade => digits.Select(digit => digit * Math.Pow(10, decade))),
        ];
        double[] ages = Array.FindAll(roundAges, age => age > from && age < to) is { Length: >= 2 } inside
            ? inside
            : [dots[0].Age, dots[^1].Age];
        var chart = new Chart(
            new MarkedAxis("age", Math.Log(from), Math.Log(to), [.. ages.Select(age => (Math.Log(age), Chart.Label(age)))], mostMarks: 7),
            new MarkedAxis(
                "percent failed",
                low,
                high,
                [.. percents.Select(percent => (Math.Log(-Math.Log(1 - percent / 100)), Chart.Label(percent)))],
                mostMarks: 14
            )
        );

        double[] grid = [.. Enumerable.Range(0, 61).Select(i => from * Math.Pow(to / from, i / 60.0))];
        IEnumerable<(double, double)> Trace(LifetimeDistribution life) =>
            grid.Select(age => (Math.Log(age), Math.Clamp(life.LogCumulativeHazard(age), low - 20, high + 20)));
        foreach (var (place, fit) in _shown.Index())
            chart.Line(Trace(fit.Distribution!), Pen.OfModel(place), fit.Model.Title);
        chart.Dots(dots.Select(dot => (Math.Log(dot.Age), dot.Y)), Pen.Observed);
        yield return new("probability", "Weibull probability plot", chart, "Dots: the data. On these scales a Weibull law is a straight line.");
    }

    private IEnumerable<Figure> Density()
    {
        if (_sample is not { IsComplete: true, LongestTime: > 0 })
            yield break;
        double[] shares = new double[Math.Clamp((int)(2 * Math.Cbrt(_sample.UnitCount)) + 2, 5, 40)];
        double least = _sample.Failures.Times.ToArray().Min(),
            start = least > _sample.LongestTime / 2 && least < _sample.LongestTime ? least : 0;
        double width = (_sample.LongestTime - start) / shares.Length;
        for (int i = 0; i < _sample.Failures.Length; i++)
            shares[Math.Min((int)((_sample.Failures.Times[i] - start) / width), shares.Length - 1)] +=
                _sample.Failures.Counts[i] / _sample.UnitCount;

        double top = 1.4 * shares.Max() / width;
        var chart = new Chart(
            Chart.Linear("age", Math.Max(start - width, 0), _sample.LongestTime + width / 4, labelRoom: 70),
            Chart.Linear("density", 0, top)
        );
        chart.Bars(shares.Select((share, i) => (start + i * width, start + (i + 1) * width, share / width)));
        DrawModels(chart, (life, age) => life.Density(age), 3 * top);
        yield return new("density", "Density", chart, "Bars: the data.");
    }
}

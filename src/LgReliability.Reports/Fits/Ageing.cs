namespace LgReliability.Reports.Fits;

/// <summary>
/// Says how the hazard moves with age, only between the first failure and the oldest unit, and only where the models agree.
/// </summary>
internal static class Ageing
{
    /// <summary>A family's turn comes with its formula. With fewer failures on one side, the data have not shown it.</summary>
    private const int FewestFailuresOnASide = 5;

    /// <summary>That of <see cref="GroupFit.GetPlausibleFits"/>.</summary>
    private const double PlausibleMargin = 4;

    private const string NoAdvice = "so they do not say whether burn-in or planned replacement helps";
    private const string NoChange = $"The data do not show that the hazard changes with age, {NoAdvice}.";

    private enum Trend
    {
        Unclear,
        Rises,
        Falls,
    }

    public static string Finding(Evidence evidence)
    {
        if (evidence.IsFreeShape)
            return OfFreeShape(evidence);
        if (evidence.Sample is not { } sample)
            return "Without the data the models cannot be tested, so their hazards give no advice.";
        if (evidence.Plausible.All(fit => fit.Distribution!.HazardShape.Kind == ShapeKind.Constant))
            return "The model takes the hazard as constant, so it cannot show whether units age. One with a free shape can.";
        if (AllowsConstantHazard(evidence, sample))
            return NoChange;

        var stretches = Stretches(evidence, sample);
        string subject = evidence.Plausible is [var only]
            ? $"Under {only.Model.Title}, the hazard"
            : "In every plausible model, the hazard";
        string Until(Index stretch) => Words.Number(stretches[stretch].Until, 3);
        return stretches.ConvertAll(stretch => stretch.Trend) switch
        {
            [Trend.Unclear] => $"The plausible models disagree on whether the hazard rises or falls, {NoAdvice}.",
            [Trend.Rises] => $"{subject} rises with age: units wear out, so planned replacement can pay and burn-in cannot.",
            [Trend.Falls] => $"{subject} falls with age: failures come early, so burn-in can help and planned replacement cannot.",
            [Trend.Falls, Trend.Rises] or [Trend.Falls, Trend.Unclear, Trend.Rises] =>
                $"{subject} falls until age {Until(0)} and rises after {Until(^2)}: "
                    + "burn-in can help before, and planned replacement after.",
            [Trend.Rises, Trend.Falls] or [Trend.Rises, Trend.Unclear, Trend.Falls] =>
                $"{subject} rises until age {Until(0)} and falls after {Until(^2)}, as far as the data go.",
            _ => $"{subject} {string.Join(" and ", Clear(stretches))}. At other ages the data leave its direction open.",
        };
    }

    /// <summary>Such a curve turns at every whim of the data, so only a change that clears its band counts.</summary>
    private static string OfFreeShape(Evidence evidence)
    {
        var life = evidence.Best.Distribution!;
        double[] shares = [0.1, 0.5, 0.9];
        var (first, last) = (life.Cdf(evidence.FirstWatched), life.Cdf(evidence.Reach));
        var points = shares
            .Select(share => life.Quantile(double.Lerp(first, last, share)))
            .Select(age => (Age: Words.Number(age, 3), Hazard: evidence.Best.HazardInterval(age, evidence.Level)))
            .ToArray();
        string? Change(int from, int to) =>
            points[to].Hazard.Lower > points[from].Hazard.Upper ? $"higher at age {points[to].Age} than at {points[from].Age}"
            : points[to].Hazard.Upper < points[from].Hazard.Lower ? $"lower at age {points[to].Age} than at {points[from].Age}"
            : null;
        string?[] halves = [Change(0, 1), Change(1, 2)];
        return (halves is [not null, not null] ? string.Join(", and ", halves) : Change(0, 2) ?? halves[0] ?? halves[1]) is { } change
            ? $"The hazard is {change}, by more than its band allows for."
            : NoChange;
    }

    private static IEnumerable<string> Clear(List<(Trend Trend, double Until)> stretches) =>
        stretches
            .Index()
            .Where(place => place.Item.Trend != Trend.Unclear)
            .Select(place =>
                Words.Spelled(place.Item.Trend)
                + (place.Index > 0 ? $" from age {Words.Number(stretches[place.Index - 1].Until, 3)} to " : " until age ")
                + Words.Number(place.Item.Until, 3)
            );

    /// <summary>Whether a constant hazard is plausible, or would be had it been fitted.</summary>
    private static bool AllowsConstantHazard(Evidence evidence, LifetimeSample sample)
    {
        if (evidence.Plausible.Any(fit => fit.Distribution!.HazardShape.Kind == ShapeKind.Constant))
            return true;
        var constant = sample.Fit(ModelCatalog.Default["exponential"]);
        return constant.Aic <= evidence.Plausible[0].Aic + PlausibleMargin && !Misfit.Fails(constant);
    }

    /// <summary>Cuts the ages at every model's turning points, and joins neighbours with the same verdict.</summary>
    private static List<(Trend Trend, double Until)> Stretches(Evidence evidence, LifetimeSample sample)
    {
        LifetimeDistribution[] lives = [.. evidence.Plausible.Select(fit => fit.Distribution!)];
        double last = evidence.Reach,
            first = Math.Min(FailureAges(evidence, sample).FirstOrDefault(age => age > 0, last), last / 2);
        double[] turns = [.. lives.SelectMany(life => life.HazardShape.TurningPoints).Where(age => age > first && age < last).Order()];
        double[] edges = [first, .. turns.Distinct(), last];
        Trend Verdict(double from, double to) =>
            Array.TrueForAll(lives, life => life.LogHazard(to) > life.LogHazard(from)) ? Trend.Rises
            : Array.TrueForAll(lives, life => life.LogHazard(to) < life.LogHazard(from)) ? Trend.Falls
            : Trend.Unclear;
        var stretches = Joined(edges.Zip(edges.Skip(1), (from, to) => (Verdict(from, to), to)));
        if (stretches.Count == 1)
            return stretches;

        bool IsSeen(int i) => Failures(sample, i == 0 ? -1 : stretches[i - 1].Until, stretches[i].Until) >= FewestFailuresOnASide;
        return Joined(stretches.Select((stretch, i) => (IsSeen(i) ? stretch.Trend : Trend.Unclear, stretch.Until)));
    }

    private static IEnumerable<double> FailureAges(Evidence evidence, LifetimeSample sample) =>
        evidence.Curve?.Steps.Select(step => step.Time)
        ?? sample.Failures.Times.ToArray().Concat(sample.Intervals.ToArray().Select(row => row.Upper)).Order();

    private static List<(Trend Trend, double Until)> Joined(IEnumerable<(Trend Trend, double Until)> stretches)
    {
        (Trend Trend, double Until)[] all = [.. stretches];
        return [.. all.Where((stretch, i) => i == all.Length - 1 || all[i + 1].Trend != stretch.Trend)];
    }

    private static double Failures(LifetimeSample sample, double after, double until) =>
        sample.Failures.Times.ToArray().Zip(sample.Failures.Counts.ToArray(), (age, count) => age > after && age <= until ? count : 0).Sum()
        + sample.Intervals.ToArray().Where(row => row.Lower >= after && row.Upper <= until).Sum(row => row.Count);
}

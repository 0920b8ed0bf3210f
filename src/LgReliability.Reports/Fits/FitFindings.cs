namespace LgReliability.Reports.Fits;

/// <summary>What a ranking means, in plain words.</summary>
internal static class FitFindings
{
    private const int FewFailures = 10;

    public static IEnumerable<string> OfGroup(GroupFit group, Criterion criterion)
    {
        if (group.Best is not { Distribution: { } life } best)
            return [$"No model could be fitted: {group.Fits[0].Message}."];
        return [Lead(group, best, criterion), Hazard(life.HazardShape, FitPlots.Reach(best))];
    }

    public static IEnumerable<string> OfFleet(FleetFit fits)
    {
        var fitted = fits.Groups.Where(group => group.Best is not null).ToList();
        if (fitted.Count == 0)
            yield break;
        var (winner, wins) = fitted.CountBy(group => group.Best!.Model).MaxBy(pair => pair.Value);
        if (fits.Models.Count > 1)
            yield return $"{winner.Title} fits best most often: in {Words.Number(wins)} of the {Words.Count(fitted.Count, "group")} with an estimate.";
        if (fitted.TrueForAll(group => group.Best is { IsPartiallyPooled: false, Sample: not null }) && fits.Pooled.Best is { } pooled && fits.TestGroupsDiffer(pooled.Model.Name) is { } test)
        {
            string evidence =
                $"likelihood ratio under {pooled.Model.Title}, p {(test.PValue < 0.001 ? "< 0.001" : $"= {Words.Number(test.PValue, 2)}")}";
            yield return test.PValue < 0.05
                ? $"The groups differ ({evidence}), so use each group's own fit where it has one."
                : $"The data do not show that the groups differ ({evidence}).";
        }
    }

    public static IEnumerable<string> FleetWarnings(FleetFit fits)
    {
        int barren = fits.Groups.Count(group => group.Best is null),
            weak = fits.Groups.Count(group => group.Best is { FailureCount: < 3, IsPartiallyPooled: false });
        if (barren + weak > 0)
            yield return $"Of {Words.Count(fits.Groups.Count, "group")}, {Words.Number(barren)} have no estimate, and {Words.Number(weak)} more rest on fewer than three failures. With partial pooling they borrow from the fleet.";
        if (fits.Groups.Count(group => group.Fits.Any(fit => fit.Status == FitStatus.Failed)) is > 0 and var broken)
            yield return $"A model broke in {Words.Count(broken, "group")}; each fit's message gives the cause.";
    }

    public static IEnumerable<string> Warnings(GroupFit group)
    {
        if (group.Best is not { Distribution: { } life } best)
            yield break;
        if (best.Message is { } message)
            yield return $"{best.Model.Title}: {message}.";
        if (best.FailureCount < FewFailures && !best.IsPartiallyPooled)
            yield return $"The fit rests on only {Words.Count(best.FailureCount, "failure")}, so the choice of model and the intervals are rough.";
        if (best.Sample is not { } sample)
            yield return "The fits were saved without their data, so nothing here is checked against them.";
        else if (life.Median > sample.LongestTime)
            yield return $"No unit is older than {Words.Number(sample.LongestTime)}. Any figure for a greater age, such as the median life, is the model's guess.";
        if (best.Sample is not null && best.MeasureGoodnessOfFit() is { KolmogorovSmirnovPValue: < 0.05 } goodness)
            yield return $"Even the best model fits poorly (Kolmogorov–Smirnov p = {Words.Number(goodness.KolmogorovSmirnovPValue, 2)}).";
        foreach (var broken in group.Fits.Where(fit => fit.Status == FitStatus.Failed))
            yield return $"{broken.Model.Title} broke: {broken.Message}.";
    }

    private static string Lead(GroupFit group, LifetimeFit best, Criterion criterion)
    {
        double? Score(LifetimeFit fit) => criterion == Criterion.Bic ? fit.Bic : fit.Aic;
        if (group.Fits.ElementAtOrDefault(1) is not { HasEstimate: true } second || Score(second) - Score(best) is not { } lead)
            return $"{best.Model.Title} is the only model {(group.Fits.Count == 1 ? "that was fitted" : "with an estimate")}.";
        string margin = $"{Words.Fixed(lead, 1)} {criterion.ToString().ToUpperInvariant()} points behind";
        return lead switch
        {
            < 2 => $"{best.Model.Title} fits best, but the data cannot tell it from {second.Model.Title}, which is {margin}.",
            < 10 => $"{best.Model.Title} fits best, with a fair lead: {second.Model.Title} is {margin}.",
            _ => $"{best.Model.Title} clearly fits best: {second.Model.Title} is {margin}.",
        };
    }

    /// <summary>Speaks of the ages in the data. A turn that no unit has reached is no finding.</summary>
    private static string Hazard(CurveShape shape, double oldest)
    {
        string[] turns = [.. shape.TurningPoints.Where(age => age < oldest).Select(age => Words.Number(age, 3))];
        bool startsFalling = shape.Kind is ShapeKind.Decreasing or ShapeKind.Bathtub;
        return (shape.Kind, startsFalling, turns) switch
        {
            (ShapeKind.Constant, _, _) =>
                "Its hazard is constant: an old unit is as good as a new one, so neither burn-in nor planned replacement helps.",
            (ShapeKind.Other, _, _) => "Its hazard changes direction several times; see the plot.",
            (_, true, []) => "Its hazard falls with age: failures come early, so burn-in can help and planned replacement cannot.",
            (_, false, []) => "Its hazard rises with age: units wear out, so planned replacement can pay and burn-in cannot.",
            (_, true, [var low]) =>
                $"Its hazard falls until age {low} and then rises: burn-in can help before that age, and planned replacement after it.",
            (_, false, [var peak]) =>
                $"Its hazard rises until age {peak} and then falls: a unit that outlives that age becomes safer, so replacing old units does not help.",
            _ => $"Its hazard rises until age {turns[0]}, falls until {turns[1]}, and then rises again.",
        };
    }
}

using LgReliability.Hosting;
using MathNet.Numerics;

namespace LgReliability.Repairs;

/// <summary>What a group's histories mean, and what limits that, in plain words.</summary>
internal static class RepairWords
{
    private const int FewRepairs = 10;
    private const int FewSystems = 10;

    /// <summary>Chance gives a smaller κ too often for it to be worth a word.</summary>
    private const double NotableBursts = 1.5;

    public static string Finding(RepairGroup group)
    {
        if (group.Trends is not [var laplace, ..])
            return "There is no repair, and so no evidence of getting worse or better.";
        var (subject, test) = (group.Systems.Count == 1 ? "The system is" : "The systems are", $"Laplace test, {PValue(laplace.PValue)}");
        return group.Trend switch
        {
            RepairTrend.GettingWorse => $"{subject} getting worse: repairs come more often with age ({test}).",
            RepairTrend.GettingBetter => $"{subject} getting better: repairs come less often with age ({test}).",
            _ => $"There is no evidence that the rate of repairs rises or falls with age ({test}).",
        };
    }

    public static string Unbounded =>
        $"The data set no upper bound to the forecast, so it stops at {Words.Number(RepairOutlook.MostRepairs)}. Take a shorter horizon.";

    /// <summary>Null unless the model moves an end by half, and by more than the few repairs that rounding could.</summary>
    public static string? OfMinorRate(MinorRate minor, FailureForecast with, FailureForecast without)
    {
        static bool IsFarAbove(long high, long low) => high > 1.5 * low + 2;
        string? ends = (IsFarAbove(without.Lower, with.Lower), IsFarAbove(with.Upper, without.Upper)) switch
        {
            (true, true) => "Both ends of the forecast's interval come",
            (true, false) => "The lower end of the forecast's interval comes",
            (false, true) => "The upper end of the forecast's interval comes",
            _ => null,
        };
        return ends is null
            ? null
            : $"{ends} from one minor model, {minor.Model} (weight {Words.Number(100 * minor.Weight, 2)}%). "
                + $"Without it, the interval is {Words.Range(without.Lower, without.Upper)}.";
    }

    public static string NoFit(GroupFit fits) => fits.Fits[0].FailureCount == 0 ? "there is no repair" : $"{fits.Fits[0].Message}";

    public static IEnumerable<string> Warnings(RepairGroup group, GroupFit fits, Scatter? scatter, double? horizon)
    {
        if (group is { Trend: not RepairTrend.NoEvidence, Trends: [_, { IsSignificant: false } other] })
            yield return $"The {other.Name} test, which allows for repairs that come in bursts, does not confirm the "
                + $"trend ({PValue(other.PValue)}).";
        if (group.RepairCount is > 0 and < FewRepairs)
            yield return $"All this rests on only {Words.Count(group.RepairCount, "repair")}, and is rough.";
        else if (group is { RepairCount: > 0, Systems.Count: > 1 and < FewSystems })
            yield return $"With only {group.Systems.Count} systems, the errors of the mean count are rough, and tend to be too small.";
        if (group.Systems.Any(system => system.Repairs is [{ Age: 0 }, ..]))
            yield return "A repair at the age 0 rules out most models as the rate. Give it the age by which it was done.";
        if (FirstUnwatched(group.Systems) is var (from, to))
            yield return $"No system was watched between the ages {Words.Number(from)} and {Words.Number(to)}, so the "
                + "mean count leaves them out.";
        if (scatter is not null)
        {
            foreach (string warning in OfFit(group, fits.Best!, scatter))
                yield return warning;
        }

        if (horizon is null || group.Systems.All(system => system.IsRetired))
            yield break;
        double oldest = group.Systems.Max(system => system.End),
            reach = group.Systems.Where(system => !system.IsRetired).Max(system => system.End) + horizon.Value;
        if (scatter is null)
            yield return $"The forecast takes the rate of all groups together, since this one has none of its own: {NoFit(fits)}.";
        else if (reach > 1.5 * oldest)
            yield return $"The forecast reaches the age {Words.Number(reach)}, and no system is older than {Words.Number(oldest)}. "
                + "The rate beyond that is a model's guess.";
    }

    private static IEnumerable<string> OfFit(RepairGroup group, LifetimeFit best, Scatter scatter)
    {
        const string Effect = "The band and a forecast allow for that, but the standard errors of the fits do not.";
        if (scatter.SystemsDiffer)
            yield return $"The systems differ: their own rates vary by about {Words.Number(100 * group.Spread, 2)}%. {Effect}";
        if (scatter.Bursts > NotableBursts && group.RepairCount >= FewRepairs)
            yield return $"Repairs come in bursts: counts vary {Words.Number(scatter.Bursts, 2)} times as much "
                + "as the fitted rate explains. "
                + "A forecast allows for that, but the standard errors of the fits do not.";

        // Bursts inflate the statistic by their factor.
        if (
            best.TestLackOfFit() is { } test
            && SpecialFunctions.GammaUpperRegularized(test.DegreesOfFreedom / 2.0, test.Statistic / scatter.Bursts / 2) is < 0.05 and var p
        )
            yield return $"The rate of {best.Model.Name} does not follow the repairs (lack-of-fit {PValue(p)}), so "
                + "a forecast can be far off. "
                + "The model auto assumes no shape.";
    }

    private static (double From, double To)? FirstUnwatched(IEnumerable<SystemHistory> systems)
    {
        double reached = 0;
        foreach (var system in systems.OrderBy(system => system.Entry))
        {
            if (system.Entry > reached)
                return (reached, system.Entry);
            reached = Math.Max(reached, system.End);
        }

        return null;
    }

    private static string PValue(double p) => p < 0.001 ? "p < 0.001" : $"p = {Words.Number(p, 2)}";
}

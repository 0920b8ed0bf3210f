namespace LgReliability.Fitting;

/// <summary>Tells from the data alone, before any search, where a likelihood has no maximum.</summary>
internal static class Estimability
{
    /// <summary>Why the sample cannot determine the model, or null if nothing speaks against it.</summary>
    public static string? FindObstacle(IDistributionModel model, LifetimeSample sample)
    {
        int size = model.Parameters.Count;
        if ((FindObstacleToAnyModel(sample) ?? (model as IGuidedSearch)?.FindObstacle(sample)) is { } obstacle)
            return obstacle;
        if (size > 1 && sample.LastSeenWorking <= sample.FirstKnownFailure)
        {
            return FormattableString.Invariant(
                $"every failure could have happened at one age ({sample.FirstKnownFailure:G6}) and no unit is known to have outlived it, so the data show no spread: only a model of one parameter can be fitted"
            );
        }

        if (size > 1 && sample.Failures.Length == 0 && CountInspectionAges(sample) is var ages && ages < size)
            return $"the units were inspected at only {ages} ages, which cannot determine {size} parameters";
        return sample.FirstKnownFailure == 0 && !HasDensityAtZero(model, sample)
            ? $"a unit failed at time 0, where the density of {model.Name} is zero or infinite; give that failure as an interval from 0 to the first time it could have been seen"
            : null;
    }

    public static string? FindObstacleToAnyModel(LifetimeSample sample)
    {
        if (sample.FailureCount == 0)
            return sample.UnitCount == 0 ? "there are no units" : "no unit has failed, so the data give only a lower bound on life";
        if (!sample.HasRunningTime)
            return "no unit is known to have worked for any time (all are left-censored or failed at once), so the data give only an upper bound on life";
        return null;
    }

    private static int CountInspectionAges(LifetimeSample sample)
    {
        HashSet<double> ages = [0, .. sample.Running.Times, .. sample.Entries.Times];
        foreach (var interval in sample.Intervals)
            ages.UnionWith([interval.Lower, interval.Upper]);
        return ages.Count - 1;
    }

    /// <summary>A start may be the one shape with a finite density at 0, so its surroundings are tried too.</summary>
    private static bool HasDensityAtZero(IDistributionModel model, LifetimeSample sample)
    {
        foreach (double[] start in model.StartingValues(sample))
        {
            foreach (double shift in (double[])[-0.37, 0.41])
            {
                double[] nearby = Array.ConvertAll(ParameterValues.FromValues(model, start).Coordinates.ToArray(), coordinate =>
                    coordinate + shift
                );
                if (double.IsInfinity(LifetimeDistribution.At(model, nearby).LogHazard(0)))
                    return false;
            }
        }

        return true;
    }
}

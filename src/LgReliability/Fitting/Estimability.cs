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
            string age = FormattableString.Invariant($"one age ({sample.FirstKnownFailure:G6})"),
                cause = sample.IsOfRepairs
                    ? $"every repair is at {age} and no system was watched past it"
                    : $"every failure could have happened at {age} and no unit is known to have outlived it";
            return $"{cause}, so the data show no spread: only a model of one parameter can be fitted";
        }

        if (size > 1 && sample.Failures.Length == 0 && CountInspectionAges(sample) is var ages && ages < size)
            return $"the units were inspected at only {ages} ages, which cannot determine {size} parameters";
        if (sample.FirstKnownFailure != 0 || HasDensityAtZero(model, sample))
            return null;
        return sample.IsOfRepairs
            ? $"a system was repaired at age 0, where the rate of {model.Name} is zero or infinite; "
                + "give that repair the age by which it was done"
            : $"a unit failed at time 0, where the density of {model.Name} is zero or infinite; "
                + "give that failure as an interval from 0 to the first time it could have been seen";
    }

    public static string? FindObstacleToAnyModel(LifetimeSample sample)
    {
        if (sample is { IsOfRepairs: true, FailureCount: 0 })
            return "no system has been repaired, so the data give only an upper bound on the rate";
        if (sample is { IsOfRepairs: true, HasRunningTime: false })
            return "no system was watched for any time, so the data give no rate";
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

namespace LgReliability.Reports.Fits;

/// <summary>
/// Says whether a fleet's groups differ. A wrong model makes groups of unlike ages look different, so only those that fit are asked.
/// </summary>
internal static class GroupDifference
{
    /// <param name="fits">Maximum likelihood fits with their data.</param>
    public static (string? Finding, bool AreAlike) Of(FleetFit fits)
    {
        IDistributionModel?[] candidates = [fits.Pooled.GetPlausibleFits() is [var first, ..] ? first.Model : null, BestForTheGroups(fits)];
        IDistributionModel[] models = [.. candidates.OfType<IDistributionModel>().Distinct()];
        List<(string Name, double? PValue)> tests =
            models.Length > 0
                ? [.. models.Select(model => ($"likelihood ratio under {model.Title}", fits.TestGroupsDiffer(model.Name)?.PValue))]
                : [("log-rank test", LogRank(fits))];
        if (tests.RemoveAll(test => test.PValue is null) > 0 && tests.Count == 0)
            return default;

        string basis = string.Join("; ", tests.Select(test => $"{test.Name}, {GroupFindings.PValue(test.PValue!.Value)}"));
        int rejections = tests.Count(test => test.PValue < 0.05);
        return rejections == tests.Count ? ($"The groups differ ({basis}), so use each group's own fit where it has one.", false)
            : rejections == 0 ? ($"The data do not show that the groups differ ({basis}).", true)
            : ($"Whether the groups differ depends on the model ({basis}).", false);
    }

    /// <summary>The least total AIC over the groups where all models have an estimate, unless too many groups reject that model.</summary>
    private static IDistributionModel? BestForTheGroups(FleetFit fits)
    {
        var usable = fits.Models.Where(model => fits.Pooled[model.Name].HasEstimate).ToList();
        var shared = fits.Groups.Where(group => usable.TrueForAll(model => group[model.Name].HasEstimate)).ToList();
        if (shared.Count == 0 || usable.MinBy(model => shared.Sum(group => group[model.Name].Aic)) is not { } best)
            return null;

        // Chance alone rejects some. Two standard deviations more than that are too many.
        double byChance = Misfit.Level * fits.Groups.Count(group => group[best.Name].TestLackOfFit() is not null);
        return fits.Groups.Count(group => Misfit.Fails(group[best.Name])) <= byChance + 2 * Math.Sqrt(byChance) ? best : null;
    }

    /// <summary>Null unless every row is an exact failure or a running unit, watched from new.</summary>
    private static double? LogRank(FleetFit fits)
    {
        var builder = new FleetBuilder();
        foreach (var group in fits.Groups)
        {
            if (group.Fits[0].Sample is not { Intervals.Length: 0, Entries.Length: 0, IsRightTruncated: false } sample)
                return null;
            for (int i = 0; i < sample.Failures.Length; i++)
                builder.Add(group.Name, Observation.Failed(sample.Failures.Times[i], (long)sample.Failures.Counts[i]));
            for (int i = 0; i < sample.Running.Length; i++)
                builder.Add(group.Name, Observation.Running(sample.Running.Times[i], (long)sample.Running.Counts[i]));
        }

        // The test warns where small groups make its p-value rough. Only an overwhelming one is then worth a word.
        var test = LogRankTest.Compare(builder.Build());
        return test.Message is null || test.PValue < 1e-12 ? test.PValue : null;
    }
}

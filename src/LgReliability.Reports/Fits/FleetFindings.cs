namespace LgReliability.Reports.Fits;

/// <summary>What the fits of many groups mean together, in plain words.</summary>
internal static class FleetFindings
{
    public static IEnumerable<string> Findings(FleetFit fits, Evidence? pooled)
    {
        var fitted = fits.Groups.Select(group => group.Best).OfType<LifetimeFit>().ToList();
        var (difference, areAlike) =
            fitted.Count > 0 && fitted.TrueForAll(fit => fit is { IsPartiallyPooled: false, Sample: not null, Parameters.Count: > 0 })
                ? GroupDifference.Of(fits)
                : default;
        if (difference is not null)
            yield return difference;
        if (fitted.Count > 0 && fits.Models.Count > 1)
        {
            var (winner, wins) = fitted.CountBy(fit => fit.Model).MaxBy(pair => pair.Value);
            string groups = Words.Count(fitted.Count, "group");
            yield return $"{winner.Title} ranks first most often: in {Words.Number(wins)} of the {groups} with an estimate.";
        }

        // A mixture of unlike groups seems to improve with age even where no unit does, so its hazard gives no advice.
        var together = pooled is null ? [GroupFindings.NoFit(fits.Pooled)] : GroupFindings.Findings(pooled, fits.Criterion, areAlike);
        yield return $"All groups together: {string.Join(' ', together)}";
    }

    public static IEnumerable<string> Cautions(FleetFit fits)
    {
        int barren = fits.Groups.Count(group => group.Best is null),
            weak = fits.Groups.Count(group => group.Best is { FailureCount: < 3, IsPartiallyPooled: false });
        if (barren + weak > 0)
        {
            yield return $"Of {Words.Count(fits.Groups.Count, "group")}, {Words.Number(barren)} have no estimate, and {Words.Number(weak)} "
                + "more rest on fewer than three failures. With partial pooling they borrow from the fleet.";
        }

        if (fits.Groups.Count(group => group.Fits.Any(fit => fit.Status == FitStatus.Failed)) is > 0 and var broken)
            yield return $"A model broke in {Words.Count(broken, "group")}; each fit's message gives the cause.";
    }
}

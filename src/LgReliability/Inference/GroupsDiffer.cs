using LgReliability.Fitting;

namespace LgReliability.Inference;

/// <summary>The test of one distribution for all groups against one for each.</summary>
internal static class GroupsDiffer
{
    public static LikelihoodRatioTest? Test(SampleFit[] groups, Func<SampleFit> pooled)
    {
        var fits = Array.FindAll(groups, fit => fit.UnitCount > 0 && (fit.HasEstimate || fit.FailureCount == 0));
        if (fits.Length < 2)
            return null;
        if (Array.Exists(fits, fit => fit.IsPartiallyPooled || fit.Sample is null))
            throw new InvalidOperationException("The test needs maximum likelihood fits with their data.");

        var together =
            fits.Length == groups.Length
                ? pooled()
                : Fitter.Fit(fits[0].Model, Join([.. fits.Select(fit => fit.Sample!)]), FitOptions.Default);
        if (together.LogLikelihood is not { } common)
            return null;
        string which = fits.Length == groups.Length ? $"all {fits.Length}" : $"the {fits.Length} usable of {groups.Length}";
        double gain = fits.Sum(fit => fit.LogLikelihood ?? 0) - common;
        return new(together.Model.Name, $"one distribution for {which} groups", gain, (fits.Length - 1) * together.Model.Parameters.Count);
    }

    private static LifetimeSample Join(LifetimeSample[] samples)
    {
        CountedTimes All(Func<LifetimeSample, CountedTimes> kind) =>
            new(
                samples.SelectMany(sample => kind(sample).Times.ToArray()).ToArray(),
                samples.SelectMany(sample => kind(sample).Counts.ToArray()).ToArray()
            );
        return new(
            All(sample => sample.Failures),
            All(sample => sample.Running),
            All(sample => sample.Entries),
            LifetimeSample.MergeIntervals(samples.SelectMany(sample => sample.Intervals.ToArray()))
        );
    }
}

namespace LgReliability;

// The test of whether groups differ.
public sealed partial class FleetFit
{
    /// <summary>Tests one distribution for all groups against one for each. Null if fewer than two groups can take part.</summary>
    /// <remarks>
    /// A group without failures takes part with its supremum, ln L = 0. Any other group without an estimate is left out,
    /// and the hypothesis says how many remain. With many small groups the χ² reference is rough.
    /// </remarks>
    /// <exception cref="InvalidOperationException">The fits are partially pooled, or were stored without their data.</exception>
    public LikelihoodRatioTest? TestGroupsDiffer(string model)
    {
        LifetimeFit[] fits =
        [
            .. _groups.Select(group => group[model]).Where(fit => fit.UnitCount > 0 && (fit.HasEstimate || fit.FailureCount == 0)),
        ];
        if (fits.Length < 2)
            return null;
        if (Array.Exists(fits, fit => fit.IsPartiallyPooled || fit.Sample is null))
            throw new InvalidOperationException("The test needs maximum likelihood fits with their data.");

        var together = fits.Length == _groups.Length ? Pooled[model] : Join([.. fits.Select(fit => fit.Sample!)]).Fit(fits[0].Model);
        if (together.LogLikelihood is not { } common)
            return null;
        string which = fits.Length == _groups.Length ? $"all {fits.Length}" : $"the {fits.Length} usable of {_groups.Length}";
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

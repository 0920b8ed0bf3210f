using LgReliability.Fitting;
using LgReliability.Numerics;

namespace LgReliability.Forecasting;

/// <summary>Counts the failures to come in each group of a fleet, and in all together.</summary>
internal static class Forecaster
{
    public static (FailureForecast Total, FailureForecast[] Groups) Run(
        Fleet fleet,
        Func<int, (SampleFit Fit, bool IsPooled)> speakerFor,
        double horizon,
        ForecastOptions options,
        CancellationToken cancellationToken
    )
    {
        if (!(horizon > 0 && double.IsFinite(horizon)))
            throw new ArgumentOutOfRangeException(
                nameof(horizon),
                FormattableString.Invariant($"The horizon must be finite and above 0, but it is {horizon}.")
            );
        double level = options.Level;
        _ = Confidence.NormalQuantileFor(level);

        var tally = new DrawTally();
        int[] seeds = Seeds.From(options.Seed, fleet.Count + 1);
        var groups = new FailureForecast[fleet.Count];
        int done = 0;
        double[] commonErrors = FailureDraws.DrawErrors(new Random(seeds[^1]));
        Workers.For(fleet.Count, i =>
        {
            cancellationToken.ThrowIfCancellationRequested();
            var (fit, isPooled) = speakerFor(i);
            var random = new Random(seeds[i]);
            var outlook = new FailureOutlook(fit, fleet[i].InService, horizon);
            double common = CommonShare(fit, isPooled),
                own = Math.Sqrt(1 - common * common);
            var draws = new FailureDraws(
                outlook,
                [.. FailureDraws.DrawErrors(random).Zip(commonErrors, (mine, ours) => own * mine + common * ours)],
                random
            );
            tally.Add(draws);
            groups[i] = DrawTally.Summarize(draws.Counts, outlook.Running, outlook.Expected, level);
            options.Progress?.Report((double)Interlocked.Increment(ref done) / groups.Length);
        });

        var (running, expected) = (groups.Sum(group => group.Running), groups.Sum(group => group.Expected));
        return (groups is [var only] ? only : tally.Total(running, expected, level), groups);
    }

    /// <summary>
    /// The part of a fit's error that other groups share, and that a total therefore does not average out: all of it for the pooled fit,
    /// and otherwise the small-sample bias, which is of the order of a standard error over the root of the failures.
    /// </summary>
    private static double CommonShare(SampleFit fit, bool isPooled) => isPooled ? 1 : 0.7 / Math.Sqrt(1 + fit.FailureCount);
}

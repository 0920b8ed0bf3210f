namespace LgReliability;

// Failures to come.
public sealed partial class FleetFit
{
    /// <summary>The failures to expect within a horizon among a fleet's running units, each from its own age. Failed units are not replaced.</summary>
    /// <param name="fleet">The units: mostly the fleet that was fitted, but any with the same group names will do.</param>
    /// <param name="horizon">How much longer each unit runs, in the data's unit of time.</param>
    /// <param name="options">The level and seed of the intervals.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InvalidOperationException">No fit speaks for some group; the message says why.</exception>
    public FleetForecast Forecast(
        Fleet fleet,
        double horizon,
        ForecastOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(fleet);
        if (!(horizon > 0 && double.IsFinite(horizon)))
            throw new ArgumentOutOfRangeException(
                nameof(horizon),
                FormattableString.Invariant($"The horizon must be finite and above 0, but it is {horizon}.")
            );
        options ??= new();
        double level = options.Level;
        _ = LifetimeFit.NormalQuantileFor(level);

        var tally = new DrawTally();
        int[] seeds = Seeds.From(options.Seed, fleet.Count + 1);
        var speakers = fleet.Names.Select(Resolve).ToArray();
        var groups = new GroupForecast[fleet.Count];
        int done = 0;
        double[] commonErrors = FailureDraws.DrawErrors(new Random(seeds[^1]));
        Workers.For(fleet.Count, i =>
        {
            cancellationToken.ThrowIfCancellationRequested();
            var fit = speakers[i].Fit
                ?? throw new InvalidOperationException($"There is no fit to forecast from: {Pooled.Fits[0].Message}.");
            var random = new Random(seeds[i]);
            var outlook = new FailureOutlook(fit, fleet[i].Sample.Running, horizon);
            double common = CommonShare(fit, speakers[i].Source),
                own = Math.Sqrt(1 - common * common);
            var draws = new FailureDraws(
                outlook,
                [.. FailureDraws.DrawErrors(random).Zip(commonErrors, (mine, ours) => own * mine + common * ours)],
                random
            );
            tally.Add(draws);
            groups[i] = new(
                fleet.Names[i],
                fit,
                speakers[i].Source,
                DrawTally.Summarize(draws.Counts, outlook.Running, outlook.Expected, level)
            );
            options.Progress?.Report((double)Interlocked.Increment(ref done) / groups.Length);
        });

        var (running, expected) = (groups.Sum(group => group.Failures.Running), groups.Sum(group => group.Failures.Expected));
        return new(groups is [var only] ? only.Failures : tally.Total(running, expected, level), groups);
    }

    /// <summary>
    /// The part of a fit's error that other groups share, and that a total therefore does not average out: all of it for the pooled fit,
    /// and otherwise the small-sample bias, which is of the order of a standard error over the root of the failures.
    /// </summary>
    private static double CommonShare(LifetimeFit fit, FitSource source) =>
        source == FitSource.Pooled ? 1 : 0.7 / Math.Sqrt(1 + fit.FailureCount);
}

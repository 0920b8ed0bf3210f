using LgReliability.Fitting;

namespace LgReliability.Inference;

/// <summary>
/// Intervals for a whole unit. Its hazard is a sum of independent estimates, so the distances to their own bounds add in squares,
/// on each side by itself (Zou and Donner's MOVER). That keeps the skew of each, whatever kind of fit it is.
/// </summary>
internal sealed class ModeIntervals(CombinedFit fit, double level, IntervalMethod asked, CancellationToken cancellationToken)
{
    /// <summary>The share failed before which a mode has not set in.</summary>
    private const double Onset = 0.01;

    private readonly LifetimeDistribution _life = fit.RequireDistribution();

    private IntervalMethod Method => asked == IntervalMethod.Profile ? asked : IntervalMethod.Wald;

    public ConfidenceInterval OfSurvival(double time)
    {
        var (lower, upper) = Sum(
            _life.CumulativeHazard(time),
            part =>
            {
                var (life, own) = (part.RequireDistribution(), Of(part).OfSurvival(time));
                double ceiling = AgedAtMost(part, time) is { } aged ? life.CumulativeHazard(aged) : double.PositiveInfinity;
                return (life.CumulativeHazard(time), -Math.Log(own.Upper), Math.Min(-Math.Log(own.Lower), ceiling));
            }
        );
        return new(_life.Survival(time), Math.Exp(-upper), Math.Exp(-lower), level, Method);
    }

    public ConfidenceInterval OfHazard(double time)
    {
        var (lower, upper) = Sum(
            _life.Hazard(time),
            part =>
            {
                var (life, own) = (part.RequireDistribution(), Of(part).OfHazard(time));
                double ceiling = AgedAtMost(part, time) is { } aged ? life.Hazard(aged) * aged / time : double.PositiveInfinity;
                return (own.Estimate, own.Lower, Math.Min(own.Upper, ceiling));
            }
        );
        return new(_life.Hazard(time), lower, upper, level, Method);
    }

    public ConfidenceInterval OfQuantile(double probability) =>
        fit.Parts is [var only] ? Of(only.Fit).OfQuantile(probability)
        : _life.Quantile(probability) is var age && probability is 0 or 1 ? new(age, age, age, level, Method)
        : new IrregularBands(_life, OfSurvival).OfQuantile(probability);

    /// <summary>A quantile needs some fifty bands, for which a boundary's ridge stands in for its profile.</summary>
    private FitIntervals Of(SampleFit part) =>
        new(part, level, asked == IntervalMethod.Profile ? asked : IntervalMethod.Ridge, cancellationToken);

    /// <summary>
    /// Long before a mode sets in, an error on ln H can reach any height, and would swamp the modes that matter there.
    /// The same error on ln t cannot: it says how much older the mode may really be. For Weibull the two are one.
    /// </summary>
    private double? AgedAtMost(SampleFit part, double time)
    {
        if (asked == IntervalMethod.Profile || part is not { Status: FitStatus.Converged, Curve: null, Distribution: { Onset: 0 } life })
            return null;
        double share = Math.Max(life.Cdf(time), 1e-300);
        return time > 0 && share < Onset && Of(part).OfQuantile(share).Upper is var aged && aged > time && double.IsFinite(aged)
            ? aged
            : null;
    }

    private (double Lower, double Upper) Sum(double total, Func<SampleFit, (double Estimate, double Lower, double Upper)> ofPart)
    {
        var parts = Array.ConvertAll(fit.Parts, part => ofPart(part.Fit));
        double below = 0,
            above = 0;
        foreach (var (estimate, lower, upper) in parts)
            (below, above) = (double.Hypot(below, Math.Max(estimate - lower, 0)), double.Hypot(above, Math.Max(upper - estimate, 0)));

        // No sum is below its parts' bounds together, which is all that is left where an estimate has overflowed.
        return double.IsFinite(total) ? (Math.Clamp(total - below, 0, total), total + above) : (parts.Sum(part => part.Lower), total);
    }
}

using LgReliability.Fitting;

namespace LgReliability.Inference;

/// <summary>
/// Intervals for a whole unit. Its hazard is a sum of independent estimates, so the distances to their own bounds add in squares,
/// on each side by itself (Zou and Donner's MOVER). That keeps the skew of each, whatever kind of fit it is.
/// </summary>
internal sealed class ModeIntervals(CombinedFit fit, double level, IntervalMethod asked, CancellationToken cancellationToken)
{
    private readonly LifetimeDistribution _life = fit.RequireDistribution();

    private IntervalMethod Method => asked == IntervalMethod.Profile ? asked : IntervalMethod.Wald;

    public ConfidenceInterval OfSurvival(double time)
    {
        var (lower, upper) = Sum(_life.CumulativeHazard(time), part =>
        {
            var own = Of(part).OfSurvival(time);
            return (part.Distribution!.CumulativeHazard(time), -Math.Log(own.Upper), -Math.Log(own.Lower));
        });
        return new(_life.Survival(time), Math.Exp(-upper), Math.Exp(-lower), level, Method);
    }

    public ConfidenceInterval OfHazard(double time)
    {
        var (lower, upper) = Sum(_life.Hazard(time), part => Of(part).OfHazard(time) is var own ? (own.Estimate, own.Lower, own.Upper) : default);
        return new(_life.Hazard(time), lower, upper, level, Method);
    }

    public ConfidenceInterval OfQuantile(double probability) =>
        _life.Quantile(probability) is var age && probability is 0 or 1
            ? new(age, age, age, level, Method)
            : new IrregularBands(_life, OfSurvival).OfQuantile(probability);

    /// <summary>A quantile needs some fifty bands, for which a boundary's ridge stands in for its profile.</summary>
    private FitIntervals Of(SampleFit part) => new(part, level, asked == IntervalMethod.Profile ? asked : IntervalMethod.Ridge, cancellationToken);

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

using LgReliability.Fitting;
using LgReliability.Numerics;

namespace LgReliability.Inference;

/// <summary>Confidence intervals for a fit's parameters and predictions.</summary>
internal readonly struct FitIntervals(SampleFit fit, double level, IntervalMethod asked, CancellationToken cancellationToken)
{
    public ConfidenceInterval OfParameter(string name)
    {
        int index = fit.IndexOf(name);
        return WeibayesIntervals.For(fit, level)?.OfParameter()
            ?? Interval(Target.OfParameter(fit.Model, index), fit.Estimate.InModel(double.PositiveInfinity)[index], index);
    }

    public ConfidenceInterval OfSurvival(double time) =>
        CurveIntervals.For(fit, level)?.OfSurvival(time)
        ?? Modes?.OfSurvival(time)
        ?? WeibayesIntervals.For(fit, level)?.OfSurvival(time)
        ?? (fit.Distribution?.Onset > 0 && asked != IntervalMethod.Symmetric ? Bands.OfSurvival(time) : OfSurvivalAlone(time));

    public ConfidenceInterval OfHazard(double time) =>
        CurveIntervals.For(fit, level)?.OfHazard(time)
        ?? Modes?.OfHazard(time)
        ?? WeibayesIntervals.For(fit, level)?.OfHazard(time)
        ?? Interval(Target.OfHazard(time), isCertain: false);

    public ConfidenceInterval OfQuantile(double probability) =>
        CurveIntervals.For(fit, level)?.OfQuantile(probability)
        ?? Modes?.OfQuantile(probability)
        ?? WeibayesIntervals.For(fit, level)?.OfQuantile(probability)
        ?? (
            MayNeverBeReached(probability)
                ? Bands.OfQuantile(probability)
                : Interval(Target.OfQuantile(probability), isCertain: probability is 0 or 1)
        );

    public ConfidenceInterval Of(Target target) => Interval(target, isCertain: false);

    private ModeIntervals? Modes => fit is CombinedFit whole ? new(whole, level, asked, cancellationToken) : null;

    private IrregularBands Bands => new(fit.RequireDistribution(), OfSurvivalAlone);

    private ConfidenceInterval OfSurvivalAlone(double time) =>
        Interval(Target.OfSurvival(time), isCertain: time is 0 or double.PositiveInfinity);

    /// <summary>A profile finds out by itself that a finite quantile could be infinite. An error on its logarithm cannot.</summary>
    private bool MayNeverBeReached(double probability) =>
        probability is > 0 and < 1
        && fit.Distribution is { CanLastForEver: true } life
        && (Method() is IntervalMethod.Wald or IntervalMethod.Ridge || double.IsInfinity(life.Quantile(probability)));

    private ConfidenceInterval Interval(Target target, bool isCertain)
    {
        double centre = target.OnScale(fit.RequireDistribution());

        // S(0) is 1 under any parameters. An estimate that has merely overflowed says nothing of its neighbours.
        if (double.IsFinite(centre))
            return Interval(target, centre, parameter: null);
        _ = Confidence.NormalQuantileFor(level);
        return FromScale(target, centre, isCertain ? (centre, centre) : (double.NegativeInfinity, double.PositiveInfinity), Method());
    }

    private ConfidenceInterval Interval(Target target, double centre, int? parameter)
    {
        double z = Confidence.NormalQuantileFor(level);
        var method = Method();
        if (method is IntervalMethod.Ridge or IntervalMethod.Profile && parameter is not null && AreAllOpen(z))
            return FromScale(target, centre, (double.NegativeInfinity, double.PositiveInfinity), method);

        if (method == IntervalMethod.Ridge)
        {
            var (low, high) = RidgeBounds.Of(fit, target, z, isParameter: parameter is not null);
            return FromScale(target, centre, (Math.Min(centre, low), Math.Max(centre, high)), method);
        }

        if (method == IntervalMethod.Profile)
        {
            using var profile = new ProfileLikelihood(fit, target, cancellationToken);
            return FromScale(target, centre, (Math.Min(centre, profile.Bound(-z)), Math.Max(centre, profile.Bound(z))), method);
        }

        if (method == IntervalMethod.Wald)
        {
            double reach = z * target.StandardError(fit.Model, fit.Estimate, fit.RequireDistribution(), centre);
            return FromScale(target, centre, (centre - reach, centre + reach), method);
        }

        double estimate = target.FromScale(centre),
            margin = z * (parameter is { } index ? fit.StandardError(index) : NaturalError(target, centre));
        return double.IsFinite(estimate)
            ? new(estimate, estimate - margin, estimate + margin, level, method)
            : new(estimate, double.NegativeInfinity, double.PositiveInfinity, level, method);
    }

    /// <summary>Whether the data allow a law that says nothing of any parameter.</summary>
    private bool AreAllOpen(double z)
    {
        if (fit.Model is not IGuidedSearch { HasTwoParts: true } model)
            return false;
        var best = fit.Estimate;
        var summits = fit.Sample is null ? [best] : fit.RequireLikelihood("A profile interval", cancellationToken).Summits;
        return summits.Exists(summit => summit.Edge is { } edge && model.LeavesAllOpen(edge) && RidgeWalk.Root(best, summit) < z);
    }

    private double NaturalError(Target target, double centre)
    {
        const double Step = 1e-6;
        double slope = Math.Abs(target.FromScale(centre + Step) - target.FromScale(centre - Step)) / (2 * Step);
        return slope == 0 ? 0 : slope * target.StandardError(fit.Model, fit.Estimate);
    }

    /// <summary>A boundary has no Wald errors: it takes the profile while it has its data, and the ridge when it was stored.</summary>
    private IntervalMethod Method()
    {
        if (fit.Status != FitStatus.Boundary)
            return asked is IntervalMethod.Ridge or IntervalMethod.Weibayes ? IntervalMethod.Wald : asked;
        bool wantsRidge = asked != IntervalMethod.Profile && (asked == IntervalMethod.Ridge || fit.Sample is null);
        return wantsRidge && fit.GetRidge(cancellationToken) is not null ? IntervalMethod.Ridge : IntervalMethod.Profile;
    }

    private ConfidenceInterval FromScale(Target target, double centre, (double Low, double High) onScale, IntervalMethod method)
    {
        double one = target.FromScale(onScale.Low),
            other = target.FromScale(onScale.High);
        return new(target.FromScale(centre), Math.Min(one, other), Math.Max(one, other), level, method);
    }
}

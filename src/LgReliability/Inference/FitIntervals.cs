using LgReliability.Fitting;
using LgReliability.Numerics;

namespace LgReliability.Inference;

/// <summary>Confidence intervals for a fit's parameters and predictions.</summary>
internal static class FitIntervals
{
    public static ConfidenceInterval OfParameter(SampleFit fit, string name, double level, IntervalMethod method)
    {
        int index = fit.IndexOf(name);
        var target = new Target(life => life.Values.Coordinates[index], fit.Model.Parameters[index].ToValue)
        {
            Range = (double.MinValue, double.MaxValue),
        };
        return Interval(fit, target, fit.Estimate.InModel(double.PositiveInfinity)[index], level, method, () => fit.StandardError(index));
    }

    public static ConfidenceInterval OfSurvival(SampleFit fit, double time, double level, IntervalMethod method) =>
        CurveIntervals.For(fit, level)?.OfSurvival(time)
        ?? Interval(
            fit,
            new(life => life.LogCumulativeHazard(time), scaled => Math.Exp(-Math.Exp(scaled))) { Range = (-700, 7) },
            level,
            method,
            isCertain: time is 0 or double.PositiveInfinity
        );

    public static ConfidenceInterval OfHazard(SampleFit fit, double time, double level, IntervalMethod method) =>
        CurveIntervals.For(fit, level)?.OfHazard(time)
        ?? Interval(fit, new(life => life.LogHazard(time), Math.Exp), level, method, isCertain: false);

    public static ConfidenceInterval OfQuantile(SampleFit fit, double probability, double level, IntervalMethod method) =>
        CurveIntervals.For(fit, level)?.OfQuantile(probability)
        ?? Interval(fit, new(life => Math.Log(life.Quantile(probability)), Math.Exp), level, method, isCertain: probability is 0 or 1);

    private static ConfidenceInterval Interval(SampleFit fit, Target target, double level, IntervalMethod method, bool isCertain)
    {
        double centre = target.OnScale(fit.RequireDistribution());

        // S(0) is 1 under any parameters. An estimate that has merely overflowed says nothing of its neighbours.
        _ = Confidence.NormalQuantileFor(level);
        if (!double.IsFinite(centre))
            return FromScale(
                target,
                centre,
                isCertain ? (centre, centre) : (double.NegativeInfinity, double.PositiveInfinity),
                level,
                Usable(fit, method)
            );
        const double Step = 1e-6;
        double slope = Math.Abs(target.FromScale(centre + Step) - target.FromScale(centre - Step)) / (2 * Step);
        return Interval(fit, target, centre, level, method, () => slope == 0 ? 0 : slope * target.StandardError(fit.Model, fit.Estimate));
    }

    private static ConfidenceInterval Interval(
        SampleFit fit,
        Target target,
        double centre,
        double level,
        IntervalMethod method,
        Func<double> naturalError
    )
    {
        double z = Confidence.NormalQuantileFor(level);
        method = Usable(fit, method);
        if (method == IntervalMethod.Ridge)
        {
            var (low, high) = RidgeBounds.Of(fit, target, z);
            return FromScale(target, centre, (Math.Min(centre, low), Math.Max(centre, high)), level, method);
        }

        if (method == IntervalMethod.Profile)
        {
            using var profile = new ProfileLikelihood(fit, target);
            return FromScale(
                target,
                centre,
                (Math.Min(centre, profile.Bound(-z)), Math.Max(centre, profile.Bound(z))),
                level,
                IntervalMethod.Profile
            );
        }

        if (method == IntervalMethod.Wald)
        {
            double reach = z * target.StandardError(fit.Model, fit.Estimate);
            return FromScale(target, centre, (centre - reach, centre + reach), level, method);
        }

        double estimate = target.FromScale(centre),
            margin = z * naturalError();
        return double.IsFinite(estimate)
            ? new(estimate, estimate - margin, estimate + margin, level, method)
            : new(estimate, double.NegativeInfinity, double.PositiveInfinity, level, method);
    }

    /// <summary>A boundary has no Wald errors: it takes the profile while it has its data, and the ridge when it was stored.</summary>
    private static IntervalMethod Usable(SampleFit fit, IntervalMethod asked) =>
        fit.Status != FitStatus.Boundary ? (asked == IntervalMethod.Ridge ? IntervalMethod.Wald : asked)
        : asked != IntervalMethod.Profile && (asked == IntervalMethod.Ridge || fit.Sample is null) && fit.Ridge is not null ? IntervalMethod.Ridge
        : IntervalMethod.Profile;

    private static ConfidenceInterval FromScale(
        Target target,
        double centre,
        (double Low, double High) onScale,
        double level,
        IntervalMethod method
    )
    {
        double one = target.FromScale(onScale.Low),
            other = target.FromScale(onScale.High);
        return new(target.FromScale(centre), Math.Min(one, other), Math.Max(one, other), level, method);
    }
}

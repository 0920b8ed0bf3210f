using LgReliability.Distributions;
using LgReliability.Fitting;
using LgReliability.Inference;
using LgReliability.Regression;

namespace LgReliability.Forecasting;

/// <summary>How far the mean count of each window may be off, because the fit is.</summary>
internal static class ForecastErrors
{
    /// <summary>From this many failures on, the delta method is as good as the profile likelihood, and far quicker.</summary>
    private const int ManyFailures = 50;

    /// <summary>Next year is not last year: the standard deviation of a change in the whole log hazard that no data foretell.</summary>
    private const double Shock = 0.3;

    /// <summary>Student's t with 8 degrees of freedom at the probabilities of the knots, since real fleets surprise more than a normal allows.</summary>
    private static readonly double[] HeavyTails = [-3.208, -1.358, 0, 1.358, 3.208];

    /// <summary>One outlook for each window.</summary>
    public static CountOutlook[] Outlooks(SampleFit fit, Demand demand, CancellationToken cancellationToken)
    {
        if (demand.Parts is var (first, later))
            return WithReplacements(Outlooks(fit, first, cancellationToken), fit, later, cancellationToken);
        double[][] shifts = Shifts(fit, demand, cancellationToken);
        var outlooks = new CountOutlook[shifts.Length];
        double[]? centres = null;
        for (int window = 0; window < outlooks.Length; window++)
        {
            outlooks[window] = new(demand.Moments[window], demand.Capacity, shifts[window]);
            if (demand.Moments[window].Mean > (1 - 1e-12) * demand.Capacity)
                outlooks[window] = outlooks[window] with { Centre = (centres ??= demand.OnScale(fit.RequireDistribution(), demand.Windows))[window] };
        }

        for (int period = 1; period < demand.Windows.Periods && demand.Capacity > 0; period++)
            AllowForTiming(outlooks[demand.Windows.OfPeriod(period)], outlooks[period - 1], outlooks[period]);
        return outlooks;
    }

    /// <summary>For each window, the change of its mean at each of the knots.</summary>
    public static double[][] Shifts(SampleFit fit, ICountToCome demand, CancellationToken cancellationToken) =>
        demand.Capacity == 0 ? Scaled(CountOutlook.Knots, new double[demand.Windows.Count])
        : fit.Curve is { } curve ? Scaled(Tails(fit), OfCurve(curve, demand))
        : OfModel(fit, demand, cancellationToken);

    public static double ShockAt(int knot) => Shock * HeavyTails[knot];

    /// <summary>
    /// The period in which the failures peak has no slope, yet loses them whether they come sooner or later.
    /// So its error is widened to span the difference of the two cumulative counts, as those err either way.
    /// </summary>
    private static void AllowForTiming(CountOutlook period, CountOutlook before, CountOutlook after)
    {
        double Shift(double z) =>
            CountOutlook.OnScale(Math.Max(after.At(z).Mean - before.At(z).Mean, 0.01 * period.Moments.Mean), period.Capacity) - period.Centre;
        for (int low = 1, high = 3; low >= 0; low--, high++)
        {
            var (sooner, later) = (Shift(CountOutlook.Knots[high]), Shift(CountOutlook.Knots[low]));
            period.Shifts[low] = Math.Min(Math.Min(period.Shifts[low], period.Shifts[low + 1]), Math.Min(sooner, later));
            period.Shifts[high] = Math.Max(Math.Max(period.Shifts[high], period.Shifts[high - 1]), Math.Max(sooner, later));
        }
    }

    /// <summary>
    /// Once most units have failed, the sum stands still until their replacements begin to, and its own slope would hide the doubt.
    /// So each part has its error on its own scale, and the two are taken to err together.
    /// </summary>
    private static CountOutlook[] WithReplacements(CountOutlook[] firsts, SampleFit fit, Replacements later, CancellationToken cancellationToken)
    {
        // So small a part changes no count, and its slopes are mostly rounding.
        bool Matters(int window) => later.Moments[window].Mean > 1e-7 * firsts[window].Moments.Mean;
        double[][]? shifts = Matters(later.Windows.Whole) ? Shifts(fit, later, cancellationToken) : null;
        CountOutlook Whole(CountOutlook first, int window)
        {
            var rest = shifts is not null && Matters(window) ? new CountOutlook(later.Moments[window], later.Capacity, shifts[window]) : null;
            var (mean, variance) = later.Moments[window];
            var whole = new CountOutlook(first.Moments.Plus(1, mean, variance), first.Capacity + later.Capacity, []);
            double Shift(double z) => CountOutlook.OnScale(first.At(z).Mean + (rest?.At(z).Mean ?? 0), whole.Capacity) - whole.Centre;
            return rest is null && later.Capacity < 1e-7 * first.Capacity ? first : whole with { Shifts = Array.ConvertAll(CountOutlook.Knots, Shift) };
        }

        return [.. firsts.Select(Whole)];
    }

    /// <summary>A few failures cannot rule out steep wear-out, which lengthens the upper tail more than the curve's variance shows.</summary>
    private static double[] Tails(SampleFit fit) =>
        fit.IsPartiallyPooled ? HeavyTails : Array.ConvertAll(HeavyTails, knot => knot > 0 ? knot * (1 + 1.2 / (1 + fit.FailureCount)) : knot);

    private static double[][] Scaled(double[] knots, double[] scales) =>
        Array.ConvertAll(scales, scale => Array.ConvertAll(knots, knot => knot == 0 ? 0 : knot * scale));

    private static double[] OfCurve(HazardEstimate estimate, ICountToCome demand)
    {
        const double Step = 1e-3;
        var curve = estimate.Curve;
        double[] OnScale(double[] logRates) => demand.OnScale(LifetimeDistribution.At(new HazardCurve(curve.Anchor, logRates), []), demand.Windows);
        double[] centre = OnScale([.. curve.LogRates]),
            variances = new double[centre.Length];
        void Add(int firstKnot, ReadOnlySpan<float> error)
        {
            double[] moved = [.. curve.LogRates];
            for (int i = 0; i < error.Length; i++)
                moved[firstKnot + i] += Step * error[i];
            foreach (var (window, value) in OnScale(moved).Index())
                variances[window] += Math.Pow((value - centre[window]) / Step, 2);
        }

        Add(0, [.. Enumerable.Repeat((float)Shock, HazardCurve.Size)]);
        int lastKnot = HazardCurve.Locate(curve.Position(demand.Cohorts.Ages[^1] + demand.Windows.Horizon)).Knot + 1;
        for (int knot = 0; knot <= lastKnot && knot < HazardCurve.Size; knot++)
            Add(knot, estimate.Error(knot));
        return Array.ConvertAll(variances, Math.Sqrt);
    }

    private static double[][] OfModel(SampleFit fit, ICountToCome demand, CancellationToken cancellationToken)
    {
        var windows = demand.Windows;
        double[] errors = fit.Estimate.Covariance is null
            ? [.. Enumerable.Repeat(double.PositiveInfinity, windows.Count)]
            : DeltaMethod.StandardErrors(fit.Model, fit.Estimate, life => demand.OnScale(life, windows), windows.Count);
        bool followsRidge = fit.Model is JointModel && fit.GetRidge(cancellationToken) is { Length: > 0 },
            hasLikelihood = fit is { Sample: not null, IsPartiallyPooled: false } or { Wider: not null };
        if (!followsRidge && !(hasLikelihood && (fit.FailureCount < ManyFailures || fit.Status == FitStatus.Boundary)))
            return Scaled(CountOutlook.Knots, errors);

        // One profile, for the whole horizon, lends its shape to every window.
        return Scaled(
            Profile(fit, demand, followsRidge, cancellationToken),
            Array.ConvertAll(errors, error => error / errors[windows.Whole] is > 0 and < double.PositiveInfinity and var ratio ? ratio : 1)
        );
    }

    /// <summary>A regression on a boundary has many coordinates to search, so its ridge stands in for the profile.</summary>
    private static double[] Profile(SampleFit fit, ICountToCome demand, bool followsRidge, CancellationToken cancellationToken)
    {
        var target = new Target(life => demand.OnScale(life, demand.Windows with { Periods = 1 })[0], scaled => scaled);
        double centre = target.OnScale(fit.RequireDistribution()),
            logUnits = Math.Log(demand.Capacity);

        // Beyond these, either no unit fails or all do.
        double ceiling = Math.Log(8 + logUnits);
        target = target with { Range = (Math.Min(-8 - logUnits, centre - 1), Math.Max(ceiling, centre) + 1) };
        using var profile = followsRidge ? null : new ProfileLikelihood(fit, target, cancellationToken);
        double OnRidge(double z) =>
            z < 0 ? Math.Min(RidgeBounds.Of(fit, target, -z).Low, centre) : Math.Max(RidgeBounds.Of(fit, target, z).High, centre);
        double Shift(int knot) => (profile?.Bound(CountOutlook.Knots[knot]) ?? OnRidge(CountOutlook.Knots[knot])) - centre;
        var (low, high) = (Shift(1), centre < ceiling ? Shift(3) : 0);
        return [double.IsFinite(low) ? Shift(0) : low, low, 0, high, centre + high < ceiling ? Shift(4) : 2 * high];
    }
}

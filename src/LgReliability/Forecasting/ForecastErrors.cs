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

    /// <summary>The ratio to the first failures below which those of the replacements do not matter.</summary>
    private const double Negligible = 1e-7;

    /// <summary>Student's t with 8 degrees of freedom at the probabilities of the knots, since real fleets surprise more than a normal allows.</summary>
    private static readonly double[] HeavyTails = [-3.208, -1.358, 0, 1.358, 3.208];

    /// <summary>One outlook for each window.</summary>
    public static CountOutlook[] Outlooks(SampleFit fit, Demand demand, CancellationToken cancellationToken) =>
        ByStage(fit, demand, life => life, cancellationToken) is var stages && stages is [var first, var later]
            ? [.. first.Zip(later, Together)]
            : stages[0];

    /// <summary>The outlooks of the first failures, and then those of any replacements.</summary>
    /// <param name="fit">The fit that errs.</param>
    /// <param name="demand">The counts.</param>
    /// <param name="whole">The distribution that they are counted under, given one of the fit's. The fit may be of just one mode.</param>
    /// <param name="cancellationToken">Stops a profile.</param>
    public static CountOutlook[][] ByStage(
        SampleFit fit,
        Demand demand,
        Func<LifetimeDistribution, LifetimeDistribution> whole,
        CancellationToken cancellationToken
    )
    {
        var firsts = OfFirstFailures(fit, new CountThrough(demand.First, whole), demand.First.Moments, cancellationToken);
        if (demand.Later is not { } later)
            return [firsts];

        // So small a part changes no count, and its slopes are mostly rounding.
        bool Matters(int window) => later.Moments[window].Mean > Negligible * firsts[window].Moments.Mean;
        double[][]? shifts = Matters(later.Windows.Whole) ? Shifts(fit, new CountThrough(later, whole), cancellationToken) : null;
        CountOutlook Later(CountMoments moments, int window) =>
            new(moments, later.Capacity, shifts is not null && Matters(window) ? shifts[window] : new double[CountOutlook.Knots.Length]);
        return [firsts, [.. later.Moments.Select(Later)]];
    }

    /// <summary>For each window, the change of its mean at each of the knots.</summary>
    public static double[][] Shifts(SampleFit fit, ICountToCome demand, CancellationToken cancellationToken) =>
        demand.Capacity == 0 ? Scaled(CountOutlook.Knots, new double[demand.Windows.Count])
        : fit.Curve is { } curve ? Scaled(Tails(fit), OfCurve(curve, demand))
        : OfModel(fit, demand, cancellationToken);

    /// <summary>Whether a fit's shifts are straight lines from the slope at the estimate, and do not follow its likelihood.</summary>
    public static bool IsBySlope(SampleFit fit, CancellationToken cancellationToken)
    {
        bool hasLikelihood = fit is { Curve: null, Sample: not null, IsPartiallyPooled: false } or { Wider: not null };
        return !FollowsRidge(fit, cancellationToken)
            && !(hasLikelihood && (fit.FailureCount < ManyFailures || fit.Status == FitStatus.Boundary));
    }

    public static double ShockAt(int knot) => Shock * HeavyTails[knot];

    private static CountOutlook[] OfFirstFailures(
        SampleFit fit,
        ICountToCome first,
        CountMoments[] moments,
        CancellationToken cancellationToken
    )
    {
        double[][] shifts = Shifts(fit, first, cancellationToken);
        var outlooks = new CountOutlook[shifts.Length];
        double[]? centres = null;
        for (int window = 0; window < outlooks.Length; window++)
        {
            outlooks[window] = new(moments[window], first.Capacity, shifts[window]);
            if (moments[window].Mean > (1 - 1e-12) * first.Capacity)
            {
                centres ??= first.OnScale(fit.RequireDistribution(), first.Windows);
                outlooks[window] = outlooks[window] with { Centre = centres[window] };
            }
        }

        for (int period = 1; period < first.Windows.Periods && first.Capacity > 0; period++)
            AllowForTiming(outlooks[first.Windows.OfPeriod(period)], outlooks[period - 1], outlooks[period]);
        return outlooks;
    }

    /// <summary>
    /// The period in which the failures peak has no slope, yet loses them whether they come sooner or later.
    /// So its error is widened to span the difference of the two cumulative counts, as those err either way.
    /// A late period has the opposite fault, a slope so steep that it would pass the units that can be left for it.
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
            double left = period.Capacity - before.At(CountOutlook.Knots[low]).Mean;
            period.Shifts[high] = Math.Min(period.Shifts[high], Math.Max(CountOutlook.OnScale(left, period.Capacity) - period.Centre, 0));
        }
    }

    /// <summary>
    /// Once most units have failed, the sum stands still until their replacements begin to, and its own slope would hide the doubt.
    /// So each part has its error on its own scale, and the two are taken to err together.
    /// </summary>
    private static CountOutlook Together(CountOutlook first, CountOutlook later)
    {
        var (mean, variance) = later.Moments;
        if (mean <= Negligible * first.Moments.Mean && later.Capacity < Negligible * first.Capacity)
            return first;
        var sum = new CountOutlook(first.Moments.Plus(1, mean, variance), first.Capacity + later.Capacity, []);
        double Shift(double z) => CountOutlook.OnScale(first.At(z).Mean + later.At(z).Mean, sum.Capacity) - sum.Centre;
        return sum with { Shifts = Array.ConvertAll(CountOutlook.Knots, Shift) };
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
        if (IsBySlope(fit, cancellationToken))
            return Scaled(CountOutlook.Knots, errors);

        // One profile, for the whole horizon, lends its shape to every window.
        return Scaled(
            Profile(fit, demand, cancellationToken),
            Array.ConvertAll(errors, error => error / errors[windows.Whole] is > 0 and < double.PositiveInfinity and var ratio ? ratio : 1)
        );
    }

    /// <summary>A regression on a boundary has many coordinates to search, so its ridge stands in for the profile.</summary>
    private static bool FollowsRidge(SampleFit fit, CancellationToken cancellationToken) =>
        fit.Model is JointModel && fit.GetRidge(cancellationToken) is { Length: > 0 };

    private static double[] Profile(SampleFit fit, ICountToCome demand, CancellationToken cancellationToken)
    {
        var target = new Target(life => demand.OnScale(life, demand.Windows with { Periods = 1 })[0], scaled => scaled);
        double centre = target.OnScale(fit.RequireDistribution()),
            logUnits = Math.Log(demand.Capacity);

        // Beyond these, either no unit fails or all do.
        double ceiling = Math.Log(8 + logUnits);
        target = target with { Range = (Math.Min(-8 - logUnits, centre - 1), Math.Max(ceiling, centre) + 1) };
        using var profile = FollowsRidge(fit, cancellationToken) ? null : new ProfileLikelihood(fit, target, cancellationToken);
        double OnRidge(double z) =>
            z < 0 ? Math.Min(RidgeBounds.Of(fit, target, -z).Low, centre) : Math.Max(RidgeBounds.Of(fit, target, z).High, centre);
        double Shift(int knot) => (profile?.Bound(CountOutlook.Knots[knot]) ?? OnRidge(CountOutlook.Knots[knot])) - centre;
        var (low, high) = (Shift(1), centre < ceiling ? Shift(3) : 0);
        return [double.IsFinite(low) ? Shift(0) : low, low, 0, high, centre + high < ceiling ? Shift(4) : 2 * high];
    }

    private sealed class CountThrough(ICountToCome count, Func<LifetimeDistribution, LifetimeDistribution> whole) : ICountToCome
    {
        public Cohorts Cohorts => count.Cohorts;

        public Windows Windows => count.Windows;

        public double Capacity => count.Capacity;

        public double[] OnScale(LifetimeDistribution other, Windows windows) => count.OnScale(whole(other), windows);
    }
}

using LgReliability.Fitting;
using LgReliability.Formulas;
using LgReliability.Inference;
using LgReliability.Numerics;
using LgReliability.Regression;
using MathNet.Numerics.Distributions;

namespace LgReliability.Forecasting;

/// <summary>The errors that come of borrowing from the fit to all rows, and that a named model's own errors leave out.</summary>
/// <param name="fleet">The units.</param>
/// <param name="pooled">The fit to all rows, if any group rests on it.</param>
/// <param name="ofFleet">That fit's outlooks for all units, if any group is partially pooled.</param>
internal sealed class Borrowing(Fleet fleet, SampleFit? pooled, CountOutlook[]? ofFleet)
{
    /// <summary>A few groups cannot bound the variance of their rates. At this value, a few would have nearly all the failures.</summary>
    private const double GreatestVariance = 10;

    private readonly Lazy<double> _variance = new(() => VarianceOfRates(fleet, pooled!.RequireDistribution()));

    /// <summary>A group's outlooks with those errors, and the share of their error that is the pooled fit's, and so common.</summary>
    public (CountOutlook[] Outlooks, double CommonShare) AddTo(CountOutlook[] own, int group, SampleFit fit, int wholeWindow)
    {
        bool isPlain = fit is not (CombinedFit or RegressionFit or { IsFreeShape: true });
        if (fit == pooled)
        {
            if (!isPlain || fit.Sample is not { IsRightTruncated: false } sample || sample != fleet.Pooled)
                return (own, 1);
            double[] departures = Departures(fleet[group].Sample);
            var outlooks = Widened(own, _ => departures);
            return (outlooks, Share(own[wholeWindow], outlooks[wholeWindow]));
        }

        if (ofFleet is null)
            return (own, 0);
        if (isPlain && fit.IsPartiallyPooled && Leaning(fit) is > 0 and var leaning)
            own = Widened(own, window => Array.ConvertAll(ofFleet[window].Shifts, shift => leaning * shift));
        return (own, Share(ofFleet[wholeWindow], own[wholeWindow]));
    }

    /// <summary>Independent errors add in squares, on each side by itself.</summary>
    private static CountOutlook[] Widened(CountOutlook[] outlooks, Func<int, double[]> further)
    {
        static double Sum(double own, double other) => Math.CopySign(double.Hypot(own, other), own + other);
        return [.. outlooks.Select((outlook, window) => outlook with { Shifts = [.. outlook.Shifts.Zip(further(window), Sum)] })];
    }

    /// <summary>The share of an error that a part of it has, on the side where that is greater.</summary>
    private static double Share(CountOutlook part, CountOutlook whole)
    {
        double At(Index knot) => CountOutlook.Limited(part.Shifts[knot]) / CountOutlook.Limited(whole.Shifts[knot]);
        return Math.Clamp(double.MaxNumber(double.MaxNumber(At(0), At(^1)), 0), 0, 1);
    }

    /// <summary>
    /// A partially pooled fit takes the fleet's centre as known. It leans on that by the share of its precision about the level of the
    /// hazard that its own failures do not supply.
    /// </summary>
    private static double Leaning(SampleFit fit)
    {
        if (fit.FailureCount == 0)
            return 1;
        double ageReached = fit.RequireDistribution().QuantileOfMortal(fit.FailureCount / (fit.UnitCount + 1.0));
        return 1 - fit.FailureCount * Math.Pow(Target.OfSurvival(ageReached).StandardError(fit.Model, fit.Estimate), 2);
    }

    /// <summary>The variance of a factor on each group's hazard, from how much more their failures scatter than chance allows.</summary>
    private static double VarianceOfRates(Fleet fleet, LifetimeDistribution life)
    {
        double[] due = Workers.Map(fleet.Count, group => FailuresDue(fleet[group].Sample, life));
        double excess = fleet.Select(group => group.Sample.FailureCount).Zip(due, (seen, mean) => Math.Pow(seen - mean, 2) - seen).Sum();
        return Math.Min(excess / due.Sum(mean => mean * mean), GreatestVariance);
    }

    /// <summary>The hazard that a sample's units have run through, with a failure in an interval at its middle.</summary>
    private static double FailuresDue(LifetimeSample sample, LifetimeDistribution life)
    {
        double Sum(CountedTimes rows) => -new RowSet(RowKind.Survival, rows).Sum(life, CancellationToken.None);
        double ofIntervals = sample.Intervals.ToArray().Sum(row => row.Count * life.CumulativeHazard((row.Lower + row.Upper) / 2));
        return Math.Max(Sum(sample.Failures) + Sum(sample.Running) + ofIntervals - Sum(sample.Entries), 0);
    }

    /// <summary>
    /// How far the log hazard of a group that the pooled fit stands in for may lie from that fit's, at each knot. Its factor is taken to be
    /// gamma-distributed across the fleet, and so is that too given the group's own failures, which are mostly too few.
    /// </summary>
    private double[] Departures(LifetimeSample sample)
    {
        if (!(_variance.Value > 1e-4))
            return new double[CountOutlook.Knots.Length];
        double shape = 1 / _variance.Value + sample.FailureCount,
            rate = 1 / _variance.Value + FailuresDue(sample, pooled!.RequireDistribution());
        double Departure(double z) => Math.Log(Gamma.InvCDF(shape, rate, Normal.CDF(0, 1, z))) is var shift && shift * z > 0 ? shift : 0;
        return Array.ConvertAll(CountOutlook.Knots, Departure);
    }
}

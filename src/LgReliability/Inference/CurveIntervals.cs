using LgReliability.Distributions;
using LgReliability.Fitting;
using LgReliability.Numerics;

namespace LgReliability.Inference;

/// <summary>Intervals from the posterior of a hazard curve, by the delta method on the scales that Wald's use.</summary>
internal readonly struct CurveIntervals
{
    private readonly HazardEstimate _estimate;
    private readonly LifetimeDistribution _life;
    private readonly double _level;
    private readonly double _z;

    private CurveIntervals(HazardEstimate estimate, LifetimeDistribution life, double level) =>
        (_estimate, _life, _level, _z) = (estimate, life, level, Confidence.NormalQuantileFor(level));

    /// <summary>Null unless the fit is a curve, which has this one method.</summary>
    public static CurveIntervals? For(SampleFit fit, double level) =>
        fit.Curve is { } estimate ? new(estimate, fit.RequireDistribution(), level) : null;

    public ConfidenceInterval OfSurvival(double time)
    {
        double hazard = _life.CumulativeHazard(time),
            reach = hazard is > 0 and < double.PositiveInfinity ? Math.Exp(_z * _estimate.ErrorOfLogCumulativeHazard(time)) : 1;
        return new(Math.Exp(-hazard), Math.Exp(-hazard * reach), Math.Exp(-hazard / reach), _level, IntervalMethod.Wald);
    }

    public ConfidenceInterval OfHazard(double time)
    {
        double hazard = _life.Hazard(time),
            reach = Math.Exp(_z * _estimate.ErrorOfLogHazard(time));
        return new(hazard, hazard / reach, hazard * reach, _level, IntervalMethod.Wald);
    }

    /// <summary>The ages at which the band of survival crosses the share. Past the data that band widens too fast for a linear error.</summary>
    public ConfidenceInterval OfQuantile(double probability)
    {
        double age = _life.Quantile(probability);
        return age is 0 or double.PositiveInfinity
            ? new(age, age, age, _level, IntervalMethod.Wald)
            : new(age, Crossing(age, side: -1), Crossing(age, side: 1), _level, IntervalMethod.Wald);
    }

    private double Crossing(double age, int side)
    {
        double goal = _life.LogCumulativeHazard(age),
            inside = 1e-9,
            outside = double.PositiveInfinity;
        while (inside < 30 && outside - inside > 1e-9)
        {
            double distance = Math.Min(1.3 * inside + 0.02, (inside + outside) / 2),
                time = age * Math.Exp(side * distance);
            if (side * (_life.LogCumulativeHazard(time) - goal) < _z * _estimate.ErrorOfLogCumulativeHazard(time))
                inside = distance;
            else
                outside = distance;
        }

        return age * Math.Exp(side * outside);
    }
}

using LgReliability.Fitting;
using LgReliability.Numerics;

namespace LgReliability.Inference;

/// <summary>One-sided intervals from a <see cref="Weibayes"/> bound to an endless life, under which no failure is likeliest.</summary>
internal readonly struct WeibayesIntervals
{
    private readonly SampleFit _fit;
    private readonly LifetimeDistribution _bound;
    private readonly double _level;

    private WeibayesIntervals(SampleFit fit, double level)
    {
        _ = Confidence.NormalQuantileFor(level);
        (_fit, _bound, _level) = (fit, Weibayes.Bound(fit.Model, fit.Ridge!, level), level);
    }

    /// <summary>Null unless the fit is such a bound, which has this one method.</summary>
    public static WeibayesIntervals? For(SampleFit fit, double level) => Weibayes.IsBound(fit) ? new(fit, level) : null;

    public ConfidenceInterval OfParameter()
    {
        double towardsLongerLife = _fit.Ridge![0].Coordinates[0] - _fit.Ridge[^1].Coordinates[0];
        return Between(_bound.Values[0], _fit.Model.Parameters[0].ToValue(towardsLongerLife * double.PositiveInfinity));
    }

    public ConfidenceInterval OfSurvival(double time) => Between(_bound.Survival(time), 1);

    public ConfidenceInterval OfHazard(double time) => Between(_bound.Hazard(time), 0);

    public ConfidenceInterval OfQuantile(double probability) =>
        Between(_bound.Quantile(probability), probability == 0 ? 0 : double.PositiveInfinity);

    private ConfidenceInterval Between(double bound, double endless) =>
        new(endless, Math.Min(bound, endless), Math.Max(bound, endless), _level, IntervalMethod.Weibayes);
}

using LgReliability.Extensibility;
using LgReliability.Numerics;

namespace LgReliability;

// How the total life is shared among the units. Each of these divides by the mean, and is null where that is infinite.
public sealed partial class LifetimeDistribution
{
    /// <summary>The Gini index, ∫ F S dt over the mean.</summary>
    public double? Gini => Closed(Quantity.Gini) ?? OverMean((AfterOnset ?? this).HalfMeanDifference);

    /// <summary>The cumulative total time on test, 1 − <see cref="Gini"/>.</summary>
    public double? CumulativeTotalTimeOnTest => 1 - Gini;

    /// <summary>The Bonferroni curve at F(t): the mean life of the units failed by this age, over the mean.</summary>
    public double? Bonferroni(double time) => OverMean(() => MeanOfFailed(time));

    /// <summary>The Lorenz curve at F(t): the share of all life that the units failed by this age have had.</summary>
    public double? Lorenz(double time) => Bonferroni(time) * Cdf(time);

    /// <summary>The scaled total time on test at F(t): ∫ S from 0 to this age, over the mean.</summary>
    public double? ScaledTotalTimeOnTest(double time) => OverMean(() => TimeInService(time));

    /// <summary>E[min(T, t)].</summary>
    internal double TimeInService(double time) => Cdf(time) * MeanOfFailed(time) + (double.IsFinite(time) ? time * Survival(time) : 0);

    private double HalfMeanDifference() =>
        Math.Exp(LogQuadrature.Integrate(time => LogCdf(time) + LogSurvival(time), [.. BodyAges(), .. TailAges()]));

    private double MeanOfFailed(double time) =>
        Age(time) switch
        {
            _ when time <= Onset => time,
            double.PositiveInfinity => Mean,
            _ => Closed(Quantity.MeanOfFailed, time) ?? Math.Exp(LogMeanBelow(time, Math.Log)),
        };

    private double? OverMean(Func<double> amount) => Mean is var mean && double.IsFinite(mean) ? amount() / mean : null;
}

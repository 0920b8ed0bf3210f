using LgReliability.Extensibility;
using LgReliability.Numerics;
using MathNet.Numerics;

namespace LgReliability;

// Moments and measures of spread, of one lifetime and of the order statistics of several.
public sealed partial class LifetimeDistribution
{
    /// <summary>E[T].</summary>
    public double Mean => Moment(1);

    /// <summary>The age by which half of the units have failed.</summary>
    public double Median => Quantile(0.5);

    /// <summary>E[(T − mean)²]; ∞ also where the mean is.</summary>
    public double Variance => CentralMoment(2, unit: 1);

    /// <summary>The third standardised moment; null where the variance is infinite.</summary>
    public double? Skewness => StandardizedMoment(3);

    /// <summary>The fourth standardised moment less 3; null where the variance is infinite.</summary>
    public double? ExcessKurtosis => StandardizedMoment(4) - 3;

    /// <summary>E[|T − mean|].</summary>
    public double MeanDeviationAboutMean => MeanDeviation(Mean);

    /// <summary>E[|T − median|].</summary>
    public double MeanDeviationAboutMedian => MeanDeviation(Median);

    /// <summary>E[Tʳ], for any order r ≥ 0.</summary>
    public double Moment(double order) => Closed(Quantity.Moment, Order(order)) ?? ResidualMoment(0, order);

    /// <summary>E[exp(sT)], which is ∞ past its radius.</summary>
    public double MomentGeneratingFunction(double s)
    {
        if (!double.IsFinite(s))
            throw new ArgumentOutOfRangeException(nameof(s), "The argument must be finite.");

        // The tail falls like exp(−h(∞) t), which no finite sum could tell from a slightly slower decay.
        return Closed(Quantity.MomentGeneratingFunction, s)
            ?? s switch
            {
                0 => 1,
                > 0 when Math.Log(s) >= LogHazard(double.PositiveInfinity) => double.PositiveInfinity,
                _ => Math.Exp(LogMeanAbove(0, time => s * time)),
            };
    }

    /// <summary>The probability weighted moment E[Tˢ F(T)ʳ].</summary>
    /// <param name="order">s, the power of the lifetime.</param>
    /// <param name="cdfPower">r, the power of the cdf.</param>
    public double ProbabilityWeightedMoment(double order, int cdfPower)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(cdfPower);
        return Closed(Quantity.ProbabilityWeightedMoment, Order(order), cdfPower)
            ?? OrderStatisticMoment(cdfPower + 1, cdfPower + 1, order) / (cdfPower + 1);
    }

    /// <summary>The density of the age at the <paramref name="rank"/>-th failure among <paramref name="size"/> units.</summary>
    public double OrderStatisticDensity(int rank, int size, double time)
    {
        CheckRank(rank, size);
        if (time > 0 || rank == 1)
            return Math.Exp(LogOrderDensity(rank, size, time));

        // At 0 this is ∞ · 0 for some models. It is a power of t there, so the limit shows in its trend.
        double near = LogOrderDensity(rank, size, 1e-290),
            trend = near - LogOrderDensity(rank, size, Age(time) + 1e-280);
        return Math.Abs(trend) < 1e-9 ? Math.Exp(near)
            : trend > 0 ? double.PositiveInfinity
            : 0;
    }

    /// <summary>A moment of the age at the <paramref name="rank"/>-th failure among <paramref name="size"/> units.</summary>
    public double OrderStatisticMoment(int rank, int size, double order)
    {
        CheckRank(rank, size);

        if (CanLastForEver)
            return Order(order) == 0 ? 1 : double.PositiveInfinity;
        var (onset, life) = AfterOnset is { } rest ? (Onset, rest) : (0, this);

        // F at that failure is a beta variable, close to normal on the logit scale.
        double later = size - rank + 1,
            centre = Math.Log(rank / later),
            spread = Math.Sqrt(1.0 / rank + 1 / later);
        var landmarks = ((double[])[-8, -4, -2, -1, 0, 1, 2, 4, 8])
            .Select(z => life.InverseCumulativeHazard(LogMath.Log1PlusExp(centre + z * spread)))
            .Concat(life.PartAges());
        return Closed(Quantity.OrderStatisticMoment, rank, size, Order(order))
            ?? Math.Exp(LogQuadrature.Integrate(wait => LogPower(onset + wait, order) + life.LogOrderDensity(rank, size, wait), landmarks));
    }

    private static double LogPower(double value, double power) => power == 0 ? 0 : power * Math.Log(value);

    private static void CheckRank(int rank, int size)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(rank, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(rank, size);
    }

    private double LogOrderDensity(int rank, int size, double time) =>
        LogDensity(time)
        - SpecialFunctions.BetaLn(rank, size - rank + 1)
        + (rank > 1 ? (rank - 1) * LogCdf(time) : 0)
        + (rank < size ? (size - rank) * LogSurvival(time) : 0);

    /// <summary>E[((T − mean)/unit)ʳ], from the two sides of the mean: raw moments would cancel in a tight distribution.</summary>
    private double CentralMoment(int order, double unit)
    {
        if (Closed(Quantity.CentralMoment, order) is { } closed)
            return closed / Math.Pow(unit, order);
        double mean = Mean;
        if (double.IsInfinity(mean))
            return mean;
        double above = LogSurvival(mean) + LogMeanAbove(mean, wait => LogPower(wait / unit, order));
        double below = LogCdf(mean) + LogMeanBelow(mean, time => LogPower((mean - time) / unit, order));
        return Math.Exp(above) + (order % 2 == 0 ? 1 : -1) * Math.Exp(below);
    }

    private double? StandardizedMoment(int order)
    {
        double mean = Mean,
            relativeVariance = CentralMoment(2, unit: mean);
        return double.IsFinite(relativeVariance) ? CentralMoment(order, mean * Math.Sqrt(relativeVariance)) : null;
    }

    private double MeanDeviation(double centre) =>
        double.IsInfinity(centre)
            ? centre
            : Closed(Quantity.MeanDeviation, centre)
                ?? Survival(centre) * ResidualMoment(centre, 1) + Cdf(centre) * ReversedResidualMoment(centre, 1);
}

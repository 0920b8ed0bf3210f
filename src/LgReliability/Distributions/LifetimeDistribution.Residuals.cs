using LgReliability.Extensibility;

namespace LgReliability;

// What is left of a life at an age, and what has passed since a failure.
public sealed partial class LifetimeDistribution
{
    /// <summary>The probability that a unit of this age fails within the horizon.</summary>
    public double FailureProbability(double age, double horizon) =>
        0 - LogMath.ExpM1(-HazardOver(FiniteAge(age), Age(horizon), CumulativeHazard(age)));

    /// <summary>E[T − age | T &gt; age]: the mean remaining life.</summary>
    public double MeanResidualLife(double age) => ResidualMoment(age, 1);

    /// <summary>The further time within which half of the units of this age fail.</summary>
    public double MedianResidualLife(double age) => WaitForHazard(FiniteAge(age), Math.Log(2));

    /// <summary>E[(T − age)ʳ | T &gt; age], for any order r ≥ 0.</summary>
    public double ResidualMoment(double age, double order) =>
        Closed(Quantity.ResidualMoment, FiniteAge(age), Order(order))
        ?? (IsCertainFailure(age) ? Math.Pow(0, order) : Math.Exp(LogMeanAbove(age, wait => LogPower(wait, order))));

    /// <summary>The mean and spread of T − age, given T &gt; age.</summary>
    public LifeSpread ResidualLife(double age)
    {
        double mean = MeanResidualLife(age);
        return new(mean, mean is 0 or double.PositiveInfinity ? mean : Math.Exp(LogMeanAbove(age, wait => LogPower(Math.Abs(wait - mean), 2))));
    }

    /// <summary>E[(age − T)ʳ | T ≤ age], for any order r ≥ 0.</summary>
    public double ReversedResidualMoment(double age, double order) => FiniteAge(age) == 0
        ? Math.Pow(0, Order(order))
        : Closed(Quantity.ReversedResidualMoment, age, Order(order)) ?? Math.Exp(LogMeanBelow(age, time => LogPower(age - time, order)));

    /// <summary>The mean and spread of age − T, given T ≤ age: the time since the failure of a unit found failed.</summary>
    public LifeSpread ReversedResidualLife(double age)
    {
        double mean = ReversedResidualMoment(age, 1), centre = MeanOfFailed(age);
        return new(mean, age == 0 ? 0 : Math.Exp(LogMeanBelow(age, time => LogPower(Math.Abs(time - centre), 2))));
    }

    /// <summary>Whether the hazard is so high that the wait is below any double.</summary>
    private bool IsCertainFailure(double age) => age > 0 && LogHazard(age) > 680 && LogSurvival(age) < -1;
}

/// <summary>The mean and spread of a stretch of time.</summary>
/// <param name="Mean">Its mean.</param>
/// <param name="Variance">Its variance.</param>
public readonly record struct LifeSpread(double Mean, double Variance)
{
    /// <summary>The standard deviation over the mean; null where the mean is 0 or infinite.</summary>
    public double? CoefficientOfVariation => Mean is > 0 and < double.PositiveInfinity ? Math.Sqrt(Variance) / Mean : null;
}

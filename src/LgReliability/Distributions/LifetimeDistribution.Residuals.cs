using System.Runtime.CompilerServices;
using System.Text.Json.Serialization;
using LgReliability.Distributions;
using LgReliability.Extensibility;
using MathNet.Numerics;

namespace LgReliability;

// What is left of a life at an age, and what has passed since a failure.
public sealed partial class LifetimeDistribution
{
    private StrongBox<SurvivalIntegral?>? _survivalIntegral;

    /// <summary>Made when first needed. A race only makes it twice.</summary>
    internal SurvivalIntegral? SurvivalIntegral => (_survivalIntegral ??= new(SurvivalIntegral.Of(this))).Value;

    /// <summary>The probability that a unit of this age fails within the horizon.</summary>
    public double FailureProbability(double age, double horizon) =>
        Age(horizon) == 0
            ? 0
            : 0 - LogMath.ExpM1(IsFarOut(age) ? -Hazard(age) * horizon : -HazardOver(age, horizon, CumulativeHazard(age)));

    /// <summary>E[T − age | T &gt; age]: the mean remaining life.</summary>
    public double MeanResidualLife(double age) => ResidualMoment(age, 1);

    /// <summary>The further time within which half of the units of this age fail.</summary>
    public double MedianResidualLife(double age)
    {
        double soFar = CumulativeHazard(FiniteAge(age));

        // A wait that is short beside the age would lose its digits in the difference.
        if (soFar < 1e3 && _closedForms?.InverseCumulativeHazard(soFar + Constants.Ln2, Values) - age is { } wait && wait > 1e-3 * age)
            return wait;
        return IsFarOut(age) ? Constants.Ln2 / Hazard(age) : WaitForHazard(age, Constants.Ln2);
    }

    /// <summary>E[(T − age)ʳ | T &gt; age], for any order r ≥ 0.</summary>
    public double ResidualMoment(double age, double order) =>
        Closed(Quantity.ResidualMoment, FiniteAge(age), Order(order))
        ?? (order == 1 ? SurvivalIntegral?.After(age) / QuickSurvival(age) : null)
        ?? (
            IsFarOut(age)
                ? SpecialFunctions.Gamma(1 + order) / Math.Pow(Hazard(age), order)
                : Math.Exp(LogMeanAbove(age, wait => LogPower(wait, order)))
        );

    /// <summary>The mean and spread of T − age, given T &gt; age.</summary>
    public LifeSpread ResidualLife(double age)
    {
        double mean = MeanResidualLife(age);
        return new(
            mean,
            double.IsInfinity(mean) || IsFarOut(age) ? mean * mean : Math.Exp(LogMeanAbove(age, wait => LogPower(Math.Abs(wait - mean), 2)))
        );
    }

    /// <summary>E[(age − T)ʳ | T ≤ age], for any order r ≥ 0.</summary>
    public double ReversedResidualMoment(double age, double order) =>
        FiniteAge(age) == 0
            ? Math.Pow(0, Order(order))
            : Closed(Quantity.ReversedResidualMoment, age, Order(order))
                ?? Math.Exp(LogMeanBelow(age, time => LogPower(age - time, order)));

    /// <summary>The mean and spread of age − T, given T ≤ age: the time since the failure of a unit found failed.</summary>
    public LifeSpread ReversedResidualLife(double age)
    {
        double mean = ReversedResidualMoment(age, 1),
            centre = MeanOfFailed(age);
        return new(mean, age == 0 ? 0 : Math.Exp(LogMeanBelow(age, time => LogPower(Math.Abs(time - centre), 2))));
    }

    /// <summary>S(t) at a finite age, by the model's closed form if it has one.</summary>
    internal double QuickSurvival(double age) => (age > 0 ? _closedForms?.SurvivalAndHazard(age, Values)?.Survival : null) ?? Survival(age);

    /// <summary>S(age + wait)/S(age) from the model's closed form; null without one, or where that or its complement would lose digits.</summary>
    internal double? QuickShareSpared(double age, double wait) =>
        age + wait is > 0 and < double.PositiveInfinity and var end
        && _closedForms?.SurvivalAndHazard(end, Values)?.Survival is > 1e-250 and < 0.999 and var survival
        && survival / QuickSurvival(age) is < 0.999 and var share
            ? share
            : null;

    /// <summary>So far into the tail, the hazard cannot change within the life that is left, which is therefore exponential.</summary>
    private bool IsFarOut(double age) => CumulativeHazard(FiniteAge(age)) > 1e30;
}

/// <summary>The mean and spread of a stretch of time.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public readonly record struct LifeSpread
{
    internal LifeSpread(double mean, double variance) => (Mean, Variance) = (mean, variance);

    /// <summary>Its mean.</summary>
    public double Mean { get; }

    /// <summary>Its variance.</summary>
    public double Variance { get; }

    /// <summary>The standard deviation over the mean; null where the mean is 0 or infinite.</summary>
    public double? CoefficientOfVariation => Mean is > 0 and < double.PositiveInfinity ? Math.Sqrt(Variance) / Mean : null;
}

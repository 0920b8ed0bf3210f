namespace LgReliability.Inference;

/// <summary>Intervals where the usual scales break down: beside a threshold, and at shares that may never fail.</summary>
/// <param name="life">The estimate.</param>
/// <param name="survival">The plain interval for survival at an age.</param>
internal readonly struct IrregularBands(LifetimeDistribution life, Func<double, ConfidenceInterval> survival)
{
    private const double Farthest = 690;

    /// <summary>The shares failed whose ages can lend their bound to an earlier age.</summary>
    private static readonly double[] EarlyShares = [0.001, 0.01, 0.03, 0.1];

    /// <summary>The error of ln H is infinite at a threshold. But the lower bound of survival at a later age holds there too.</summary>
    public ConfidenceInterval OfSurvival(double time)
    {
        var own = survival(time);
        double lower = own.Lower;
        foreach (double age in EarlyShares.Select(life.QuantileOfMortal).Where(age => age > time))
            lower = Math.Max(lower, survival(age).Lower);
        return new(own.Estimate, lower, own.Upper, own.Level, own.Method);
    }

    /// <summary>The ages at which the band of survival holds the share. They are ∞ where that share is never reached.</summary>
    public ConfidenceInterval OfQuantile(double probability)
    {
        double estimate = life.Quantile(probability),
            inside = Math.Min(estimate, life.QuantileOfMortal(1 - 1e-9));
        var (band, there) = (survival, survival(inside));
        double lower = there.Lower > 1 - probability ? estimate : Crossing(inside, side: -1, age => band(age).Lower <= 1 - probability),
            upper = estimate > inside ? double.PositiveInfinity : Crossing(inside, side: 1, age => band(age).Upper >= 1 - probability);
        return new(estimate, lower, upper, there.Level, there.Method);
    }

    private static double Crossing(double age, int side, Func<double, bool> isInside)
    {
        double near = 0,
            far = double.PositiveInfinity;
        while (near < Farthest - side * Math.Log(age) && far - near > 1e-7)
        {
            double distance = Math.Min(2 * near + 0.02, (near + far) / 2);
            (near, far) = isInside(Math.Clamp(age * Math.Exp(side * distance), 1e-300, 1e300)) ? (distance, far) : (near, distance);
        }

        return age * Math.Exp(side * far);
    }
}

using MathNet.Numerics.Distributions;

namespace LgReliability.Forecasting;

/// <summary>Simulated futures of one group: in each, an error of the fit, and then the failures that chance brings.</summary>
internal sealed class FailureDraws
{
    public const int Length = 4000;

    /// <summary>Evenly spaced normal quantiles, which leave less noise than as many random draws.</summary>
    private static readonly double[] Errors = [.. Enumerable.Range(0, Length).Select(i => Normal.InvCDF(0, 1, (i + 0.5) / Length))];

    public FailureDraws(FailureOutlook outlook, double[] errors, Random random)
    {
        for (int i = 0; i < Length; i++)
        {
            double shift = outlook.Shift(errors[i]);
            foreach (var stratum in outlook.Strata)
            {
                double risk = stratum.Risk(shift);
                Means[i] += stratum.Units * risk;
                Counts[i] += (long)(
                    risk > 0.5 ? stratum.Units - Binomial(stratum.Units, 1 - risk, random) : Binomial(stratum.Units, risk, random)
                );
            }
        }
    }

    /// <summary>The expected count in each future.</summary>
    public double[] Means { get; } = new double[Length];

    public long[] Counts { get; } = new long[Length];

    public static double[] DrawErrors(Random random)
    {
        double[] errors = [.. Errors];
        random.Shuffle(errors);
        return errors;
    }

    /// <summary>By inversion, or for a large mean by Cornish–Fisher. Math.NET's sampler takes one random number for every unit.</summary>
    private static double Binomial(double units, double risk, Random random)
    {
        double mean = units * risk,
            level = random.NextDouble();
        if (mean > 40)
        {
            double z = Normal.InvCDF(0, 1, Math.Max(level, 1e-10));
            return Math.Clamp(Math.Round(mean + z * Math.Sqrt(mean * (1 - risk)) + (z * z - 1) * (1 - 2 * risk) / 6), 0, units);
        }

        double count = 0,
            mass = Math.Exp(units * LogMath.Log1P(-risk)),
            odds = risk / (1 - risk);
        for (; level > mass && count < Math.Min(units, 200); count++)
            (level, mass) = (level - mass, mass * odds * (units - count) / (count + 1));
        return count;
    }
}

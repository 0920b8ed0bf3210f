using System.Text.Json.Serialization;
using LgReliability.Fitting;

namespace LgReliability;

/// <summary>Three distances between a fitted distribution and complete data. Less is better.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed class GoodnessOfFit
{
    internal GoodnessOfFit(LifetimeDistribution life, CountedTimes failures, CancellationToken cancellationToken)
    {
        double[] times = failures.Times.ToArray(),
            counts = failures.Counts.ToArray();
        Array.Sort(times, counts);
        double units = 0,
            before = 0;
        foreach (double count in counts)
            units += count;

        // A row with a count stands for the ranks after `before` up to `after`, whose terms sum in closed form.
        CramerVonMises = 1 / (12 * units);
        for (int i = 0; i < times.Length; i++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            double count = counts[i],
                after = before + count,
                middle = (before + after) / (2 * units),
                cdf = life.Cdf(times[i]);
            KolmogorovSmirnov = Math.Max(KolmogorovSmirnov, Math.Max(after / units - cdf, cdf - before / units));
            CramerVonMises += count * ((cdf - middle) * (cdf - middle) + (count * count - 1) / (12 * units * units));
            AndersonDarling -= count * (1 + 2 * (middle * life.LogCdf(times[i]) + (1 - middle) * life.LogSurvival(times[i])));
            before = after;
        }

        KolmogorovSmirnovPValue = KolmogorovTail(Math.Sqrt(units) * KolmogorovSmirnov);
    }

    /// <summary>The greatest gap between the empirical and the fitted cdf.</summary>
    public double KolmogorovSmirnov { get; }

    /// <summary>Its asymptotic p-value. That ignores the estimation, and so flatters the model; the bootstrap does not.</summary>
    public double KolmogorovSmirnovPValue { get; }

    /// <summary>A², which weighs the tails. It is ∞ with a failure at time 0.</summary>
    public double AndersonDarling { get; }

    /// <summary>W².</summary>
    public double CramerVonMises { get; }

    internal static GoodnessOfFit? Of(SampleFit fit, CancellationToken cancellationToken) =>
        fit is { HasEstimate: true, Sample: { IsComplete: true, UnitCount: > 0 } sample }
            ? new(fit.Distribution, sample.Failures, cancellationToken)
            : null;

    /// <summary>Each of the two series needs only a few terms on its side of 1.</summary>
    private static double KolmogorovTail(double x)
    {
        double sum = 0;
        for (int k = 1; k <= 8; k++)
            sum += x < 1 ? Math.Exp(-Math.Pow((2 * k - 1) * Math.PI / x, 2) / 8) : (k % 2 == 1 ? 2 : -2) * Math.Exp(-2 * k * k * x * x);
        return x < 1 ? 1 - Math.Sqrt(2 * Math.PI) / x * sum : sum;
    }
}

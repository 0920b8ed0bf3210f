using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace LgReliability.Repairs;

/// <summary>
/// How much more the counts vary than one Poisson process allows. A system whose mean count is Λ has the variance κΛ + φΛ²:
/// κ comes from bursts within a history, and φ from rates that differ between the systems.
/// </summary>
internal sealed class Scatter
{
    private const int Nodes = 12;
    private const int MostBins = 12;

    /// <summary>Two or three systems cannot bound φ. At this value, a few systems would have nearly all the repairs.</summary>
    private const double GreatestHeterogeneity = 10;

    public Scatter(SystemHistory[] systems, LifetimeDistribution rate)
    {
        double[] means = Array.ConvertAll(systems, system => MeanCount(rate, system));
        var (dispersion, stretches) = DispersionWithin(systems, means, rate);
        (Bursts, BurstsToCome) = (Math.Max(dispersion, 1), Math.Max(dispersion * (1 + 2 / Math.Max(stretches, 4)), 1));
        double total = means.Sum(),
            repairs = systems.Sum(system => system.RepairCount),
            squares = 0,
            byChance = 0,
            perUnit = 0;
        if (means.Count(mean => mean > 1e-9 * total) < 2 || repairs == 0 || !double.IsFinite(total))
            return;

        // The residuals are taken from shares of the count that was seen, which makes each a little smaller.
        means = Array.ConvertAll(means, mean => mean * repairs / total);
        double sumOfSquares = means.Sum(mean => mean * mean);
        foreach (var (system, mean) in systems.Zip(means))
        {
            double share = mean / repairs;
            squares += Math.Pow(system.RepairCount - mean, 2);
            byChance += Bursts * mean * (1 - share);
            perUnit += mean * mean * (1 - 2 * share) + share * share * sumOfSquares;
        }

        // Satterthwaite's degrees of freedom, lessened for the long tail of gamma-distributed rates.
        double Freedom(double heterogeneity)
        {
            double[] variances = Array.ConvertAll(means, mean => mean * (Bursts + heterogeneity * mean));
            return Math.Max((Math.Pow(variances.Sum(), 2) / variances.Sum(variance => variance * variance) - 1) / (1 + heterogeneity), 1);
        }

        double Solve(double sum) => Math.Clamp((sum - byChance) / perUnit, 0, GreatestHeterogeneity);
        double freedom = Freedom((Heterogeneity = Solve(squares)).Value);
        SystemsDiffer = SpecialFunctions.GammaUpperRegularized(Freedom(0) / 2, Freedom(0) / 2 * squares / byChance) < 0.05;
        Heterogeneities = [.. Enumerable.Range(0, Nodes).Select(i => Solve(squares * freedom / ChiSquare(freedom, (i + 0.5) / Nodes)))];
    }

    /// <summary>κ, which is at least 1.</summary>
    public double Bursts { get; }

    /// <summary>κ with an allowance for its own error, as in Student's t.</summary>
    public double BurstsToCome { get; }

    /// <summary>φ; null for one system.</summary>
    public double? Heterogeneity { get; }

    /// <summary>Equally likely values of φ, for its own error.</summary>
    public double[] Heterogeneities { get; } = [0];

    /// <summary>Whether φ is above 0 by a test at 5%.</summary>
    public bool SystemsDiffer { get; }

    public static double MeanCount(LifetimeDistribution rate, SystemHistory system) =>
        rate.CumulativeHazard(system.End) - rate.CumulativeHazard(system.Entry);

    /// <summary>Wilson and Hilferty's form takes over where the exact inverse grows slow.</summary>
    private static double ChiSquare(double freedom, double probability) =>
        freedom < 30
            ? ChiSquared.InvCDF(freedom, probability)
            : freedom * Math.Pow(1 - 2 / (9 * freedom) + Normal.InvCDF(0, 1, probability) * Math.Sqrt(2 / (9 * freedom)), 3);

    /// <summary>Pearson's dispersion over stretches of each history with equal mean counts. A system's own rate cancels in it.</summary>
    private static (double Dispersion, double Freedom) DispersionWithin(SystemHistory[] systems, double[] means, LifetimeDistribution rate)
    {
        double seen = 0,
            expected = 0,
            freedom = 0;
        foreach (var (system, mean) in systems.Zip(means).Where(pair => pair.First.RepairCount > 0 && double.IsNormal(pair.Second)))
        {
            double[] bins = new double[Math.Clamp(system.RepairCount / 4, 2, MostBins)];
            double first = rate.CumulativeHazard(system.Entry);
            foreach (var (age, count, _) in system.Repairs)
                bins[Math.Clamp((int)(bins.Length * (rate.CumulativeHazard(age) - first) / mean), 0, bins.Length - 1)] += count;
            seen += bins.Length * bins.Sum(count => Math.Pow(count - (double)system.RepairCount / bins.Length, 2));
            expected += system.RepairCount * (bins.Length - 1.0);
            freedom += system.RepairCount > 1 ? bins.Length - 1 : 0;
        }

        return (expected > 0 ? seen / expected : 0, freedom);
    }
}

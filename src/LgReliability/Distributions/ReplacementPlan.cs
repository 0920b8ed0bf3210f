using System.Text.Json.Serialization;
using MathNet.Numerics.RootFinding;

namespace LgReliability;

/// <summary>The age replacement policy with the least cost per unit of time: replace at a set age, or at failure if that comes first.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed class ReplacementPlan
{
    /// <summary>A smaller share of the cost than this is no reason for a plan.</summary>
    private const double LeastSaving = 1e-6;

    private ReplacementPlan(double? age, double costRate, double runToFailureCostRate) =>
        (Age, CostRate, RunToFailureCostRate) = (age, costRate, runToFailureCostRate);

    /// <summary>The age at which to replace a working unit; null where planned replacement does not pay.</summary>
    public double? Age { get; }

    /// <summary>The long-run cost per unit of time under this plan.</summary>
    public double CostRate { get; }

    /// <summary>The long-run cost per unit of time of replacing only at failure.</summary>
    public double RunToFailureCostRate { get; }

    /// <summary>Finds the best age.</summary>
    /// <param name="life">The distribution of a new unit's life.</param>
    /// <param name="plannedCost">The cost of replacing a working unit.</param>
    /// <param name="unplannedCost">The whole cost of a failure, with the replacement.</param>
    public static ReplacementPlan Optimize(LifetimeDistribution life, double plannedCost, double unplannedCost)
    {
        ArgumentNullException.ThrowIfNull(life);
        if (!(plannedCost > 0 && unplannedCost > 0 && double.IsFinite(plannedCost + unplannedCost)))
            throw new ArgumentException(
                FormattableString.Invariant($"Both costs must be finite and above 0, but they are {plannedCost} and {unplannedCost}.")
            );

        var table = life.SurvivalIntegral;
        double mean = table?.Mean ?? life.Mean,
            baseline = unplannedCost / mean,
            penalty = unplannedCost - plannedCost;
        var best = new ReplacementPlan(null, baseline, baseline);
        if (penalty <= 0 || baseline == 0)
            return best;

        double InService(double age) => table?.Before(age) ?? life.TimeInService(age);

        // This has the sign of the cost's slope, and moves as the hazard does: at most one zero between two of the hazard's turns.
        double Slope(double logAge)
        {
            double age = Math.Exp(logAge);
            return Math.Atan(life.Hazard(age) * InService(age) / (life.Cdf(age) + plannedCost / penalty) - 1);
        }

        // Before the earliest age, the planned replacements alone cost more than having no plan.
        double earliest = mean * plannedCost / unplannedCost,
            latest = life.Quantile(1 - LeastSaving);
        var turns = table is null ? life.HazardShape.TurningPoints : Quartered(table.Ages);
        double[] ages = [earliest, .. turns.Where(age => age > earliest && age < latest), latest],
            cuts = Array.ConvertAll(ages, age => Math.Log(Math.Clamp(age, 1e-290, 1e290))),
            slopes = Array.ConvertAll(cuts, Slope);
        var minima = Enumerable
            .Range(1, earliest < latest ? cuts.Length - 1 : 0)
            .Where(i => slopes[i - 1] < 0 && slopes[i] >= 0)
            .Select(i => Math.Exp(Brent.FindRoot(Slope, cuts[i - 1], cuts[i], accuracy: 1e-9, maxIterations: 300)));

        // At a threshold the hazard can jump, and the cost then has a corner.
        foreach (double age in life.Onset > 0 ? minima.Append(life.Onset) : minima)
        {
            double costRate = (plannedCost + penalty * life.Cdf(age)) / InService(age);
            if (costRate < Math.Min(best.CostRate, baseline * (1 - LeastSaving)))
                best = new ReplacementPlan(age, costRate, baseline);
        }

        return best;
    }

    /// <summary>Within a panel of the table S is as smooth as a low polynomial, so a few ages in each show every turn that matters.</summary>
    private static IEnumerable<double> Quartered(IReadOnlyList<double> ages) =>
        ages.Zip(ages.Skip(1)).SelectMany(panel => Enumerable.Range(0, 4).Select(i => panel.First * Math.Pow(panel.Second / panel.First, i / 4.0)));
}

namespace LgReliability.Nonparametric;

/// <summary>Failures that lie in the cells from <paramref name="First"/> up to, but not including, <paramref name="End"/>.</summary>
internal readonly record struct CellRange(int First, int End, double Count);

/// <summary>
/// The likelihood of Turnbull's cells at one point. With θ a cell's cumulative hazard, ln L = Σ count · ln(1 − exp(−Σθ)) over the
/// failures, less Σ survivors · θ over the cells. That is concave, so a point that meets the conditions of optimality is the maximum.
/// </summary>
internal sealed class CellLikelihood
{
    /// <param name="failures">The failures.</param>
    /// <param name="survivors">For each cell, the units known to have lived through it under observation; above 0.</param>
    /// <param name="hazards">Each cell's θ.</param>
    public CellLikelihood(CellRange[] failures, double[] survivors, double[] hazards)
    {
        (Failures, Survivors, Hazards, Odds) = (failures, survivors, hazards, new double[failures.Length]);

        // A small θ after many large ones would be lost in a plain running sum, so what rounding takes is summed too.
        double[] sums = new double[hazards.Length + 1],
            lost = new double[hazards.Length + 1];
        for (int j = 0; j < hazards.Length; j++)
        {
            sums[j + 1] = sums[j] + hazards[j];
            lost[j + 1] = lost[j] + (Math.Min(sums[j], hazards[j]) - (sums[j + 1] - Math.Max(sums[j], hazards[j])));
            Value -= survivors[j] * hazards[j];
        }

        for (int i = 0; i < failures.Length; i++)
        {
            var (first, end, count) = failures[i];
            double chance = -LogMath.ExpM1(sums[first] - sums[end] + (lost[first] - lost[end]));
            Value += count * Math.Log(chance);
            Odds[i] = (1 - chance) / chance;
        }
    }

    public CellRange[] Failures { get; }

    public double[] Survivors { get; }

    public double[] Hazards { get; }

    /// <summary>ln L.</summary>
    public double Value { get; }

    /// <summary>∂ ln L/∂θ.</summary>
    public double[] Slopes => field ??= FindSlopes();

    /// <summary>
    /// How far the point is from optimal: the slope, relative to the survivors, is 0 where θ is above 0, and never above 0.
    /// </summary>
    public double Violation
    {
        get
        {
            // A slope is left over from sums as large as the counts, and is no more exact than they are.
            double rounding = 1e-6 * Failures.Sum(row => row.Count);
            return Slopes.Select((slope, j) => (Hazards[j] > 0 ? Math.Abs(slope) : slope) / (Survivors[j] + rounding)).Append(0).Max();
        }
    }

    /// <summary>For each failure, the odds that a unit which reaches its interval outlives it.</summary>
    private double[] Odds { get; }

    /// <summary>For each cell, the sum of a value of each range that holds it.</summary>
    public static double[] SumOver(CellRange[] ranges, int cells, ReadOnlySpan<double> values)
    {
        double[] changes = new double[cells + 1],
            sums = new double[cells];
        for (int i = 0; i < ranges.Length; i++)
        {
            changes[ranges[i].End] += values[i];
            changes[ranges[i].First] -= values[i];
        }

        // From the old end, where the sums are least, so that they are not left over from larger ones.
        double sum = 0;
        for (int j = cells - 1; j >= 0; j--)
            sums[j] = sum += changes[j + 1];
        return sums;
    }

    /// <summary>Minus the second derivative of a failure's term, by the sum of its θ.</summary>
    public double Curvature(int failure) => Failures[failure].Count * Odds[failure] * (1 + Odds[failure]);

    private double[] FindSlopes()
    {
        double[] pulls = new double[Failures.Length];
        for (int i = 0; i < pulls.Length; i++)
            pulls[i] = Failures[i].Count * Odds[i];
        double[] slopes = SumOver(Failures, Hazards.Length, pulls);
        for (int j = 0; j < slopes.Length; j++)
            slopes[j] -= Survivors[j];
        return slopes;
    }
}

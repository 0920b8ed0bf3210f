namespace LgReliability.Nonparametric;

/// <summary>
/// Maximises a <see cref="CellLikelihood"/>. Each round takes three steps: EM's direction sets the scale of each hazard, the iterative
/// convex minorant opens and closes cells, and Newton's method on the open ones converges.
/// </summary>
internal static class CellSearch
{
    private const double Tolerance = 1e-9;
    private const int MostRounds = 300;

    public static (CellLikelihood Best, bool IsOptimal) Run(CellRange[] failures, double[] survivors, CancellationToken cancellation)
    {
        double[] evenly = CellLikelihood.SumOver(
            failures,
            survivors.Length,
            Array.ConvertAll(failures, row => row.Count / (row.End - row.First))
        );
        var point = new CellLikelihood(failures, survivors, [.. evenly.Select((failed, j) => LogMath.Log1P(failed / survivors[j]))]);
        for (int round = 0; round < MostRounds && point.Violation > Tolerance; round++)
        {
            cancellation.ThrowIfCancellationRequested();
            point = Climb(point, [.. point.Hazards.Select((hazard, j) => hazard * point.Slopes[j] / survivors[j])], Stiffness(point));
            double[] stiffness = Stiffness(point);
            point = Climb(point, MinorantStep(point.Slopes, stiffness), stiffness);
            point = Climb(point, new CellInformation(point).NewtonStep(cancellation), Stiffness(point));
        }

        return (point, point.Violation <= Tolerance);
    }

    /// <summary>The curvature of ln L in the cumulative hazard at the end of each cell.</summary>
    private static double[] Stiffness(CellLikelihood point)
    {
        double[] stiffness = new double[point.Hazards.Length + 1];
        Array.Fill(stiffness, 1e-12);
        for (int i = 0; i < point.Failures.Length; i++)
        {
            stiffness[point.Failures[i].First] += point.Curvature(i);
            stiffness[point.Failures[i].End] += point.Curvature(i);
        }

        return stiffness[1..];
    }

    /// <summary>Newton's step for each cumulative hazard by itself, as a change of the cells' hazards.</summary>
    private static double[] MinorantStep(double[] slopes, double[] stiffness)
    {
        double[] step = new double[slopes.Length];
        double before = 0;
        for (int j = 0; j < step.Length; j++)
        {
            double move = (slopes[j] - (j + 1 < step.Length ? slopes[j + 1] : 0)) / stiffness[j];
            (step[j], before) = (move - before, move);
        }

        return step;
    }

    /// <summary>Goes as much of a step as gains.</summary>
    private static CellLikelihood Climb(CellLikelihood from, double[] step, double[] stiffness)
    {
        for (double share = 1; share > 1e-12; share /= 3)
        {
            double[] hazards = new double[step.Length];
            for (int j = 0; j < hazards.Length; j++)
                hazards[j] = from.Hazards[j] + share * step[j];
            PoolViolators(hazards, stiffness);
            var to = new CellLikelihood(from.Failures, from.Survivors, hazards);
            if (Gain(from, to) >= 0)
                return to;
        }

        return from;
    }

    /// <summary>Near the maximum a gain is lost in the rounding of ln L, but the slopes at both ends still show it.</summary>
    private static double Gain(CellLikelihood from, CellLikelihood to)
    {
        if (!(Math.Abs(to.Value - from.Value) < 1e-10 * -from.Value))
            return to.Value - from.Value;
        double gain = 0;
        for (int j = 0; j < from.Hazards.Length; j++)
            gain += (from.Slopes[j] + to.Slopes[j]) / 2 * (to.Hazards[j] - from.Hazards[j]);
        return gain;
    }

    /// <summary>
    /// Moves to the nearest cumulative hazard that never falls: isotonic regression, on the rises so that small ones stay exact.
    /// </summary>
    private static void PoolViolators(double[] rises, double[] weights)
    {
        var blocks = new (int First, double Weight)[rises.Length];
        int count = 0;
        for (int j = 0; j < rises.Length; j++)
        {
            var (first, weight, lifted) = (j, weights[j], 0.0);
            while (rises[first] < 0)
            {
                // The cumulative hazard before the first cell is 0, and does not yield.
                double fall = rises[first],
                    yielded = count == 0 ? 0 : weight / (weight + blocks[count - 1].Weight);
                (rises[first], lifted) = (0, lifted - fall * (1 - yielded));
                if (count == 0)
                {
                    first = -1;
                    break;
                }

                (first, weight) = (blocks[--count].First, weight + blocks[count].Weight);
                rises[first] += fall * yielded;
            }

            if (first >= 0)
                blocks[count++] = (first, weight);
            if (j + 1 < rises.Length)
                rises[j + 1] -= lifted;
        }
    }
}

using LgReliability.Numerics;

namespace LgReliability.Nonparametric;

/// <summary>
/// The observed information of the cells whose hazard is above 0. Its product with a vector takes one pass over the failures.
/// </summary>
internal sealed class CellInformation
{
    private const int MostIterations = 200;

    private readonly CellLikelihood _point;

    public CellInformation(CellLikelihood point)
    {
        _point = point;
        Open = [.. Enumerable.Range(0, point.Hazards.Length).Where(j => point.Hazards[j] > 0)];
        int[] openBefore = new int[point.Hazards.Length + 1];
        for (int j = 0; j < point.Hazards.Length; j++)
            openBefore[j + 1] = openBefore[j] + (point.Hazards[j] > 0 ? 1 : 0);
        Terms = new CellRange[point.Failures.Length];
        for (int i = 0; i < Terms.Length; i++)
            Terms[i] = new(openBefore[point.Failures[i].First], openBefore[point.Failures[i].End], point.Curvature(i));
    }

    /// <summary>The cells whose hazard is above 0.</summary>
    public int[] Open { get; }

    /// <summary>Each failure's range among the open cells, with its curvature in place of its count.</summary>
    public CellRange[] Terms { get; }

    /// <summary>Newton's step for every cell, by conjugate gradients.</summary>
    public double[] NewtonStep(CancellationToken cancellation)
    {
        double[] scratch = new double[Terms.Length];
        double[] solved = ConjugateGradients.Solve(
            vector => Times(vector, scratch),
            RoughInverse(Times([.. Open.Select(_ => 1.0)], scratch)),
            Array.ConvertAll(Open, j => _point.Slopes[j]),
            tolerance: 1e-3,
            MostIterations,
            cancellation
        );
        double[] step = new double[_point.Hazards.Length];
        for (int k = 0; k < Open.Length; k++)
            step[Open[k]] = solved[k];
        return step;
    }

    private double[] Times(double[] vector, double[] scratch)
    {
        double[] sums = new double[vector.Length + 1];
        for (int k = 0; k < vector.Length; k++)
            sums[k + 1] = sums[k] + vector[k];
        for (int i = 0; i < Terms.Length; i++)
            scratch[i] = Terms[i].Count * (sums[Terms[i].End] - sums[Terms[i].First]);
        return CellLikelihood.SumOver(Terms, vector.Length, scratch);
    }

    /// <summary>
    /// The sum of two rough inverses. The row sums suit changes that are smooth on the scale of the intervals. For sharp ones, the
    /// information of the cumulative hazards is nearly tridiagonal: only a failure within one cell ties two neighbours.
    /// </summary>
    private Func<double[], double[]> RoughInverse(double[] rowSums)
    {
        int size = Open.Length;
        double[] ties = new double[size + 1],
            anchors = new double[size + 1],
            pivots = new double[size];
        foreach (var (first, end, curvature) in Terms)
        {
            if (end == first + 1)
                ties[first] += curvature;
            else
                (anchors[first], anchors[end]) = (anchors[first] + curvature, anchors[end] + curvature);
        }

        // Elimination as of springs in series, which subtracts nothing.
        for (int k = 0; k < size; k++)
        {
            anchors[k + 1] += 1e-12 + (k == 0 ? ties[0] : ties[k] * anchors[k] / (ties[k] + anchors[k]));
            pivots[k] = anchors[k + 1] + ties[k + 1];
        }

        return slopes =>
        {
            double[] moves = new double[size + 1];
            for (int k = 0; k < size; k++)
                moves[k] = (slopes[k] - (k + 1 < size ? slopes[k + 1] : 0) + (k > 0 ? ties[k] * moves[k - 1] : 0)) / pivots[k];
            for (int k = size - 1; k >= 0; k--)
                moves[k] += ties[k + 1] * moves[k + 1] / pivots[k];
            for (int k = size - 1; k >= 0; k--)
                moves[k] += slopes[k] / Math.Max(rowSums[k], 1e-12) - (k > 0 ? moves[k - 1] : 0);
            return moves[..size];
        };
    }
}

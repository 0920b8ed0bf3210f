namespace LgReliability.Numerics;

/// <summary>Solves a symmetric positive system that is too large to write down. Math.NET's solvers need the matrix itself.</summary>
internal static class ConjugateGradients
{
    /// <param name="times">The matrix's product with a vector.</param>
    /// <param name="roughInverse">The preconditioner.</param>
    /// <param name="right">The right side.</param>
    /// <param name="tolerance">The share of the first residual at which to stop.</param>
    /// <param name="mostIterations">When to stop in any case.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static double[] Solve(
        Func<double[], double[]> times,
        Func<double[], double[]> roughInverse,
        double[] right,
        double tolerance,
        int mostIterations,
        CancellationToken cancellation
    )
    {
        double[] solution = new double[right.Length],
            residual = [.. right],
            direction = roughInverse(residual);
        double size = Dot(residual, direction),
            goal = size * tolerance * tolerance;
        for (int iteration = 0; iteration < mostIterations && size > goal; iteration++)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] image = times(direction);
            double length = size / Dot(direction, image);

            // A singular matrix has no curvature along some directions.
            if (!(length is > 0 and < 1e12))
                break;
            for (int i = 0; i < solution.Length; i++)
                (solution[i], residual[i]) = (solution[i] + length * direction[i], residual[i] - length * image[i]);
            double[] next = roughInverse(residual);
            double before = size;
            size = Dot(residual, next);
            for (int i = 0; i < direction.Length; i++)
                direction[i] = next[i] + size / before * direction[i];
        }

        return solution;
    }

    public static double Dot(double[] left, double[] right)
    {
        double sum = 0;
        for (int i = 0; i < left.Length; i++)
            sum += left[i] * right[i];
        return sum;
    }
}

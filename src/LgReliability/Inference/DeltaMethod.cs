using LgReliability.Fitting;
using LgReliability.Numerics;

namespace LgReliability.Inference;

internal static class DeltaMethod
{
    /// <summary>The standard errors of several functions of a distribution. A summit on an edge gives those within the edge's law.</summary>
    public static double[] StandardErrors(IDistributionModel model, Summit summit, Func<LifetimeDistribution, double[]> values, int count)
    {
        double[] variances = new double[count];
        double[] At(double[] column, double step)
        {
            try
            {
                return values(LifetimeDistribution.At(summit.Edge?.Law ?? model, [.. summit.Coordinates.Select((at, m) => at + step * column[m])]));
            }
            catch (ArithmeticException)
            {
                return [.. Enumerable.Repeat(double.NaN, count)];
            }
        }

        foreach (double[] column in RootColumns(summit))
        {
            double step = 1e-4;
            for (int m = 0; m < column.Length; m++)
                step = Math.Min(step, 1e-4 * Math.Max(1, Math.Abs(summit.Coordinates[m]) / 30) / Math.Abs(column[m]));
            var (ahead, behind) = (At(column, step), At(column, -step));
            for (int i = 0; i < count; i++)
                variances[i] += Math.Pow((ahead[i] - behind[i]) / (2 * step), 2);
        }

        // A neighbour on which the quantity is infinite leaves it without bounds.
        return Array.ConvertAll(variances, variance => double.IsNaN(variance) ? double.PositiveInfinity : Math.Sqrt(variance));
    }

    /// <summary>The standard error of a function with this gradient.</summary>
    public static double StandardError(Summit summit, ReadOnlySpan<double> gradient)
    {
        var basis = Factor(summit, gradient.Length <= Newton.MostOnStack ? stackalloc double[Room(gradient.Length)] : new double[Room(gradient.Length)]);
        Span<double> pulls = stackalloc double[gradient.Length];
        for (int m = 0; m < pulls.Length; m++)
            pulls[m] = Cholesky.Dot(gradient, summit.Covariance.AsSpan(m * pulls.Length));
        double error = 0;
        for (int j = 0; j < pulls.Length; j++)
            error = basis.Curvature(j) > 0 ? double.Hypot(error, basis.Along(j, pulls) / Math.Sqrt(basis.Curvature(j))) : error;
        return error;
    }

    /// <summary>Slopes are taken along the covariance's own square root: the terms of g'Σg cancel where estimates are strongly correlated.</summary>
    public static List<double[]> RootColumns(Summit summit)
    {
        int size = summit.Coordinates.Length;
        var basis = Factor(summit, new double[Room(size)]);
        List<double[]> columns = [];
        for (int j = 0; j < size; j++)
        {
            if (!(basis.Curvature(j) > 0))
                continue;
            columns.Add(new double[size]);
            for (int m = 0; m < size; m++)
                columns[^1][m] = basis.Along(j, summit.Covariance.AsSpan(m * size, size)) / Math.Sqrt(basis.Curvature(j));
        }

        return columns;
    }

    private static int Room(int size) => size * (2 * size + 1);

    private static ConjugateBasis Factor(Summit summit, Span<double> memory)
    {
        double[] covariance = summit.Covariance ?? throw new InvalidOperationException("The estimate has no covariance.");
        for (int m = 0; m < covariance.Length; m++)
            memory[m] = -covariance[m];
        return new(memory, summit.Coordinates.Length, memory[covariance.Length..]);
    }
}

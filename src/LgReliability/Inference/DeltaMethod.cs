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
        double error = 0;
        foreach (double[] column in RootColumns(summit))
            error = double.Hypot(error, Cholesky.Dot(column, gradient));
        return error;
    }

    /// <summary>Slopes are taken along the covariance's own square root: the terms of g'Σg cancel where estimates are strongly correlated.</summary>
    public static List<double[]> RootColumns(Summit summit)
    {
        double[] covariance = summit.Covariance ?? throw new InvalidOperationException("The estimate has no covariance.");
        int size = summit.Coordinates.Length;
        Span<double> storage = size <= Newton.MostOnStack ? stackalloc double[size * (size + 1)] : new double[size * (size + 1)];
        var basis = new ConjugateBasis(Array.ConvertAll(covariance, entry => -entry), size, storage);
        List<double[]> columns = [];
        for (int j = 0; j < size; j++)
        {
            if (!(basis.Curvature(j) > 0))
                continue;
            columns.Add(new double[size]);
            for (int m = 0; m < size; m++)
                columns[^1][m] = basis.Along(j, covariance.AsSpan(m * size, size)) / Math.Sqrt(basis.Curvature(j));
        }

        return columns;
    }
}

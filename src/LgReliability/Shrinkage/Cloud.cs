using System.Collections.Concurrent;
using MathNet.Numerics.LinearAlgebra;

namespace LgReliability.Shrinkage;

/// <summary>A distribution of coordinates, as weighted points.</summary>
internal sealed record Cloud(double[][] Points, double[] Weights)
{
    private static readonly ConcurrentDictionary<(int Size, int Order), Cloud> Standard = new();

    /// <summary>The standard normal's Gauss–Hermite grid, with this many nodes on each axis, by Golub and Welsch's method.</summary>
    public static Cloud StandardNormal(int size, int order) => Standard.GetOrAdd((size, order), _ =>
        {
            var rule = Matrix<double>
                .Build.Dense(order, order, (i, j) => Math.Abs(i - j) == 1 ? Math.Sqrt(Math.Max(i, j)) : 0)
                .Evd(Symmetricity.Symmetric);
            IEnumerable<(double[] Point, double Weight)> grid = [([], 1)];
            for (int axis = 0; axis < size; axis++)
                grid = grid.SelectMany(node =>
                    Enumerable
                        .Range(0, order)
                        .Select(i =>
                            ((double[])[.. node.Point, rule.EigenValues[i].Real], node.Weight * Math.Pow(rule.EigenVectors[0, i], 2))
                        )
                );
            return new([.. grid.Select(node => node.Point)], [.. grid.Select(node => node.Weight)]);
        });

    /// <summary>The same weights, with standard normal points carried to another mean and covariance.</summary>
    public Cloud MovedTo(double[] mean, Matrix<double> covariance)
    {
        double[,] root = covariance.Cholesky().Factor.ToArray();
        return this with
        {
            Points = Array.ConvertAll(Points, standard =>
            {
                double[] point = [.. mean];
                for (int row = 0; row < point.Length; row++)
                {
                    for (int column = 0; column <= row; column++)
                        point[row] += root[row, column] * standard[column];
                }

                return point;
            })
        };
    }

    public (double[] Mean, Matrix<double> Covariance) Moments()
    {
        int size = Points[0].Length;
        double total = Weights.Sum();
        double[] mean = new double[size],
            covariance = new double[size * size];
        for (int i = 0; i < Points.Length; i++)
        {
            for (int m = 0; m < size; m++)
                mean[m] += Weights[i] / total * Points[i][m];
        }

        for (int i = 0; i < Points.Length; i++)
        {
            for (int m = 0; m < covariance.Length; m++)
                covariance[m] += Weights[i] / total * (Points[i][m / size] - mean[m / size]) * (Points[i][m % size] - mean[m % size]);
        }

        return (mean, Matrix<double>.Build.Dense(size, size, covariance));
    }
}

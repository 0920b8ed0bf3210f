using MathNet.Numerics.LinearAlgebra;

namespace LgReliability.Nonparametric;

/// <summary>
/// The inverse of the open cells' information. It is exact up to <see cref="MostKnots"/> cells. Beyond that, the hazards between two
/// knots move in proportion, and the variance is interpolated.
/// </summary>
internal sealed class CellCovariance
{
    private const int MostKnots = 256;

    /// <summary>For the start of the first cell and the end of each: the knot before it, and its share of the way to the next.</summary>
    private readonly (int Knot, double Share)[] _places;

    /// <summary>Of the cumulative hazards at the knots after the first; null if the data do not determine them.</summary>
    private readonly Matrix<double>? _covariance;

    public CellCovariance(CellLikelihood point)
    {
        var information = new CellInformation(point);
        _places = Place(Array.ConvertAll(information.Open, j => point.Hazards[j]));
        int size = _places[^1].Knot + 1;
        double[,] sums = new double[size + 1, size + 1];
        foreach (var (first, end, curvature) in information.Terms)
        {
            var (from, to) = (_places[first], _places[end]);
            ReadOnlySpan<(int Knot, double Weight)> parts =
            [
                (from.Knot, from.Share - 1),
                (from.Knot + 1, -from.Share),
                (to.Knot, 1 - to.Share),
                (to.Knot + 1, to.Share),
            ];
            foreach (var row in parts)
            {
                foreach (var column in parts)
                    sums[row.Knot, column.Knot] += curvature * row.Weight * column.Weight;
            }
        }

        _covariance = Invert(Matrix<double>.Build.Dense(size, size, (row, column) => sums[row + 1, column + 1]));
    }

    /// <summary>The variance of the cumulative hazard at the end of an open cell, or NaN.</summary>
    public double Through(int cell)
    {
        var (knot, share) = _places[cell + 1];
        return _covariance is null
            ? double.NaN
            : share * _covariance[knot, knot] + (knot == 0 ? 0 : (1 - share) * _covariance[knot - 1, knot - 1]);
    }

    /// <summary>The variance of a weighted sum of the first open cells' hazards, or NaN.</summary>
    public double Of(double[] weights)
    {
        if (_covariance is null)
            return double.NaN;
        var atKnots = Vector<double>.Build.Dense(_covariance.RowCount);
        for (int cell = 0; cell < Math.Min(weights.Length, _places.Length - 1); cell++)
        {
            var (knot, share) = _places[cell + 1];
            double part = weights[cell] * (share - (_places[cell].Knot == knot ? _places[cell].Share : 0));
            atKnots[knot] += part;
            if (knot > 0)
                atKnots[knot - 1] -= part;
        }

        return atKnots * (_covariance * atKnots);
    }

    /// <summary>
    /// Knots are even in the sum of rank and cumulative hazard, so that the old end, whose steps are large, gets more of them.
    /// </summary>
    private static (int Knot, double Share)[] Place(double[] hazards)
    {
        var places = new (int, double)[hazards.Length + 1];
        double total = hazards.Sum();
        for (int first = 0, end = 0, knot = 0; first < hazards.Length; first = end, knot++)
        {
            double sum = hazards[end++];
            while (
                hazards.Length > MostKnots && end < hazards.Length && sum / total + (end - first) / (double)hazards.Length < 2.0 / MostKnots
            )
                sum += hazards[end++];
            double soFar = 0;
            for (int cell = first; cell < end; cell++)
                places[cell + 1] = (knot, (soFar += hazards[cell]) / sum);
        }

        return places;
    }

    private static Matrix<double>? Invert(Matrix<double> information)
    {
        try
        {
            var factors = information.Cholesky();
            var inverse = factors.Solve(Matrix<double>.Build.DenseIdentity(information.RowCount));
            return inverse.Diagonal().PointwiseMultiply(information.Diagonal()).All(inflation => inflation < 1e11) ? inverse : null;
        }
        catch (ArgumentException)
        {
            return null;
        }
    }
}

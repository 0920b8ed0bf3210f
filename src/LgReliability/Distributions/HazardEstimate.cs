using LgReliability.Numerics;

namespace LgReliability.Distributions;

/// <summary>A hazard curve with the normal uncertainty of its log rates.</summary>
/// <param name="Curve">The estimate.</param>
/// <param name="Spread">The lower Cholesky factor of the covariance, column by column. Single precision halves a large fleet's memory and file.</param>
internal sealed record HazardEstimate(HazardCurve Curve, float[] Spread)
{
    public static int SpreadLength => Size * (Size + 1) / 2;

    private static int Size => HazardCurve.Size;

    /// <summary>Overwrites the covariance.</summary>
    public static HazardEstimate From(HazardCurve curve, Span<double> covariance)
    {
        if (!Cholesky.TryFactor(covariance, Size))
            throw new ArithmeticException("The uncertainty of the hazard is lost in rounding.");
        float[] spread = new float[SpreadLength];
        for (int column = 0, i = 0; column < Size; column++)
        {
            for (int row = column; row < Size; row++)
                spread[i++] = (float)covariance[row * Size + column];
        }

        return new(curve, spread);
    }

    /// <summary>One of the independent errors, each of one standard deviation, whose sum is the curve's. It starts at the knot of its number.</summary>
    public ReadOnlySpan<float> Error(int column) => Spread.AsSpan(column * Size - column * (column - 1) / 2, Size - column);

    public double ErrorOfLogHazard(double time)
    {
        Span<double> slopes = stackalloc double[Size + 1];
        var (knot, share) = HazardCurve.Locate(Curve.Position(time));
        (slopes[knot], slopes[knot + 1]) = (1 - share, share);
        return StandardError(slopes);
    }

    public double ErrorOfLogCumulativeHazard(double time)
    {
        Span<double> slopes = stackalloc double[Size];
        Curve.SlopesOfLogCumulativeHazard(time, slopes);
        return StandardError(slopes);
    }

    private double StandardError(ReadOnlySpan<double> slopes)
    {
        double variance = 0;
        for (int column = 0; column < Size; column++)
        {
            var error = Error(column);
            double change = 0;
            for (int i = 0; i < error.Length; i++)
                change += error[i] * slopes[column + i];
            variance += change * change;
        }

        return Math.Sqrt(variance);
    }
}

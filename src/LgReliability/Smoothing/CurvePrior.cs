using LgReliability.Distributions;
using LgReliability.Numerics;

namespace LgReliability.Smoothing;

/// <summary>
/// One belief about a log hazard: that it departs from a centre by a level, a slope in ln(age), a random walk in ln(age), and noise.
/// The numbers are their standard deviations; the walk's is for one unit of ln(age), and the noise's for a tenth.
/// </summary>
internal sealed class CurvePrior
{
    private const double FreeLevel = 20;

    private readonly double[] _covariance = new double[Size * Size];
    private readonly double _trend;
    private readonly Lazy<NormalPrior> _alone;

    private CurvePrior(double weight, double level, double slope, double walk, double noise, double trend = 0)
    {
        (Weight, _trend) = (weight, trend);
        var knots = HazardCurve.Knots;
        for (int i = 0; i < Size; i++)
        {
            for (int j = 0; j < Size; j++)
            {
                double walked = knots[i] * knots[j] > 0 ? Math.Min(Math.Abs(knots[i]), Math.Abs(knots[j])) : 0;
                _covariance[i * Size + j] = level * level + slope * slope * knots[i] * knots[j] + walk * walk * walked;
            }

            double spacing = (knots[Math.Min(i + 1, Size - 1)] - knots[Math.Max(i - 1, 0)]) / 2;
            _covariance[i * Size + i] += noise * noise * Math.Min(1, 0.1 / spacing);
        }

        _alone = new(() => NormalPrior.Of([], [.. _covariance]));
    }

    /// <summary>What a sample's hazard may be like, taken alone.</summary>
    public static CurvePrior[] OfOwnShape { get; } =
    [
        new(0.275, FreeLevel, slope: 0.4, walk: 0.2, noise: 0.3),
        new(0.275, FreeLevel, slope: 0.4, walk: 0.6, noise: 0.3),
        new(0.15, FreeLevel, slope: 0.4, walk: 1.5, noise: 0.3),
        // Failures that come in bursts, which say little about the next age.
        new(0.15, FreeLevel, slope: 0.4, walk: 0.4, noise: 0.9),
        // Wear-out, and a life with hardly any spread.
        new(0.12, FreeLevel, slope: 2, walk: 0.5, noise: 0.3, trend: 1.5),
        new(0.03, FreeLevel, slope: 10, walk: 0.5, noise: 0.3, trend: 4),
    ];

    /// <summary>How a group may differ from its fleet: from hardly at all to wholly.</summary>
    public static CurvePrior[] AroundFleet { get; } =
    [
        new(0.2, level: 0.2, slope: 0.05, walk: 0.1, noise: 0.2),
        new(0.4, level: 0.8, slope: 0.15, walk: 0.2, noise: 0.3),
        new(0.3, level: 1.3, slope: 0.4, walk: 0.6, noise: 0.3),
        new(0.1, level: 3, slope: 1, walk: 1.2, noise: 0.3),
    ];

    /// <summary>Its probability within its list, before any data.</summary>
    public double Weight { get; }

    private static int Size => HazardCurve.Size;

    /// <summary>The belief around a constant log rate, which the free level makes of little account.</summary>
    public NormalPrior Around(double logRate) =>
        _alone.Value with
        {
            Centre = [.. HazardCurve.Knots.ToArray().Select(knot => logRate + _trend * knot)],
        };

    /// <summary>The belief around a curve that is itself uncertain.</summary>
    public NormalPrior Around(double[] centre, ReadOnlySpan<double> covariance)
    {
        Span<double> sum = stackalloc double[Size * Size];
        covariance.CopyTo(sum);
        Cholesky.AddScaled(sum, 1, _covariance);
        return NormalPrior.Of(centre, sum);
    }
}

/// <summary>A normal distribution of the log rates.</summary>
/// <param name="Centre">Its mean.</param>
/// <param name="Precision">The inverse of its covariance.</param>
/// <param name="LogPeak">Its log density at the centre, without the constant that all share.</param>
internal sealed record NormalPrior(double[] Centre, double[] Precision, double LogPeak)
{
    /// <summary>Overwrites the covariance.</summary>
    public static NormalPrior Of(double[] centre, Span<double> covariance)
    {
        if (!Cholesky.TryFactor(covariance, HazardCurve.Size))
            throw new ArithmeticException("The uncertainty of the fleet's hazard is lost in rounding.");
        double[] precision = new double[covariance.Length];
        Cholesky.AddInverse(precision, 1, covariance, HazardCurve.Size);
        return new(centre, precision, -Cholesky.HalfLogDeterminant(covariance, HazardCurve.Size));
    }
}

using LgReliability.Distributions;
using LgReliability.Fitting;
using LgReliability.Numerics;

namespace LgReliability.Smoothing;

/// <summary>One sample's hazard curve under each of several priors, by Laplace's approximation, and their average by evidence.</summary>
internal sealed class CurvePosterior
{
    private const int CellsBetweenKnots = 4;
    private const double NegligibleWeight = 1e-3;

    /// <summary>ln(age/anchor) at the end of each cell. No data lie past the anchor.</summary>
    private static readonly double[] Ends =
    [
        .. Enumerable
            .Range(0, HazardCurve.Knots.IndexOf(0) * CellsBetweenKnots + 1)
            .Select(i => Math.DivRem(i, CellsBetweenKnots))
            .Select(at =>
                double.Lerp(HazardCurve.Knots[at.Quotient], HazardCurve.Knots[at.Quotient + 1], (double)at.Remainder / CellsBetweenKnots)
            ),
    ];
    private static readonly double[] Edges = [0, .. Ends.Select(Math.Exp)];
    private static readonly CellTerms[] Design =
    [
        .. Ends.Select((end, i) => HazardCurve.Locate(i == 0 ? end : (Ends[i - 1] + end) / 2))
            .Select(at => new CellTerms(at.Knot, [1 - at.Share, at.Share])),
    ];

    private readonly double _anchor;
    private readonly RateRegression _regression;
    private readonly List<(double[] Mode, double[] Factor, double LogEvidence)> _fits = [];

    /// <param name="sample">Rows of any kind.</param>
    /// <param name="anchor">The age to which units are followed.</param>
    public CurvePosterior(LifetimeSample sample, double anchor)
    {
        var table = new LifeTable(sample, Edges, age => Math.Min(age / anchor, 1), end: anchor);
        (_anchor, _regression) = (anchor, new(table, Design, Size));
        LogMeanRate = Math.Log(sample.FailureCount / table.LikelyExposure().Sum());
    }

    /// <summary>The log of the failures for each anchor's length of exposure.</summary>
    public double LogMeanRate { get; }

    /// <summary>The log probability of the data under each prior, in the order in which they were added.</summary>
    public double[] LogEvidence => [.. _fits.Select(fit => fit.LogEvidence)];

    private static int Size => HazardCurve.Size;

    public void Add(NormalPrior prior)
    {
        // Where there are data, the last prior's mode is close.
        double[] mode = _fits is [.., { LogEvidence: > double.NegativeInfinity } last] ? [.. last.Mode] : Start(prior),
            factor = new double[Size * Size];
        double height = _regression.Maximize(mode, prior.Centre, prior.Precision, factor, tolerance: 2e-3);
        double evidence = height + prior.LogPeak - Cholesky.HalfLogDeterminant(factor, Size);
        _fits.Add((mode, factor, double.IsNaN(evidence) ? double.NegativeInfinity : evidence));
    }

    /// <summary>The probability of each prior, from its weight before the data and its evidence.</summary>
    public static double[] Weigh(double[] logEvidence, double[] weights)
    {
        double top = logEvidence.Max();
        double[] products = [.. logEvidence.Select((evidence, i) => weights[i] * Math.Exp(evidence - top))];
        double total = products.Sum();
        return total > 0
            ? Array.ConvertAll(products, product => product / total)
            : throw new ArithmeticException("No hazard curve gives the data a probability above 0.");
    }

    /// <summary>The normal distribution with the mean and covariance of the mixture.</summary>
    public HazardEstimate Average(double[] priorWeights)
    {
        var parts = _fits.Zip(Weigh(LogEvidence, priorWeights)).Where(part => part.Second > NegligibleWeight).ToList();
        double total = parts.Sum(part => part.Second);
        Span<double> mean = stackalloc double[Size],
            offset = stackalloc double[Size],
            covariance = stackalloc double[Size * Size];
        foreach (var (fit, weight) in parts)
            Cholesky.AddScaled(mean, weight / total, fit.Mode);
        foreach (var (fit, weight) in parts)
        {
            Cholesky.AddInverse(covariance, weight / total, fit.Factor, Size);
            fit.Mode.CopyTo(offset);
            Cholesky.AddScaled(offset, -1, mean);
            for (int row = 0; row < Size; row++)
                Cholesky.AddScaled(covariance.Slice(row * Size, Size), weight / total * offset[row], offset);
        }

        return HazardEstimate.From(new(_anchor, mean), covariance);
    }

    private double[] Start(NormalPrior prior) => double.IsFinite(LogMeanRate) ? [.. Enumerable.Repeat(LogMeanRate, Size)] : [.. prior.Centre];
}

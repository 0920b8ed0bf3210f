using LgReliability.Distributions;
using LgReliability.Fitting;
using LgReliability.Inference;
using LgReliability.Numerics;

namespace LgReliability.Repairs;

/// <summary>
/// One model's rate, and how far its count of repairs to come may be off. The fit follows the systems' own rates, so what they add to
/// the error is φ Σ (a system's part in the count − its pull on the estimate of that count)². That is nothing where all systems
/// have one age and run on, and much where a few old ones speak for many young ones.
/// </summary>
internal sealed class FittedRate
{
    private const double Step = 1e-4;

    private readonly LifetimeDistribution _rate;
    private readonly double _repairs;

    // The rate a little to either side along each independent error of the fit.
    private readonly (LifetimeDistribution Ahead, LifetimeDistribution Behind, double Width)[] _errors;

    // The sum over the systems of the products of the slopes of their mean counts.
    private readonly double[,] _pulls;

    public FittedRate(SampleFit fit, SystemHistory[] systems, CancellationToken cancellationToken)
    {
        (_rate, _repairs) = (fit.RequireDistribution(), Math.Max(fit.FailureCount, 1));
        _errors = [.. fit.Curve is { } curve ? Errors(curve) : Errors(fit, cancellationToken)];
        _pulls = new double[_errors.Length, _errors.Length];
        foreach (var system in systems)
        {
            cancellationToken.ThrowIfCancellationRequested();
            double[] slopes = Slopes(system.Entry, system.End);
            for (int i = 0; i < _pulls.Length; i++)
                _pulls[i / slopes.Length, i % slopes.Length] += slopes[i / slopes.Length] * slopes[i % slopes.Length];
        }
    }

    /// <summary>The mean count, and the variance of its logarithm for each unit of κ and of φ.</summary>
    /// <param name="inService">Some of the systems that were fitted.</param>
    /// <param name="horizon">How much longer each runs.</param>
    public (double Mean, double OfBursts, double OfHeterogeneity) Foresee(SystemHistory[] inService, double horizon)
    {
        double[] slopes = new double[_errors.Length],
            overlap = new double[_errors.Length];
        double mean = 0,
            squares = 0;
        foreach (var system in inService)
        {
            double own = Math.Max(_rate.CumulativeHazard(system.End + horizon) - _rate.CumulativeHazard(system.End), 0);
            (mean, squares) = (mean + own, squares + own * own);
            Cholesky.AddScaled(slopes, 1, Slopes(system.End, system.End + horizon));
            Cholesky.AddScaled(overlap, own, Slopes(system.Entry, system.End));
        }

        squares -= 2 * Cholesky.Dot(slopes, overlap);
        for (int i = 0; i < _pulls.Length; i++)
            squares += slopes[i / slopes.Length] * _pulls[i / slopes.Length, i % slopes.Length] * slopes[i % slopes.Length];

        // No model knows the level better than the count of repairs does, although one without a free scale claims to.
        return (mean, Math.Max(Cholesky.Dot(slopes, slopes) / (mean * mean), 1 / _repairs), Math.Max(squares, 0) / (mean * mean));
    }

    private static IEnumerable<(LifetimeDistribution, LifetimeDistribution, double)> Errors(HazardEstimate estimate)
    {
        LifetimeDistribution Moved(int knot, double step)
        {
            double[] logRates = [.. estimate.Curve.LogRates];
            for (int i = knot; i < logRates.Length; i++)
                logRates[i] += step * estimate.Error(knot)[i - knot];
            return LifetimeDistribution.At(new HazardCurve(estimate.Curve.Anchor, logRates), []);
        }

        return Enumerable.Range(0, HazardCurve.Size).Select(knot => (Moved(knot, Step), Moved(knot, -Step), 2 * Step));
    }

    /// <summary>A fit on a plateau has no covariance, so the nearest point of its ridge lends one.</summary>
    private static IEnumerable<(LifetimeDistribution, LifetimeDistribution, double)> Errors(
        SampleFit fit,
        CancellationToken cancellationToken
    )
    {
        var summit = fit.Estimate.Covariance is not null
            ? fit.Estimate
            : fit.GetRidge(cancellationToken)?.FirstOrDefault(station => station.Covariance is not null);
        foreach (double[] column in summit is null ? [] : DeltaMethod.RootColumns(summit))
        {
            double step = Step / Math.Max(column.Max(Math.Abs), 1);
            LifetimeDistribution Moved(int sign) =>
                LifetimeDistribution.At(
                    summit!.Edge?.Law ?? fit.Model,
                    [.. summit.Coordinates.Zip(column, (at, error) => at + sign * step * error)]
                );
            yield return (Moved(1), Moved(-1), 2 * step);
        }
    }

    /// <summary>How the mean count between two ages changes with each error.</summary>
    private double[] Slopes(double from, double to) =>
        Array.ConvertAll(
            _errors,
            error =>
                (
                    error.Ahead.CumulativeHazard(to)
                    - error.Behind.CumulativeHazard(to)
                    - (error.Ahead.CumulativeHazard(from) - error.Behind.CumulativeHazard(from))
                ) / error.Width
        );
}

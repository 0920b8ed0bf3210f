using LgReliability.Extensibility;
using LgReliability.Fitting;
using MathNet.Numerics.LinearAlgebra;

namespace LgReliability.Shrinkage;

/// <summary>The normal distribution of a model's coordinates across the groups of a fleet.</summary>
internal sealed class FleetPrior
{
    /// <summary>The first guess counts as this share of a group, which keeps a few groups from collapsing the spread to a line.</summary>
    private const double GuessWeight = 0.05;

    private readonly Matrix<double> _spread;
    private readonly Matrix<double> _guess;
    private readonly double[] _precision;

    private FleetPrior(double[] centre, Matrix<double> spread, Matrix<double> guess)
    {
        (Centre, _spread, _guess) = (centre, spread, guess);
        _precision = spread.Inverse().ToRowMajorArray();
    }

    public double[] Centre { get; }

    /// <summary>The first guess: groups differ by about as much as a single failure leaves open.</summary>
    public static FleetPrior Around(SampleFit pooled)
    {
        int size = pooled.Model.Parameters.Count;
        var spread = pooled is { Status: FitStatus.Converged, Estimate.Covariance: { } covariance }
            ? Matrix<double>.Build.DenseOfRowMajor(size, size, covariance) * pooled.FailureCount
            : Matrix<double>.Build.DenseIdentity(size) * 4;
        return new(pooled.Estimate.InModel(depth: 2), spread, spread);
    }

    /// <summary>The M step, from each group's posterior.</summary>
    public FleetPrior Learn(IReadOnlyList<Cloud> posteriors)
    {
        if (posteriors.Count == 0)
            return this;
        var all = new Cloud([.. posteriors.SelectMany(cloud => cloud.Points)], [.. posteriors.SelectMany(cloud => cloud.Weights)]);
        var (centre, scatter) = all.Moments();
        return new(centre, (scatter * posteriors.Count + _guess * GuessWeight) / (posteriors.Count + GuessWeight), _guess);
    }

    /// <summary>Whether centre and spread differ by less than half a percent of the spread.</summary>
    public bool IsCloseTo(FleetPrior other) =>
        Distance(other.Centre) < 2.5e-5 && _spread.Solve(other._spread - _spread) is var change && (change * change).Trace() < 1e-4;

    /// <summary>The log density, up to a constant.</summary>
    public double LogDensity(ReadOnlySpan<double> coordinates) => -Distance(coordinates) / 2;

    /// <summary>Climbs a log-likelihood plus the log density.</summary>
    public Summit FindMode(ILogLikelihood likelihood, double[] start)
    {
        using var posterior = new Posterior(likelihood, this);
        return Newton.Climb(posterior, start);
    }

    private double Distance(ReadOnlySpan<double> coordinates)
    {
        double sum = 0;
        for (int row = 0, i = 0; row < Centre.Length; row++)
        {
            for (int column = 0; column < Centre.Length; column++)
                sum += _precision[i++] * (coordinates[row] - Centre[row]) * (coordinates[column] - Centre[column]);
        }

        return sum;
    }

    private sealed class Posterior(ILogLikelihood likelihood, FleetPrior prior) : ILogLikelihood
    {
        public double Evaluate(ReadOnlySpan<double> coordinates, Span<double> gradient, Span<double> hessian)
        {
            double value = likelihood.Evaluate(coordinates, gradient, hessian);
            for (int i = 0; i < hessian.Length; i++)
            {
                var (row, column) = Math.DivRem(i, coordinates.Length);
                gradient[row] -= prior._precision[i] * (coordinates[column] - prior.Centre[column]);
                hessian[i] -= prior._precision[i];
            }

            return value + prior.LogDensity(coordinates);
        }

        public void Dispose() { }
    }
}

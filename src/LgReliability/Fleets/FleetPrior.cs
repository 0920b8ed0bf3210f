using MathNet.Numerics.LinearAlgebra;

namespace LgReliability;

/// <summary>The normal distribution of a model's coordinates across the groups of a fleet.</summary>
internal sealed class FleetPrior
{
    private readonly Matrix<double> _spread;
    private readonly Matrix<double> _firstSpread;
    private readonly double[] _precision;

    private FleetPrior(double[] centre, Matrix<double> spread, Matrix<double> firstSpread)
    {
        (Centre, _spread, _firstSpread) = (centre, spread, firstSpread);
        _precision = spread.Inverse().ToRowMajorArray();
    }

    public double[] Centre { get; }

    /// <summary>A wide first guess: groups may differ by about as much as a single failure leaves open.</summary>
    public static FleetPrior Around(LifetimeFit pooled)
    {
        int size = pooled.Model.Parameters.Count;
        var spread = pooled is { Status: FitStatus.Converged, Estimate.Covariance: { } covariance }
            ? Matrix<double>.Build.DenseOfRowMajor(size, size, covariance) * pooled.FailureCount
            : Matrix<double>.Build.DenseIdentity(size) * 4;
        return new(pooled.Estimate.InModel(depth: 2), spread, spread);
    }

    /// <summary>
    /// The M step. The first guess counts as a fraction of a group, which keeps a few groups from collapsing the spread
    /// to a line, and from claiming more certainty than they have.
    /// </summary>
    public FleetPrior Learn(Summit[] posteriors)
    {
        const double GuessWeight = 0.05;
        if (posteriors.Length == 0)
            return this;
        var modes = Array.ConvertAll(posteriors, posterior => Vector<double>.Build.Dense(posterior.Coordinates));
        var centre = modes.Aggregate((sum, mode) => sum + mode) / modes.Length;
        var scatter = _firstSpread * GuessWeight;
        foreach (var (mode, posterior) in modes.Zip(posteriors))
            scatter += (mode - centre).OuterProduct(mode - centre) + Matrix<double>.Build.Dense(centre.Count, centre.Count, posterior.Covariance!);
        return new([.. centre], scatter / (modes.Length + GuessWeight), _firstSpread);
    }

    /// <summary>Whether centre and spread differ by less than a thousandth of the spread.</summary>
    public bool IsCloseTo(FleetPrior other) =>
        AddTo(other.Centre, [], []) > -1e-6 && _spread.Solve(other._spread - _spread) is var change && (change * change).Trace() < 1e-6;

    /// <summary>Adds the log density's derivatives, if they are wanted, and returns its value up to a constant.</summary>
    public double AddTo(ReadOnlySpan<double> coordinates, Span<double> gradient, Span<double> hessian)
    {
        double value = 0;
        for (int i = 0; i < _precision.Length; i++)
        {
            var (row, column) = Math.DivRem(i, Centre.Length);
            double pull = _precision[i] * (coordinates[column] - Centre[column]);
            value -= pull * (coordinates[row] - Centre[row]) / 2;
            if (!gradient.IsEmpty)
                (gradient[row], hessian[i]) = (gradient[row] - pull, hessian[i] - _precision[i]);
        }

        return value;
    }
}

using LgReliability.Extensibility;
using LgReliability.Fitting;

namespace LgReliability.Regression;

/// <summary>
/// The ridge of a regression on a boundary. An intercept often leaves a second direction level, along which the law no longer changes.
/// That must not take the bounds from the coefficients, nor from what they predict.
/// </summary>
internal static class RegressionRidge
{
    /// <summary>A coordinate that has moved this far is at its limit, and would soon overflow.</summary>
    private const double Farthest = 80;

    /// <summary>
    /// Each is a prior's precision. The first stands for a standard error of 10, which leaves any real dependence as good as open.
    /// </summary>
    private static readonly double[] Dampings = [0.01, 0.1, 1];

    public static Summit[] Of(WiderLikelihood wider, long failures, CancellationToken cancellationToken)
    {
        var stations = RidgeWalk.From(() => wider.Create(cancellationToken), wider.IsSpike, wider.Summits[0], failures, Farthest);
        using var likelihood = wider.Create(cancellationToken);
        return
        [
            .. stations
                .Where(station =>
                    station.Coordinates.Zip(stations[0].Coordinates).All(pair => Math.Abs(pair.First - pair.Second) < 2 * Farthest)
                )
                .Select(station => station with { Covariance = station.Covariance ?? DampedCovariance(likelihood, station.Coordinates) }),
        ];
    }

    private static double[]? DampedCovariance(ILogLikelihood likelihood, double[] point)
    {
        int size = point.Length;
        double[] hessian = new double[size * size];
        likelihood.Evaluate(point, new double[size], hessian);
        double[]? Inverse(double damping) =>
            new ConjugateBasis(
                [.. hessian.Select((entry, i) => i % (size + 1) == 0 ? entry - damping : entry)],
                size,
                new double[size * (size + 1)]
            ).Covariance();
        return Dampings.Select(Inverse).FirstOrDefault(covariance => covariance is not null);
    }
}

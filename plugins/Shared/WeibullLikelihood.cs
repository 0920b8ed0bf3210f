using System.Numerics;
using System.Runtime.CompilerServices;
using LgReliability.Extensibility;

namespace LgReliability.Plugins;

/// <summary>
/// The Weibull log-likelihood in (ln shape, ln scale). With z = shape · ln(t/scale) and D failures,
/// it is D ln shape + Σ over failures of (z − ln t) − Σ over all units of eᶻ.
/// </summary>
internal sealed class WeibullLikelihood : ILogLikelihood
{
    private const int MaximumSteps = 100;

    private readonly PackedRows _rows;
    private readonly double _failureLogSum;
    private readonly double _logLongest;

    private WeibullLikelihood(LifetimeSample sample)
    {
        _rows = new PackedRows(sample);
        _failureLogSum = _rows.TakeLogs();
        _logLongest = Math.Log(sample.LongestTime);
    }

    public static WeibullLikelihood? For(LifetimeSample sample) => sample.Intervals.IsEmpty ? new(sample) : null;

    /// <summary>The summit, if the likelihood is this kernel's and has no entries, which could leave it without one.</summary>
    public static double[][]? FindSummits(LifetimeSample sample, ILogLikelihood likelihood) =>
        likelihood is WeibullLikelihood own && sample.Entries.Length == 0 ? [own.FindSummit()] : null;

    [MethodImpl(Lanes.Kernel)]
    public double Evaluate(ReadOnlySpan<double> coordinates, Span<double> gradient, Span<double> hessian)
    {
        double logShape = coordinates[0],
            logScale = coordinates[1],
            shape = Math.Exp(logShape),
            failures = _rows.FailureCount;
        if (shape * (_logLongest - logScale) > Lanes.ExponentLimit)
            return double.NegativeInfinity;

        var (s0, s1, s2) = Sums(shape, logScale);
        double failureZ = shape * (_failureLogSum - failures * logScale);
        Derivatives.Write(
            gradient,
            hessian,
            (failures + failureZ - s1, shape * (s0 - failures)),
            (failureZ - s1 - s2, shape * (s0 - failures + s1), -shape * shape * s0)
        );
        return failures * logShape + failureZ - _failureLogSum - s0;
    }

    public void Dispose() => _rows.Dispose();

    /// <summary>
    /// The best scale for a shape has a closed form. What is left is to solve shape · (tilted mean of ln t − failures' mean of ln t) = 1,
    /// whose left side rises with the shape.
    /// </summary>
    [MethodImpl(Lanes.Kernel)]
    private double[] FindSummit()
    {
        double failureLag = _logLongest - _failureLogSum / _rows.FailureCount;

        // The tilted mean is at most ln(longest), so the root lies above 1/lag.
        double low = 1 / failureLag,
            high = double.PositiveInfinity,
            shape = 2 * low;
        for (int step = 1; ; step++)
        {
            var (s0, s1, s2) = Sums(shape, _logLongest);
            double mean = s1 / s0,
                variance = s2 / s0 - mean * mean,
                side = mean + shape * failureLag;
            double change = (1 - side) / (side + variance);
            if (!(Math.Abs(change) > 1e-4) || step == MaximumSteps)
            {
                // A Taylor step for the scale saves the last pass over the data.
                change = Math.Abs(change) <= 1e-4 ? change : 0;
                double logSum = Math.Log(s0 / _rows.FailureCount) + change * (mean + change * variance / 2);
                shape *= 1 + change;
                return [Math.Log(shape), _logLongest + logSum / shape];
            }

            (low, high) = side < 1 ? (shape, high) : (low, shape);
            shape *= 1 + change;
            if (!(shape > low && shape < high))
                shape = double.IsFinite(high) ? Math.Sqrt(low * high) : 2 * low;
        }
    }

    /// <summary>The weighted sums of eᶻ, z eᶻ and z² eᶻ.</summary>
    [MethodImpl(Lanes.Kernel)]
    private (double S0, double S1, double S2) Sums(double shape, double logScale)
    {
        var logs = _rows.Logs;
        var weights = _rows.Weights;
        Vector<double> s0 = default,
            s1 = default,
            s2 = default;
        for (int i = 0; i < logs.Length; i++)
        {
            var z = Lanes.Limit((logs[i] - Lanes.Of(logScale)) * shape);
            var term = weights[i] * Lanes.Exp(z);
            s0 += term;
            s1 += term * z;
            s2 += term * z * z;
        }

        return (Vector.Sum(s0), Vector.Sum(s1), Vector.Sum(s2));
    }
}

using System.Runtime.CompilerServices;
using LgReliability.Extensibility;
using LgReliability.Formulas;

namespace LgReliability.Plugins;

/// <summary>
/// The Weibull log-likelihood in (ln shape, ln scale). With z = shape · ln(t/scale) and D failures,
/// it is D ln shape + Σ over failures of (z − ln t) − Σ over all units of eᶻ.
/// </summary>
internal sealed class WeibullLikelihood : PackedRows, ILogLikelihood
{
    private const int MaximumSteps = 100;

    private readonly double _failureLogSum;
    private readonly double _logLongest;

    private WeibullLikelihood(LifetimeSample sample)
        : base(sample, scratchColumns: 1) => (_failureLogSum, _logLongest) = (TakeLogs(Scratch), Math.Log(sample.LongestTime));

    public static WeibullLikelihood? For(LifetimeSample sample) => sample.Intervals.IsEmpty ? new(sample) : null;

    /// <summary>The summit, if the likelihood is this kernel's and has no entries, which could leave it without one.</summary>
    public static double[][]? FindSummits(LifetimeSample sample, ILogLikelihood likelihood) =>
        likelihood is WeibullLikelihood own && sample.Entries.Length == 0 ? [own.FindSummit()] : null;

    [MethodImpl(Kernel)]
    public double Evaluate(ReadOnlySpan<double> coordinates, Span<double> gradient, Span<double> hessian)
    {
        double logShape = coordinates[0],
            logScale = coordinates[1],
            shape = Math.Exp(logShape),
            failures = FailureCount;
        if (shape * (_logLongest - logScale) > ExponentLimit)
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

    /// <summary>
    /// The best scale for a shape has a closed form. What is left is to solve shape · (tilted mean of ln t − failures' mean of ln t) = 1,
    /// whose left side rises with the shape.
    /// </summary>
    [MethodImpl(Kernel)]
    private double[] FindSummit()
    {
        double failureLag = _logLongest - _failureLogSum / FailureCount;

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
                double logSum = Math.Log(s0 / FailureCount) + change * (mean + change * variance / 2);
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
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double S0, double S1, double S2) Sums(double shape, double logScale) =>
        IsWide ? Sums<Lanes512>(shape, logScale) : Sums<PortableLanes>(shape, logScale);

    [MethodImpl(Kernel)]
    private (double S0, double S1, double S2) Sums<T>(double shape, double logScale)
        where T : struct, ILanes<T>
    {
        Span<T> logs = Column<T>(Scratch),
            weights = Column<T>(Weights);
        T s0 = default,
            s1 = default,
            s2 = default;
        for (int i = 0; i < logs.Length; i++)
        {
            T z = Limited((logs[i] - logScale) * shape),
                term = weights[i] * LaneMath<T>.ExpInRange(z, default);
            s0 += term;
            s1 = T.Fma(term, z, s1);
            s2 = T.Fma(term * z, z, s2);
        }

        return (T.Sum(s0), T.Sum(s1), T.Sum(s2));
    }
}

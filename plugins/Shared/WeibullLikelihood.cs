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

    /// <summary>The series takes a step of this length to about eight digits, without another pass over the data.</summary>
    private const double LastChange = 0.02;

    private readonly double _failureLogSum;
    private readonly double _logLongest;

    private WeibullLikelihood(LifetimeSample sample)
        : base(sample, scratchColumns: 1) => (_failureLogSum, _logLongest) = (TakeLogs(Scratch), Math.Log(sample.LongestTime));

    public static WeibullLikelihood? For(LifetimeSample sample) => sample.Intervals.IsEmpty ? new(sample) : null;

    /// <summary>The summit, if the likelihood is this kernel's and has no entries, which could leave it without one.</summary>
    public static double[][]? FindSummits(LifetimeSample sample, ILogLikelihood likelihood) =>
        likelihood is WeibullLikelihood own && sample.Entries.Length == 0 && own.FindSummit() is var (logShape, logScale)
            ? [[logShape, logScale]]
            : null;

    /// <summary>The fit to a sample without intervals, for other models to start from. With entries it is only a guess.</summary>
    public static (double LogShape, double LogScale) Fit(LifetimeSample sample)
    {
        using var likelihood = new WeibullLikelihood(sample);
        return likelihood.FindSummit();
    }

    [MethodImpl(Kernel)]
    public double Evaluate(ReadOnlySpan<double> coordinates, Span<double> gradient, Span<double> hessian)
    {
        double logShape = coordinates[0],
            logScale = coordinates[1],
            shape = Math.Exp(logShape),
            failures = FailureCount;
        if (shape * (_logLongest - logScale) > ExponentLimit)
            return double.NegativeInfinity;

        var (s0, s1, s2, _, _) = Sums(shape, logScale);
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
    private (double LogShape, double LogScale) FindSummit()
    {
        double failureLag = _logLongest - _failureLogSum / FailureCount;

        // The tilted mean is at most ln(longest), so the root lies above 1/lag.
        double low = 1 / failureLag,
            high = double.PositiveInfinity,
            shape = 2 * low;
        for (int step = 1; ; step++)
        {
            // The cumulants of z, tilted by eᶻ, give the series of both sides in the shape's relative change.
            var (s0, s1, s2, s3, s4) = Sums(shape, _logLongest);
            double share = 1 / s0,
                mean = s1 * share,
                k2 = s2 * share - mean * mean,
                k3 = s3 * share - mean * (3 * k2 + mean * mean),
                k4 = s4 * share - 3 * k2 * k2 - mean * (4 * k3 + mean * (6 * k2 + mean * mean)),
                side = mean + shape * failureLag;
            double change = Root(1 - side, side + k2, k2 + k3 / 2, k3 / 2 + k4 / 6, k4 / 6);
            if (!(Math.Abs(change) > LastChange) || step == MaximumSteps)
            {
                change = Math.Abs(change) <= LastChange ? change : 0;
                double logSum = Math.Log(s0 / FailureCount) + change * (mean + change * (k2 / 2 + change * (k3 / 6 + change * k4 / 24)));
                shape *= 1 + change;
                return (Math.Log(shape), _logLongest + logSum / shape);
            }

            (low, high) = side < 1 ? (shape, high) : (low, shape);
            shape *= 1 + change;
            if (!(shape > low && shape < high))
                shape = double.IsFinite(high) ? Math.Sqrt(low * high) : 2 * low;
        }
    }

    /// <summary>The x near 0 at which ax + bx² + cx³ + dx⁴ is y. Where the series is of no use, Newton's first step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Root(double y, double a, double b, double c, double d)
    {
        double first = y / a,
            x = first;
        for (int i = 0; i < 2; i++)
            x += (y - x * (a + x * (b + x * (c + x * d)))) / (a + x * (2 * b + x * (3 * c + x * 4 * d)));
        return Math.Abs(x - first) < Math.Abs(first) / 2 ? x : first;
    }

    /// <summary>The weighted sums of eᶻ, z eᶻ, and so on to z⁴ eᶻ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double S0, double S1, double S2, double S3, double S4) Sums(double shape, double logScale) =>
        IsWide ? Sums<Lanes512>(shape, logScale) : Sums<PortableLanes>(shape, logScale);

    [MethodImpl(Kernel)]
    private (double S0, double S1, double S2, double S3, double S4) Sums<T>(double shape, double logScale)
        where T : struct, ILanes<T>
    {
        Span<T> logs = Column<T>(Scratch),
            weights = Column<T>(Weights);
        T s0 = default,
            s1 = default,
            s2 = default,
            s3 = default,
            s4 = default;
        for (int i = 0; i < logs.Length; i++)
        {
            T z = Limited((logs[i] - logScale) * shape),
                term = weights[i] * LaneMath<T>.ExpInRange(z, default),
                square = z * z,
                second = term * square;
            s0 += term;
            s1 = T.Fma(term, z, s1);
            s2 += second;
            s3 = T.Fma(second, z, s3);
            s4 = T.Fma(second, square, s4);
        }

        return (T.Sum(s0), T.Sum(s1), T.Sum(s2), T.Sum(s3), T.Sum(s4));
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using LgReliability.Extensibility;

namespace LgReliability.Plugins.Classic;

/// <summary>
/// The gamma log-likelihood in (ln shape, ln rate). The failures enter through two means. Derivatives in the rate are exact;
/// those in the shape have no closed form under censoring, and are central differences at a constant mean life.
/// </summary>
internal sealed class GammaLikelihood : ILogLikelihood
{
    private const double Step = 2e-4;

    private readonly PackedRows _rows;
    private readonly double _failureLogSum;
    private readonly double _mean = 1;

    // Σ (t/mean − 1 − ln(t/mean)) over the failures: each term is small for tight data, where the sums of t and ln t would cancel.
    private readonly double _spread;

    public GammaLikelihood(LifetimeSample sample)
    {
        _rows = new PackedRows(sample);
        _failureLogSum = _rows.TakeLogs();
        if (_rows.FailureCount > 0)
            _mean = _rows.SumOverFailures(_rows.Times) / _rows.FailureCount;
        for (int i = 0; i < _rows.FailureVectors; i++)
        {
            var ratio = _rows.Times[i] / _mean;
            _spread += Vector.Dot(_rows.Weights[i], ratio - Vector<double>.One - Lanes.Log(ratio));
        }
    }

    public double Evaluate(ReadOnlySpan<double> coordinates, Span<double> gradient, Span<double> hessian)
    {
        double logShape = coordinates[0],
            logRate = coordinates[1];
        var (value, slope, bend) = AlongRate(logShape, logRate);
        if (gradient.IsEmpty || !double.IsFinite(value))
            return value;

        // For a large shape the likelihood is a narrow ridge of constant mean, and only differences along it are accurate.
        // For a small one the rate hardly matters, so the same direction serves.
        var ahead = AlongRate(logShape + Step, logRate + Step);
        var behind = AlongRate(logShape - Step, logRate - Step);
        double ridgeSlope = (ahead.Value - behind.Value) / (2 * Step);
        double ridgeBend = (ahead.Value - 2 * value + behind.Value) / (Step * Step);
        double twist = (ahead.Slope - behind.Slope) / (2 * Step);
        Derivatives.Write(gradient, hessian, (ridgeSlope - slope, slope), (ridgeBend - 2 * twist + bend, twist - bend, bend));
        return value;
    }

    public void Dispose() => _rows.Dispose();

    /// <summary>The log-likelihood with its first two derivatives in ln rate.</summary>
    [MethodImpl(Lanes.Kernel)]
    private (double Value, double Slope, double Bend) AlongRate(double logShape, double logRate)
    {
        double shape = Math.Exp(logShape),
            rate = Math.Exp(logRate),
            failures = _rows.FailureCount;
        var gamma = new IncompleteGamma(shape);
        double meanX = rate * _mean;
        double value = failures * (logShape + gamma.LogKernel(meanX, logRate + Math.Log(_mean))) - shape * _spread - _failureLogSum;
        double slope = failures * (shape - meanX),
            bend = -failures * meanX;

        var times = SurvivalPart(_rows.Times);
        var logs = SurvivalPart(_rows.Logs);
        var weights = SurvivalPart(_rows.Weights);
        for (int i = 0; i < times.Length; i++)
        {
            if (weights[i] == 0)
                continue;
            double x = rate * times[i];
            var (logUpper, logRatio) = gamma.Evaluate(x, logRate + logs[i]);
            double timeHazard = shape * Math.Exp(logRatio);
            value += weights[i] * logUpper;
            slope -= weights[i] * timeHazard;
            bend -= weights[i] * timeHazard * (shape - x + timeHazard);
        }

        return (value, slope, bend);
    }

    private ReadOnlySpan<double> SurvivalPart(ReadOnlySpan<Vector<double>> column) =>
        MemoryMarshal.Cast<Vector<double>, double>(column[_rows.FailureVectors..]);
}

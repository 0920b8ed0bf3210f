using System.Numerics;
using System.Runtime.CompilerServices;
using LgReliability.Extensibility;

namespace LgReliability.Plugins.Classic;

/// <summary>
/// The log-logistic log-likelihood in (ln shape, ln scale). With z = shape · ln(t/scale), a survival term is −ln(1 + eᶻ),
/// and a failure is ln shape + z − ln t − 2 ln(1 + eᶻ).
/// </summary>
internal sealed class LogLogisticLikelihood : ILogLikelihood
{
    private readonly PackedRows _rows;
    private readonly double _failureLogSum;

    public LogLogisticLikelihood(LifetimeSample sample)
    {
        _rows = new PackedRows(sample);
        _failureLogSum = _rows.TakeLogs();
    }

    [MethodImpl(Lanes.Kernel)]
    public double Evaluate(ReadOnlySpan<double> coordinates, Span<double> gradient, Span<double> hessian)
    {
        double logShape = coordinates[0],
            logScale = coordinates[1],
            shape = Math.Exp(logShape),
            failures = _rows.FailureCount;
        var logs = _rows.Logs;
        var weights = _rows.Weights;
        Vector<double> softplus = default,
            cdf = default,
            cdfZ = default,
            density = default,
            densityZ = default,
            densityZZ = default;
        for (int i = 0; i < logs.Length; i++)
        {
            var weight = i < _rows.FailureVectors ? weights[i] + weights[i] : weights[i];
            var z = (logs[i] - Lanes.Of(logScale)) * shape;
            var odds = Lanes.Exp(Lanes.Limit(-Vector.Abs(z)));
            var larger = Vector<double>.One / (Vector<double>.One + odds);
            var first = weight * Vector.ConditionalSelect(Vector.GreaterThan(z, Vector<double>.Zero), larger, odds * larger);
            var second = weight * odds * larger * larger;
            softplus += weight * (Vector.MaxNative(z, Vector<double>.Zero) + Lanes.Log1P(odds, larger));
            cdf += first;
            cdfZ += first * z;
            density += second;
            densityZ += second * z;
            densityZZ += second * z * z;
        }

        double failureZ = shape * (_failureLogSum - failures * logScale);
        double alongShape = failureZ - Vector.Sum(cdfZ),
            alongScale = shape * (Vector.Sum(cdf) - failures);
        Derivatives.Write(
            gradient,
            hessian,
            (failures + alongShape, alongScale),
            (alongShape - Vector.Sum(densityZZ), alongScale + shape * Vector.Sum(densityZ), -shape * shape * Vector.Sum(density))
        );
        return failures * logShape + failureZ - _failureLogSum - Vector.Sum(softplus);
    }

    public void Dispose() => _rows.Dispose();
}

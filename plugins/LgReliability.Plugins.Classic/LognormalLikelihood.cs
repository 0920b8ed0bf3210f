using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using LgReliability.Extensibility;
using MathNet.Numerics;

namespace LgReliability.Plugins.Classic;

/// <summary>
/// The lognormal log-likelihood in (mu, ln sigma). The failures enter through the mean and scatter of their logarithms,
/// so an evaluation visits only the survival terms.
/// </summary>
internal sealed class LognormalLikelihood : ILogLikelihood
{
    private readonly PackedRows _rows;
    private readonly double _mean;
    private readonly double _scatter;

    public LognormalLikelihood(LifetimeSample sample)
    {
        _rows = new PackedRows(sample);
        _mean = _rows.TakeLogs() / Math.Max(_rows.FailureCount, 1);
        for (int i = 0; i < _rows.FailureVectors; i++)
        {
            var deviation = _rows.Logs[i] - Lanes.Of(_mean);
            _scatter += Vector.Dot(_rows.Weights[i], deviation * deviation);
        }
    }

    [MethodImpl(Lanes.Kernel)]
    public double Evaluate(ReadOnlySpan<double> coordinates, Span<double> gradient, Span<double> hessian)
    {
        double mu = coordinates[0],
            logSigma = coordinates[1],
            precision = Math.Exp(-logSigma),
            failures = _rows.FailureCount;
        double meanZ = (_mean - mu) * precision,
            squares = _scatter * precision * precision + failures * meanZ * meanZ;
        double value = -squares / 2 - failures * (logSigma + Constants.LogSqrt2Pi + _mean);

        // The sums of minus the first and second derivatives in z, times powers of z.
        double first = failures * meanZ,
            firstZ = squares,
            second = failures,
            secondZ = first,
            secondZZ = squares;
        var logs = MemoryMarshal.Cast<Vector<double>, double>(_rows.Logs[_rows.FailureVectors..]);
        var weights = MemoryMarshal.Cast<Vector<double>, double>(_rows.Weights[_rows.FailureVectors..]);
        for (int i = 0; i < logs.Length; i++)
        {
            double z = (logs[i] - mu) * precision;
            var (logSurvival, hazard) = StandardNormal.LogSurvivalAndHazard(z);
            double slope = weights[i] * hazard,
                bend = slope * (hazard - z);
            value += weights[i] * logSurvival;
            first += slope;
            firstZ += slope * z;
            second += bend;
            secondZ += bend * z;
            secondZZ += bend * z * z;
        }

        Derivatives.Write(
            gradient,
            hessian,
            (first * precision, firstZ - failures),
            (-second * precision * precision, -(first + secondZ) * precision, -firstZ - secondZZ)
        );
        return value;
    }

    public void Dispose() => _rows.Dispose();
}

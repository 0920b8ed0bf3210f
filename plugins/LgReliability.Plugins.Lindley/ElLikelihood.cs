using System.Numerics;
using System.Runtime.CompilerServices;
using LgReliability.Extensibility;

namespace LgReliability.Plugins.Lindley;

/// <summary>
/// The extended Lindley log-likelihood in a = ln(−α), v = ln θ and g = ln γ. With y = θt/(1 + θ) and z = γ ln θt,
/// the cumulative hazard is −α ln(1 + y) + eᶻ, and t times the hazard is −αy/(1 + y) + γeᶻ.
/// </summary>
internal sealed class ElLikelihood : ILogLikelihood
{
    private readonly PackedRows _rows;
    private readonly double _failureLogSum;
    private readonly double _logLongest;

    public ElLikelihood(LifetimeSample sample)
    {
        _rows = new PackedRows(sample);
        _failureLogSum = _rows.TakeLogs();
        _logLongest = Math.Log(sample.LongestTime);
    }

    [MethodImpl(Lanes.Kernel)]
    public double Evaluate(ReadOnlySpan<double> coordinates, Span<double> gradient, Span<double> hessian)
    {
        double beta = Math.Exp(coordinates[0]),
            logTheta = coordinates[1],
            theta = Math.Exp(logTheta),
            gamma = Math.Exp(coordinates[2]);
        double rho = 1 / (1 + theta),
            rest = theta * rho;
        if (gamma * (logTheta + _logLongest) > Lanes.ExponentLimit)
            return double.NegativeInfinity;

        var times = _rows.Times;
        var logs = _rows.Logs;
        var weights = _rows.Weights;
        var one = Vector<double>.One;
        Vector<double> value = default,
            da = default,
            dv = default,
            dg = default;
        Vector<double> daa = default,
            dav = default,
            dag = default,
            dvv = default,
            dvg = default,
            dgg = default;
        for (int i = 0; i < times.Length; i++)
        {
            Vector<double> weight = weights[i],
                y = times[i] * rest,
                remainder = one / (one + y),
                share = y * remainder;
            Vector<double> z = Lanes.Limit((logs[i] + Lanes.Of(logTheta)) * gamma),
                power = Lanes.Exp(z),
                zPlusOne = one + z;
            Vector<double> lomax = weight * Lanes.Log1P(y, remainder) * beta,
                lomaxSlope = weight * share * (beta * rho),
                wear = weight * power;
            value -= lomax + wear;
            da -= lomax;
            dv -= lomaxSlope + wear * gamma;
            dg -= wear * z;
            daa -= lomax;
            dav -= lomaxSlope;
            dvv -= lomaxSlope * (remainder * rho - Lanes.Of(rest)) + wear * (gamma * gamma);
            dvg -= wear * zPlusOne * gamma;
            dgg -= wear * zPlusOne * z;
            if (i >= _rows.FailureVectors)
                continue;

            // The logarithm of a sum of two parts: each part's derivatives by its share, plus the spread between them.
            Vector<double> early = share * beta,
                late = power * gamma,
                total = early + late,
                reciprocal = one / total;
            Vector<double> earlyShare = weight * early * reciprocal,
                lateShare = weight * late * reciprocal,
                spread = earlyShare * late * reciprocal;
            Vector<double> earlySlope = remainder * rho,
                gap = earlySlope - Lanes.Of(gamma);
            value += weight * Lanes.Log(total);
            da += earlyShare;
            dv += earlyShare * earlySlope + lateShare * gamma;
            dg += lateShare * zPlusOne;
            daa += spread;
            dav += spread * gap;
            dag -= spread * zPlusOne;
            dvv += spread * gap * gap - earlyShare * earlySlope * (share * rho + Lanes.Of(rest));
            dvg += lateShare * gamma - spread * gap * zPlusOne;
            dgg += lateShare * z + spread * zPlusOne * zPlusOne;
        }

        if (!gradient.IsEmpty)
        {
            (gradient[0], gradient[1], gradient[2]) = (Vector.Sum(da), Vector.Sum(dv), Vector.Sum(dg));
            (hessian[0], hessian[4], hessian[8]) = (Vector.Sum(daa), Vector.Sum(dvv), Vector.Sum(dgg));
            hessian[1] = hessian[3] = Vector.Sum(dav);
            hessian[2] = hessian[6] = Vector.Sum(dag);
            hessian[5] = hessian[7] = Vector.Sum(dvg);
        }

        return Vector.Sum(value) - _failureLogSum;
    }

    public void Dispose() => _rows.Dispose();
}

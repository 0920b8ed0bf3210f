using System.Numerics;
using System.Runtime.CompilerServices;
using LgReliability.Extensibility;

namespace LgReliability.Plugins.Lindley;

/// <summary>
/// The LG log-likelihood in u = ln(1 − p) and v = ln θ. With x = θt, y = x/(1 + θ), R = (eˣ − 1 − y)/eᵘ and D = 1 + y + R,
/// a survival term is ln((1 + y)/D), and a failure is x + 2v − u + ln((1 + t)/(1 + θ)) − 2 ln D.
/// </summary>
internal sealed class LgLikelihood : ILogLikelihood
{
    /// <summary>Below this θt, eˣ − 1 − x cancels, and its series is used.</summary>
    private const double SmallX = 0.0625;

    private readonly PackedRows _rows;
    private readonly double _longest;
    private readonly bool _hasUnitWeights;
    private readonly double _failureTime;
    private readonly double _constant;

    [MethodImpl(Lanes.Kernel)]
    private LgLikelihood(LifetimeSample sample)
    {
        _rows = new PackedRows(sample);
        _longest = sample.LongestTime > 0 ? sample.LongestTime : 1;
        _hasUnitWeights = sample.Entries.Length == 0 && sample.UnitCount == sample.Failures.Length + sample.Running.Length;
        _failureTime = _rows.SumOverFailures(_rows.Times);
        var constant = Vector<double>.Zero;
        for (int i = 0; i < _rows.FailureVectors; i++)
            constant += _rows.Weights[i] * Lanes.Log(Vector<double>.One + _rows.Times[i]);
        _constant = Vector.Sum(constant);
    }

    public static LgLikelihood? For(LifetimeSample sample) => sample.Intervals.IsEmpty ? new(sample) : null;

    [MethodImpl(Lanes.Kernel)]
    public double Evaluate(ReadOnlySpan<double> coordinates, Span<double> gradient, Span<double> hessian)
    {
        double u = coordinates[0],
            v = coordinates[1],
            theta = Math.Exp(v),
            failures = _rows.FailureCount;

        // eˣ and eᵘ can each overflow while their quotient is modest, so both are divided by e^shift.
        double shift = Math.Max(u, 0),
            overQ = Math.Exp(-u),
            rescale = u < 0 ? overQ : 1;
        double rho = 1 / (1 + theta),
            rest = theta * rho,
            rhoSlope = 2 * rho - 1;
        double firstOffset = rest * (1 + rho),
            secondOffset = rest * (1 + rho + 2 * rho * rho);

        var times = _rows.Times;
        var weights = _rows.Weights;
        var one = Vector<double>.One;
        bool isAllSmall = theta * _longest < SmallX,
            hasUnitWeights = _hasUnitWeights;
        var product = new LogProduct();
        Vector<double> value = default,
            du = default,
            dv = default,
            duu = default,
            duv = default,
            dvv = default;
        for (int i = 0; i < times.Length; i++)
        {
            Vector<double> x = times[i] * theta,
                y = x * rho,
                growth = one + y,
                yv = y * rho;
            var weight = i < _rows.FailureVectors ? weights[i] + weights[i] : weights[i];
            var r = x * Lanes.Fma(x, ExpRemainder(x), Lanes.Of(rest)) * overQ;
            if (!isAllSmall)
            {
                Vector<double> exponent = x - Lanes.Of(shift),
                    limited = Lanes.Limit(exponent);
                r = Vector.ConditionalSelect(Vector.LessThan(x, Lanes.Of(SmallX)), r, Lanes.Exp(limited) * rescale - growth * overQ);
                value -= weight * Vector.MaxNative(exponent - limited, Vector<double>.Zero);
            }

            var reciprocal = one / (growth + r);

            // The derivatives of R, and of ln D, each over D.
            Vector<double> a = r * reciprocal,
                offset = reciprocal * overQ;
            var rv = x * (a + (y + Lanes.Of(firstOffset)) * offset);
            var rvv = x * ((one + x) * (a + y * offset) + (x + Lanes.Of(secondOffset)) * offset);
            var b = yv * reciprocal + rv;
            var bb = yv * reciprocal * rhoSlope + rvv - b * b;

            if (i < _rows.FailureVectors)
            {
                if (hasUnitWeights)
                {
                    product.Multiply(reciprocal, weight);
                    product.Multiply(reciprocal, weight);
                }
                else
                {
                    value += weight * Lanes.Log(reciprocal);
                }

                dv -= weight * b;
                dvv -= weight * bb;
            }
            else
            {
                // Units with large counts have S close to 1, so the logarithm is taken of 1 + odds.
                var overGrowth = one / growth;
                var c = yv * overGrowth;
                if (hasUnitWeights)
                    product.Multiply(growth * reciprocal, weight);
                else
                    value -= weight * Lanes.Log1P(r * overGrowth, growth * reciprocal);
                dv += weight * (c * a - rv);
                dvv += weight * (c * (Lanes.Of(rhoSlope) - c) - bb);
            }

            du += weight * a;
            duu -= weight * a * (growth * reciprocal);
            duv += weight * (rv - a * b);
        }

        double failureX = theta * _failureTime;
        Derivatives.Write(
            gradient,
            hessian,
            (Vector.Sum(du) - failures, Vector.Sum(dv) + failureX + failures * (2 - rest)),
            (Vector.Sum(duu), Vector.Sum(duv), Vector.Sum(dvv) + failureX - failures * rest * rho)
        );

        // The product would hide an overflow, which the derivatives show as NaN.
        return Vector.Sum(value + du * 0.0) + product.Log() + _constant + failureX + failures * (2 * v - u + Math.Log(rho));
    }

    public void Dispose() => _rows.Dispose();

    /// <summary>(eˣ − 1 − x)/x², for x below <see cref="SmallX"/>.</summary>
    [MethodImpl(Lanes.Inline)]
    private static Vector<double> ExpRemainder(Vector<double> x)
    {
        var sum = Lanes.Fma(x, Lanes.Of(1.0 / 362880), Lanes.Of(1.0 / 40320));
        sum = Lanes.Fma(x, sum, Lanes.Of(1.0 / 5040));
        sum = Lanes.Fma(x, sum, Lanes.Of(1.0 / 720));
        sum = Lanes.Fma(x, sum, Lanes.Of(1.0 / 120));
        sum = Lanes.Fma(x, sum, Lanes.Of(1.0 / 24));
        sum = Lanes.Fma(x, sum, Lanes.Of(1.0 / 6));
        return Lanes.Fma(x, sum, Lanes.Of(1.0 / 2));
    }
}

using System.Runtime.CompilerServices;
using LgReliability.Extensibility;
using LgReliability.Formulas;

namespace LgReliability.Plugins.Lindley;

/// <summary>
/// The LG log-likelihood in u = ln(1 − p) and v = ln θ. With x = θt, y = x/(1 + θ), R = (eˣ − 1 − y)/eᵘ and D = 1 + y + R,
/// a survival term is ln((1 + y)/D), and a failure is x + 2v − u + ln((1 + t)/(1 + θ)) − 2 ln D.
/// </summary>
internal sealed class LgLikelihood : LgRows, ILogLikelihood
{
    private LgLikelihood(LifetimeSample sample)
        : base(sample) { }

    public static LgLikelihood? For(LifetimeSample sample) => sample.Intervals.IsEmpty ? new(sample) : null;

    public double Evaluate(ReadOnlySpan<double> coordinates, Span<double> gradient, Span<double> hessian) =>
        IsWide
            ? Evaluate<Lanes512>(coordinates[0], coordinates[1], gradient, hessian)
            : Evaluate<PortableLanes>(coordinates[0], coordinates[1], gradient, hessian);

    [MethodImpl(Kernel)]
    private double Evaluate<T>(double u, double v, Span<double> gradient, Span<double> hessian)
        where T : struct, ILanes<T>
    {
        double theta = Math.Exp(v),
            overQ = Math.Exp(-u),
            rho = 1 / (1 + theta),
            rest = theta * rho,
            failureX = theta * FailureTime;
        double beyondLimit = FillR<T>(theta, rho, u, overQ);
        var (du, dv, duu, duv, dvv) = Slopes<T>(theta, rho, overQ);
        Derivatives.Write(
            gradient,
            hessian,
            (du - FailureCount, dv + failureX + FailureCount * (2 - rest)),
            (duu, duv, dvv + failureX - FailureCount * rest * rho)
        );

        // A product would hide an overflow, which the derivatives show as NaN.
        double logs = ScratchLogs() + du * 0;
        return FailureLogs + failureX + FailureCount * (2 * v - u + Math.Log(rho)) - logs - beyondLimit;
    }

    /// <summary>Fills the scratch column with R. Returns what the limit on its exponent takes from the sum of ln D.</summary>
    [MethodImpl(Kernel)]
    private double FillR<T>(double theta, double rho, double u, double overQ)
        where T : struct, ILanes<T>
    {
        Span<T> times = Column<T>(Times),
            weights = Column<T>(Weights),
            r = Column<T>(Scratch);

        T rest = theta * rho;
        for (int i = 0; i < times.Length; i++)
        {
            T x = T.Min(times[i] * theta, ExponentLimit);
            r[i] = T.Fma(x, rest, LaneMath<T>.ExpRemainder(x)) * overQ;
        }

        if (theta * Longest < ExponentLimit)
            return 0;

        // eˣ and eᵘ can each overflow while their quotient is modest, so away from 0 both are divided by e^shift.
        T shift = Math.Max(u, 0),
            rescale = u < 0 ? overQ : 1,
            lost = default;
        for (int i = 0, failures = FailureVectors<T>(); i < times.Length; i++)
        {
            T x = times[i] * theta,
                exponent = x - shift,
                limited = Limited(exponent);
            r[i] = T.IfLess(x, 1, r[i], LaneMath<T>.ExpInRange(limited, default) * rescale - T.Fma(x, rho, 1) * overQ);
            lost = T.Fma(i < failures ? weights[i] + weights[i] : weights[i], T.Max(exponent - limited, default), lost);
        }

        return T.Sum(lost);
    }

    /// <summary>The derivatives of the terms in D. It replaces R by the number whose ln(1 + ·) each row subtracts.</summary>
    [MethodImpl(Kernel)]
    private (double U, double V, double UU, double UV, double VV) Slopes<T>(double theta, double rho, double overQ)
        where T : struct, ILanes<T>
    {
        Span<T> times = Column<T>(Times),
            weights = Column<T>(Weights),
            scratch = Column<T>(Scratch);
        T rhoSlope = 2 * rho - 1,
            firstOffset = theta * rho * (1 + rho),
            secondOffset = theta * rho * (1 + rho + 2 * rho * rho);
        T du = default,
            dv = default,
            duu = default,
            duv = default,
            dvv = default;
        for (int i = 0, failures = FailureVectors<T>(); i < times.Length; i++)
        {
            T weight = weights[i],
                r = scratch[i],
                x = times[i] * theta,
                y = x * rho,
                growth = y + 1,
                yv = y * rho,
                reciprocal = 1 / (growth + r);

            // The derivatives of R, and of ln D, each over D.
            T a = r * reciprocal,
                offset = reciprocal * overQ,
                rv = x * T.Fma(y + firstOffset, offset, a),
                rvv = x * T.Fma(x + 1, T.Fma(y, offset, a), (x + secondOffset) * offset),
                b = T.Fma(yv, reciprocal, rv),
                bb = T.Fma(yv * reciprocal, rhoSlope, rvv) - b * b;
            if (i < failures)
            {
                weight += weight;
                scratch[i] = y + r;
                dv -= weight * b;
                dvv -= weight * bb;
            }
            else
            {
                T overGrowth = 1 / growth,
                    c = yv * overGrowth;
                scratch[i] = r * overGrowth;
                dv = T.Fma(weight, c * a - rv, dv);
                dvv = T.Fma(weight, c * (rhoSlope - c) - bb, dvv);
            }

            du = T.Fma(weight, a, du);
            duu -= weight * a * (growth * reciprocal);
            duv = T.Fma(weight, rv - a * b, duv);
        }

        return (T.Sum(du), T.Sum(dv), T.Sum(duu), T.Sum(duv), T.Sum(dvv));
    }
}

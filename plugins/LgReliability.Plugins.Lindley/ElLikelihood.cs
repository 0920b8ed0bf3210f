using System.Runtime.CompilerServices;
using LgReliability.Extensibility;
using LgReliability.Formulas;

namespace LgReliability.Plugins.Lindley;

/// <summary>
/// The extended Lindley log-likelihood in a = ln(−α), v = ln θ and g = ln γ. With y = θt/(1 + θ) and z = γ ln θt,
/// the cumulative hazard is −α ln(1 + y) + eᶻ, and t times the hazard is −αy/(1 + y) + γeᶻ.
/// </summary>
internal sealed class ElLikelihood : PackedRows, ILogLikelihood
{
    private const int Logs = Scratch;
    private const int Ys = Scratch + 1;
    private const int Powers = Scratch + 2;

    /// <summary>A product's rounding is multiplied by −α, so past this each row takes its own logarithm.</summary>
    private const double GreatestForProduct = 30;

    private readonly double _failureLogSum;
    private readonly double _logLongest;

    public ElLikelihood(LifetimeSample sample)
        : base(sample, scratchColumns: 3) => (_failureLogSum, _logLongest) = (TakeLogs(Logs), Math.Log(sample.LongestTime));

    public double Evaluate(ReadOnlySpan<double> coordinates, Span<double> gradient, Span<double> hessian) =>
        IsWide ? Evaluate<Lanes512>(coordinates, gradient, hessian) : Evaluate<PortableLanes>(coordinates, gradient, hessian);

    [MethodImpl(Kernel)]
    private double Evaluate<T>(ReadOnlySpan<double> coordinates, Span<double> gradient, Span<double> hessian)
        where T : struct, ILanes<T>
    {
        double beta = Math.Exp(coordinates[0]),
            logTheta = coordinates[1],
            theta = Math.Exp(logTheta),
            gamma = Math.Exp(coordinates[2]),
            rho = 1 / (1 + theta),
            rest = theta * rho;
        if (gamma * (logTheta + _logLongest) > ExponentLimit)
            return double.NegativeInfinity;

        var (wear, wearZ, wearZZ, share, shareBend) = HazardSums<T>(logTheta, gamma, rest);
        var (a, v, g, aa, av, ag, vv, vg, gg) = FailureSums<T>(logTheta, beta, gamma, rho, rest);
        Span<T> weights = Column<T>(Weights),
            totals = Column<T>(Powers)[..FailureVectors<T>()];
        var ys = Column<T>(Ys);
        bool takesProducts = HasUnitWeights && double.IsFinite(share + a);
        double logs = takesProducts && beta < GreatestForProduct ? LogSums<T>.OfProduct(ys, weights, 1) : LogSums<T>.Of(ys, weights, 1),
            lomax = beta * logs,
            lomaxSlope = beta * rho * share;
        if (!gradient.IsEmpty)
        {
            (gradient[0], gradient[1], gradient[2]) = (a - lomax, v - lomaxSlope - wear * gamma, g - wearZ);
            hessian[0] = aa - lomax;
            hessian[4] = vv - beta * rho * rho * shareBend + lomaxSlope * rest - wear * gamma * gamma;
            hessian[8] = gg - wearZ - wearZZ;
            hessian[1] = hessian[3] = av - lomaxSlope;
            hessian[2] = hessian[6] = ag;
            hessian[5] = hessian[7] = vg - (wear + wearZ) * gamma;
        }

        double logHazards = takesProducts ? LogSums<T>.OfProduct(totals, weights, 0) : LogSums<T>.Of(totals, weights, 0);
        return logHazards - _failureLogSum - lomax - wear;
    }

    /// <summary>Fills the columns of y and eᶻ, and sums eᶻ, z eᶻ, z² eᶻ, y/(1 + y) and y/(1 + y)².</summary>
    [MethodImpl(Kernel)]
    private (double, double, double, double, double) HazardSums<T>(double logTheta, double gamma, double rest)
        where T : struct, ILanes<T>
    {
        Span<T> times = Column<T>(Times),
            weights = Column<T>(Weights),
            logs = Column<T>(Logs),
            ys = Column<T>(Ys),
            powers = Column<T>(Powers);
        T wear = default,
            wearZ = default,
            wearZZ = default,
            share = default,
            shareBend = default;
        for (int i = 0; i < times.Length; i++)
        {
            T y = ys[i] = times[i] * rest,
                remainder = 1 / (y + 1),
                part = weights[i] * y * remainder,
                z = Limited((logs[i] + logTheta) * gamma),
                term = weights[i] * (powers[i] = LaneMath<T>.ExpInRange(z, default));
            wear += term;
            wearZ = T.Fma(term, z, wearZ);
            wearZZ = T.Fma(term * z, z, wearZZ);
            share += part;
            shareBend = T.Fma(part, remainder, shareBend);
        }

        return (T.Sum(wear), T.Sum(wearZ), T.Sum(wearZZ), T.Sum(share), T.Sum(shareBend));
    }

    /// <summary>The first and second derivatives of Σ ln(t h) over the failures. It replaces their eᶻ by t h.</summary>
    [MethodImpl(Kernel)]
    private (double, double, double, double, double, double, double, double, double) FailureSums<T>(
        double logTheta,
        double beta,
        double gamma,
        double rho,
        double rest
    )
        where T : struct, ILanes<T>
    {
        Span<T> weights = Column<T>(Weights),
            logs = Column<T>(Logs),
            ys = Column<T>(Ys),
            powers = Column<T>(Powers)[..FailureVectors<T>()];
        T a = default,
            v = default,
            g = default,
            aa = default,
            av = default,
            ag = default,
            vv = default,
            vg = default,
            gg = default;
        for (int i = 0; i < powers.Length; i++)
        {
            // The logarithm of a sum of two parts: each part's derivatives by its share, plus the spread between them.
            T remainder = 1 / (ys[i] + 1),
                share = ys[i] * remainder,
                z = Limited((logs[i] + logTheta) * gamma),
                zPlusOne = z + 1,
                early = share * beta,
                late = powers[i] * gamma,
                reciprocal = 1 / (powers[i] = early + late),
                earlyShare = weights[i] * early * reciprocal,
                lateShare = weights[i] * late * reciprocal,
                spread = earlyShare * late * reciprocal,
                earlySlope = remainder * rho,
                gap = earlySlope - gamma;
            a += earlyShare;
            v += T.Fma(earlyShare, earlySlope, lateShare * gamma);
            g = T.Fma(lateShare, zPlusOne, g);
            aa += spread;
            av = T.Fma(spread, gap, av);
            ag -= spread * zPlusOne;
            vv += spread * gap * gap - earlyShare * earlySlope * T.Fma(share, rho, rest);
            vg += lateShare * gamma - spread * gap * zPlusOne;
            gg += T.Fma(lateShare, z, spread * zPlusOne * zPlusOne);
        }

        return (T.Sum(a), T.Sum(v), T.Sum(g), T.Sum(aa), T.Sum(av), T.Sum(ag), T.Sum(vv), T.Sum(vg), T.Sum(gg));
    }
}

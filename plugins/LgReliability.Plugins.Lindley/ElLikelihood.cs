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
        : base(sample, scratchColumns: 3) => (_failureLogSum, _logLongest) = (TakeLogs(Logs), Math.Log(Longest));

    public double Evaluate(ReadOnlySpan<double> coordinates, Span<double> gradient, Span<double> hessian) =>
        IsWide ? Evaluate<Lanes512>(coordinates, gradient, hessian) : Evaluate<PortableLanes>(coordinates, gradient, hessian);

    /// <summary>Evaluates at the α and θ that make the two parts' cumulative hazards sum to these numbers of failures.</summary>
    public Placement Apportion(double lomaxDue, double wearDue, double logGamma, Span<double> gradient, Span<double> hessian) =>
        IsWide
            ? Apportion<Lanes512>(lomaxDue, wearDue, logGamma, gradient, hessian)
            : Apportion<PortableLanes>(lomaxDue, wearDue, logGamma, gradient, hessian);

    [MethodImpl(Kernel)]
    private double Evaluate<T>(ReadOnlySpan<double> coordinates, Span<double> gradient, Span<double> hessian)
        where T : struct, ILanes<T>
    {
        double beta = Math.Exp(coordinates[0]),
            gamma = Math.Exp(coordinates[2]);
        return Evaluate<T>(beta, coordinates[1], SumWear<T>(gamma), SumLomax<T>(coordinates[1], beta, due: 0), gradient, hessian);
    }

    [MethodImpl(Kernel)]
    private Placement Apportion<T>(double lomaxDue, double wearDue, double logGamma, Span<double> gradient, Span<double> hessian)
        where T : struct, ILanes<T>
    {
        var wear = SumWear<T>(Math.Exp(logGamma));
        double logReach = Math.Log(wearDue / wear.Total) / wear.Gamma,
            logTheta = logReach - _logLongest;
        var lomax = SumLomax<T>(logTheta, beta: 0, lomaxDue);
        double beta = lomaxDue / lomax.Total,
            height = Evaluate<T>(beta, logTheta, wear, lomax, gradient, hessian),
            mean = wear.First / wear.Total,
            spread = wear.Second / wear.Total - mean * mean,
            slope = lomax.Slope / lomax.Total;
        return new(height, beta, logTheta, wear.Gamma)
        {
            ThetaInGamma = (-mean / wear.Gamma - logReach, (mean - spread) / wear.Gamma + logReach),
            BetaInTheta = (-slope, slope * slope - lomax.Bend / lomax.Total),
        };
    }

    [MethodImpl(Kernel)]
    private double Evaluate<T>(double beta, double logTheta, in Wear wear, in Lomax lomax, Span<double> gradient, Span<double> hessian)
        where T : struct, ILanes<T>
    {
        double gamma = wear.Gamma,
            lastZ = Math.Max(gamma * (logTheta + _logLongest), -ExponentLimit);
        if (lastZ > ExponentLimit)
            return double.NegativeInfinity;

        // The sums of eᶻ, z eᶻ and z² eᶻ.
        double last = Math.Exp(lastZ),
            worn = last * wear.Total,
            wornZ = last * wear.First + lastZ * worn,
            wornZZ = last * (wear.Second + lastZ * wear.First) + lastZ * wornZ;
        var (a, v, g, aa, av, ag, vv, vg, gg) = FailureSums<T>(logTheta, beta, gamma, last, lomax.Rho, lomax.Rest);
        if (!gradient.IsEmpty)
        {
            (gradient[0], gradient[1], gradient[2]) = (a - beta * lomax.Total, v - beta * lomax.Slope - worn * gamma, g - wornZ);
            hessian[0] = aa - beta * lomax.Total;
            hessian[4] = vv - beta * lomax.Bend - worn * gamma * gamma;
            hessian[8] = gg - wornZ - wornZZ;
            hessian[1] = hessian[3] = av - beta * lomax.Slope;
            hessian[2] = hessian[6] = ag;
            hessian[5] = hessian[7] = vg - (worn + wornZ) * gamma;
        }

        Span<T> weights = Column<T>(Weights),
            totals = Column<T>(Powers)[..FailureVectors<T>()];
        bool takesProduct = HasUnitWeights && double.IsFinite(a);
        double logHazards = takesProduct ? LogSums<T>.OfProduct(totals, weights, 0) : LogSums<T>.Of(totals, weights, 0);
        return logHazards - _failureLogSum - beta * lomax.Total - worn;
    }

    /// <summary>Fills the column of (t/longest)^γ, which needs no θ.</summary>
    [MethodImpl(Kernel)]
    private Wear SumWear<T>(double gamma)
        where T : struct, ILanes<T>
    {
        Span<T> weights = Column<T>(Weights),
            logs = Column<T>(Logs),
            powers = Column<T>(Powers);
        T total = default,
            first = default,
            second = default;
        for (int i = 0; i < logs.Length; i++)
        {
            T q = Limited((logs[i] - _logLongest) * gamma),
                term = weights[i] * (powers[i] = LaneMath<T>.ExpInRange(q, default));
            total += term;
            first = T.Fma(term, q, first);
            second = T.Fma(term * q, q, second);
        }

        return new(gamma, T.Sum(total), T.Sum(first), T.Sum(second));
    }

    /// <summary>Fills the column of y. The total will be multiplied by beta, or scaled to the due, which sets the digits it needs.</summary>
    [MethodImpl(Kernel)]
    private Lomax SumLomax<T>(double logTheta, double beta, double due)
        where T : struct, ILanes<T>
    {
        double theta = Math.Exp(logTheta),
            rho = 1 / (1 + theta),
            rest = theta * rho;
        Span<T> times = Column<T>(Times),
            weights = Column<T>(Weights),
            ys = Column<T>(Ys);
        T shares = default,
            bends = default;
        for (int i = 0; i < times.Length; i++)
        {
            T y = ys[i] = times[i] * rest,
                remainder = 1 / (y + 1),
                part = weights[i] * y * remainder;
            shares += part;
            bends = T.Fma(part, remainder, bends);
        }

        double share = T.Sum(shares);
        bool takesProduct = HasUnitWeights && double.IsFinite(share) && beta + due / share < GreatestForProduct;
        double total = takesProduct ? LogSums<T>.OfProduct(ys, weights, 1) : LogSums<T>.Of(ys, weights, 1);
        return new(rho, rest, total, rho * share, rho * (rho * T.Sum(bends) - rest * share));
    }

    /// <summary>The first and second derivatives of Σ ln(t h) over the failures. It replaces their powers by t h.</summary>
    [MethodImpl(Kernel)]
    private (double, double, double, double, double, double, double, double, double) FailureSums<T>(
        double logTheta,
        double beta,
        double gamma,
        double last,
        double rho,
        double rest
    )
        where T : struct, ILanes<T>
    {
        Span<T> weights = Column<T>(Weights),
            logs = Column<T>(Logs),
            ys = Column<T>(Ys),
            powers = Column<T>(Powers)[..FailureVectors<T>()];
        T lastHazard = last * gamma,
            a = default,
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
                late = powers[i] * lastHazard,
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

    /// <summary>Where <see cref="Apportion"/> evaluated, and the first two derivatives by which each part's due stays the same.</summary>
    public readonly record struct Placement(double Height, double Beta, double LogTheta, double Gamma)
    {
        /// <summary>Of v, in g.</summary>
        public (double Slope, double Bend) ThetaInGamma { get; init; }

        /// <summary>Of a, in v.</summary>
        public (double Slope, double Bend) BetaInTheta { get; init; }
    }

    /// <summary>The sums of eᵠ, q eᵠ and q² eᵠ, for q = γ ln(t/longest).</summary>
    private readonly record struct Wear(double Gamma, double Total, double First, double Second);

    /// <summary>1/(1 + θ), θ/(1 + θ), and the sum of ln(1 + y) with its first two derivatives in v.</summary>
    private readonly record struct Lomax(double Rho, double Rest, double Total, double Slope, double Bend);
}

using MathNet.Numerics;

namespace LgReliability.Plugins.Classic;

/// <summary>
/// The regularised upper incomplete gamma function Q(a, x) for one shape a, on the log scale, which Math.NET lacks.
/// The series and the continued fraction are DLMF 8.7.1 and 8.9.2; the expansion for large shapes is Temme's, DLMF 8.12.
/// </summary>
internal readonly struct IncompleteGamma
{
    private const double StirlingShape = 15;
    private const double UniformShape = 1e4;
    private const int MaximumTerms = 2000;

    private readonly double _shape;

    // Below StirlingShape this is ln Γ(1 + a); from there on, ln(Γ(1 + a) eᵃ / aᵃ), so that large terms never have to cancel.
    private readonly double _logNormalizer;

    public IncompleteGamma(double shape)
    {
        _shape = shape;
        double a = shape,
            inverse = 1 / (a * a);
        _logNormalizer = a switch
        {
            // The Taylor series, whose coefficients are ζ(k)/k: forming 1 + a would round a away.
            < 1e-3 => a
                * (
                    -Constants.EulerMascheroni
                    + a * (0.8224670334241132 - a * (0.40068563438653143 - a * (0.27058080842778454 - a * 0.207385551028674)))
                ),
            < StirlingShape => SpecialFunctions.GammaLn(1 + a),
            _ => Constants.LogSqrt2Pi
                + Math.Log(a) / 2
                + (1.0 / 12 - inverse * (1.0 / 360 - inverse * (1.0 / 1260 - inverse * (1.0 / 1680 - inverse / 1188)))) / a,
        };
    }

    /// <summary>ln(xᵃ e⁻ˣ / Γ(1 + a)).</summary>
    public double LogKernel(double x, double logX) =>
        (_shape < StirlingShape ? _shape * logX - x : -_shape * Divergence(x, logX)) - _logNormalizer;

    /// <summary>ln Q, and the kernel over Q on the log scale. The hazard of x is a/x times that ratio.</summary>
    /// <param name="x">The argument, which may have underflowed.</param>
    /// <param name="logX">Its logarithm.</param>
    public (double LogUpper, double LogRatio) Evaluate(double x, double logX)
    {
        double a = _shape,
            logKernel = LogKernel(x, logX),
            logUpper;
        if (a >= UniformShape && Math.Abs(x - a) < 0.1 * a)
            logUpper = Uniform(x, logX);
        else if (a < 1 && x < 2)
            logUpper = LogMath.Log1MinusExp(a * logX - _logNormalizer + LogMath.Log1P(a * AlternatingSeries(x)));
        else if (x < a + 1)
            logUpper = LogMath.Log1MinusExp(logKernel + Math.Log(Series(x)));
        else
            return FromRatio(logKernel, Math.Log(ContinuedFraction(x) / a));
        return (logUpper, logKernel - logUpper);
    }

    private static (double, double) FromRatio(double logKernel, double logRatio) => (logKernel - logRatio, logRatio);

    /// <summary>λ − 1 − ln λ, for λ = x/a.</summary>
    private double Divergence(double x, double logX)
    {
        double excess = (x - _shape) / _shape;
        if (Math.Abs(excess) > 0.1)
            return excess - (logX - Math.Log(_shape));
        double sum = 0;
        for (int k = 18; k >= 2; k--)
            sum = 1.0 / k - excess * sum;
        return excess * excess * sum;
    }

    private double Series(double x)
    {
        double term = 1,
            sum = 1;
        for (int n = 1; n < MaximumTerms && term > 1e-17 * sum; n++)
            sum += term *= x / (_shape + n);
        return sum;
    }

    /// <summary>Keeps 1 − P accurate for small shapes, where P is close to 1.</summary>
    private double AlternatingSeries(double x)
    {
        double power = -x,
            sum = power / (_shape + 1);
        for (int n = 2; n < MaximumTerms && Math.Abs(power) > -1e-17 * sum; n++)
            sum += (power *= -x / n) / (_shape + n);
        return sum;
    }

    /// <summary>xᵃ e⁻ˣ / Γ(a, x), by Lentz's method.</summary>
    private double ContinuedFraction(double x)
    {
        double denominator = x + 1 - _shape,
            fraction = denominator,
            upper = denominator,
            lower = 0,
            factor = 0;
        for (int n = 1; n < MaximumTerms && Math.Abs(factor - 1) > 3e-16; n++)
        {
            double numerator = n * (_shape - n);
            denominator += 2;
            lower = 1 / (denominator + numerator * lower);
            upper = denominator + numerator / upper;
            fraction *= factor = upper * lower;
        }

        return fraction;
    }

    private double Uniform(double x, double logX)
    {
        double eta = Math.CopySign(Math.Sqrt(2 * Divergence(x, logX)), x - _shape),
            root = Math.Sqrt(_shape);
        double c0 = Polynomial.Evaluate(
            eta,
            -1.0 / 3,
            1.0 / 12,
            -2.0 / 135,
            1.0 / 864,
            1.0 / 2835,
            -139.0 / 777600,
            1.0 / 25515,
            -571.0 / 261273600
        );
        double c1 = Polynomial.Evaluate(eta, -1.0 / 540, -1.0 / 288, 1.0 / 378, -77.0 / 77760, 1.0 / 4860);
        double c2 = Polynomial.Evaluate(eta, 25.0 / 6048, -139.0 / 51840);
        double correction = (c0 + (c1 + c2 / _shape) / _shape) / root;

        // The smaller of P and Q is a normal tail times a factor close to 1.
        var (logTail, hazard) = StandardNormal.LogSurvivalAndHazard(Math.Abs(eta) * root);
        return eta >= 0
            ? logTail + LogMath.Log1P(hazard * correction)
            : LogMath.Log1MinusExp(logTail + LogMath.Log1P(-hazard * correction));
    }
}

namespace LgReliability;

/// <summary>
/// The regularised upper incomplete gamma function Q(a, x) for one shape a, on the log scale.
/// The series and the continued fraction are DLMF 8.7.1 and 8.9.2; the expansion for large shapes is Temme's, DLMF 8.12.
/// </summary>
internal readonly struct IncompleteGamma
{
    private const double StirlingShape = GammaFunction.StirlingShape;
    private const double UniformShape = 1e4;
    private const int MaximumTerms = 2000;

    private readonly double _shape;

    // Below StirlingShape this is ln Γ(1 + a); from there on, ln(Γ(1 + a) eᵃ / aᵃ), so that large terms never have to cancel.
    private readonly double _logNormalizer;

    private IncompleteGamma(double shape) =>
        (_shape, _logNormalizer) = (
            shape,
            shape is >= 0 and < StirlingShape ? GammaFunction.LogFactorial(shape) : GammaFunction.Scaled(shape) + Math.Log(shape)
        );

    public static double LogSurvival(double shape, double logX) =>
        Math.Exp(logX) is var x && double.IsPositiveInfinity(x) ? -x : new IncompleteGamma(shape).Evaluate(x, logX).LogUpper;

    public static double LogHazard(double shape, double logX) =>
        Math.Exp(logX) switch
        {
            double.PositiveInfinity => 0,
            0 => (shape == 1 ? 0 : (shape - 1) * logX) - GammaFunction.Log(shape) - LogSurvival(shape, logX),
            var x => Math.Log(shape) - logX + new IncompleteGamma(shape).Evaluate(x, logX).LogRatio,
        };

    /// <summary>ln(xᵃ e⁻ˣ / Γ(1 + a)).</summary>
    private double LogKernel(double x, double logX) =>
        (_shape < StirlingShape ? _shape * logX - x : -_shape * Divergence(x, logX)) - _logNormalizer;

    /// <summary>ln Q, and the kernel over Q on the log scale. The hazard of x is a/x times that ratio.</summary>
    /// <param name="x">The argument, which may have underflowed.</param>
    /// <param name="logX">Its logarithm.</param>
    private (double LogUpper, double LogRatio) Evaluate(double x, double logX)
    {
        double a = _shape,
            logKernel = LogKernel(x, logX),
            logUpper;
        if (a >= UniformShape && Math.Abs(x - a) < 0.1 * a)
            logUpper = Uniform(x, logX);
        else if (a < 1 && x < 2)
            logUpper = LogMath.Log1MinusExp(a * logX - _logNormalizer + LogMath.Log1P(a * AlternatingSeries(x)));
        else if (x < a + 1)
            logUpper = LogMath.Log1MinusExp(logKernel + Math.Log(PowerSeries(x)));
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

    private double PowerSeries(double x)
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
        double c0 = Series.Polynomial(
            eta,
            [-571.0 / 261273600, 1.0 / 25515, -139.0 / 777600, 1.0 / 2835, 1.0 / 864, -2.0 / 135, 1.0 / 12, -1.0 / 3]
        );
        double c1 = Series.Polynomial(eta, [1.0 / 4860, -77.0 / 77760, 1.0 / 378, -1.0 / 288, -1.0 / 540]);
        double c2 = Series.Polynomial(eta, [-139.0 / 51840, 25.0 / 6048]);
        double correction = (c0 + (c1 + c2 / _shape) / _shape) / root;

        // The smaller of P and Q is a normal tail times a factor close to 1.
        double logTail = StandardNormal.LogSurvival(Math.Abs(eta) * root),
            hazard = Math.Exp(StandardNormal.LogHazard(Math.Abs(eta) * root));
        return eta >= 0
            ? logTail + LogMath.Log1P(hazard * correction)
            : LogMath.Log1MinusExp(logTail + LogMath.Log1P(-hazard * correction));
    }
}

namespace LgReliability;

/// <summary>ln Γ, in the forms that keep their digits. The contract references no library, so that a plugin need not either.</summary>
internal static class GammaFunction
{
    /// <summary>From here on Stirling's series is exact.</summary>
    public const double StirlingShape = 15;

    public static double Log(double a) =>
        a switch
        {
            < 0 => double.NaN,
            < StirlingShape => LogFactorial(a) - Math.Log(a),
            double.PositiveInfinity => a,
            _ => Scaled(a) + a * (Math.Log(a) - 1),
        };

    /// <summary>ln Γ(1 + a), for 0 ≤ a &lt; <see cref="StirlingShape"/>. Forming 1 + a would round a small a away.</summary>
    public static double LogFactorial(double a)
    {
        double product = 1;
        for (; a > 1; a--)
            product *= a;

        // Chebyshev's fit to ln Γ(1 + a)/(a(a − 1)) between 0 and 1, to 5e-18.
        ReadOnlySpan<double> coefficients =
        [
            1.1820969445467145e-05, -1.8527803997032962e-05, 1.3584275459130943e-05, -2.148770252062576e-05, 4.281642862794779e-05,
            -6.793733027397047e-05, 0.00010541715222185904, -0.0001685717945035172, 0.00027130273545114005, -0.00043803516132580534,
            0.0007115202752051298, -0.001164411377219605, 0.0019229162321227923, -0.0032120742206072908, 0.005446457842219553,
            -0.009425622444829649, 0.01679709863121395, -0.03130848750105327, 0.06291140107456485, -0.14595989591430594,
            0.4831289505409809,
        ];
        return Math.Log(product) + a * (a - 1) * Series.Polynomial(a - 0.5, coefficients);
    }

    /// <summary>ln(Γ(a) eᵃ / aᵃ), which stays small, so that large terms never have to cancel.</summary>
    public static double Scaled(double a) =>
        a switch
        {
            < 0 => double.NaN,
            < StirlingShape => LogFactorial(a) + a - (1 + a) * Math.Log(a),
            _ => StandardNormal.LogSqrt2Pi
                - Math.Log(a) / 2
                + Series.Polynomial(1 / (a * a), [1.0 / 1188, -1.0 / 1680, 1.0 / 1260, -1.0 / 360, 1.0 / 12]) / a,
        };

    /// <summary>The first two derivatives of <see cref="Scaled"/>: ψ(a) − ln a, and ψ′(a) − 1/a.</summary>
    public static (double First, double Second) ScaledDerivatives(double a)
    {
        if (!(a > 0))
            return (double.NaN, double.NaN);
        double first = 0,
            second = 0,
            b = a;
        for (; b < StirlingShape; b++)
            (first, second) = (first - 1 / b, second + 1 / (b * b));
        double inverse = 1 / (b * b);
        first += Math.Log(b / a) - 0.5 / b;
        second += 1 / b - 1 / a;
        return (
            first + inverse * Series.Polynomial(inverse, [-1.0 / 132, 1.0 / 240, -1.0 / 252, 1.0 / 120, -1.0 / 12]),
            second + inverse * (0.5 + Series.Polynomial(inverse, [5.0 / 66, -1.0 / 30, 1.0 / 42, -1.0 / 30, 1.0 / 6]) / b)
        );
    }
}

namespace LgReliability;

/// <summary>The polynomials behind the special functions, for every number type.</summary>
internal static class Series
{
    /// <summary>Within this distance of 0 the two Taylor series are exact, and their closed forms cancel.</summary>
    public const double Reach = 0.03;

    public static T Log1PMinusX<T>(T x)
        where T : IReal<T> =>
        x * x * Polynomial(x, [1.0 / 11, -1.0 / 10, 1.0 / 9, -1.0 / 8, 1.0 / 7, -1.0 / 6, 1.0 / 5, -1.0 / 4, 1.0 / 3, -1.0 / 2]);

    public static T ExpM1MinusX<T>(T x)
        where T : IReal<T> => x * x * Polynomial(x, [1.0 / 362880, 1.0 / 40320, 1.0 / 5040, 1.0 / 720, 1.0 / 120, 1.0 / 24, 1.0 / 6, 0.5]);

    /// <summary>(1 − Φ(z)) e^(z²/2), for z ≥ 0. Times z + 5 it is a polynomial in (z − 5)/(z + 5), Chebyshev's fit, to 2e-17.</summary>
    public static T ScaledNormalTail<T>(T z)
        where T : IReal<T>
    {
        T scale = 1 / (z + 5);
        ReadOnlySpan<double> coefficients =
        [
            -1.4191921893580604e-10, -7.842796363635921e-10, 1.322102962781694e-09, 9.268659037027118e-09, -7.068045653980906e-09,
            -6.740161179772032e-08, 3.87533092243584e-08, 4.334561019475754e-07, -3.337060350835977e-07, -2.768861633372941e-06,
            3.979457180792049e-06, 1.6680843519640492e-05, -4.976236467507681e-05, -5.9375585163440916e-05, 0.0005448989774454366,
            -0.0007978694284287862, -0.002993376760347635, 0.02079506680331947, -0.06911863870695671, 0.16502036617018967,
            -0.31353315667128584, 0.49530561596998063, -0.6653825028900568, 0.769193049750063,
        ];
        return scale * Polynomial(1 - 10 * scale, coefficients);
    }

    /// <summary>The highest power's coefficient comes first. Horner's rule runs on the odd and the even powers side by side, in half the time.</summary>
    public static T Polynomial<T>(T x, ReadOnlySpan<double> coefficients)
        where T : IReal<T>
    {
        int i = coefficients.Length % 2 == 0 ? 2 : 1;
        T square = x * x,
            odd = i == 2 ? coefficients[0] : 0,
            even = coefficients[i - 1];
        for (; i < coefficients.Length; i += 2)
            (odd, even) = (odd * square + coefficients[i], even * square + coefficients[i + 1]);
        return odd * x + even;
    }

    public static double Polynomial(double x, ReadOnlySpan<double> coefficients) => Polynomial<PlainReal>(x, coefficients).Value;
}

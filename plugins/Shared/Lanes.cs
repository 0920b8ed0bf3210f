using System.Numerics;
using System.Runtime.CompilerServices;

namespace LgReliability.Plugins;

/// <summary>
/// What the vector kernels share. Vector.Exp and Vector.Log are calls, around which a kernel must spill all its sums, and they
/// run unoptimised for the whole life of a short process; these are inlined. A test holds them to the library's.
/// </summary>
internal static class Lanes
{
    public const MethodImplOptions Kernel = MethodImplOptions.AggressiveOptimization;
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>Far enough out to change no sum, near enough that products stay finite and exp stays on its vector path.</summary>
    public const double ExponentLimit = 300;

    // ln 2 in two parts, the first with so few bits that its multiples are exact.
    private const double Ln2High = 0.693145751953125;
    private const double Ln2Low = 1.4286068203094173e-6;
    private const double Rounder = 6755399441055744;

    public static int Width => Vector<double>.Count;

    [MethodImpl(Inline)]
    public static Vector<double> Of(double value) => new(value);

    [MethodImpl(Inline)]
    public static Vector<double> Limit(Vector<double> exponent) => Vector.ClampNative(exponent, Of(-ExponentLimit), Of(ExponentLimit));

    /// <summary>eˣ, for x within the <see cref="ExponentLimit"/>.</summary>
    [MethodImpl(Inline)]
    public static Vector<double> Exp(Vector<double> x)
    {
        // Adding 1.5 · 2⁵² rounds x/ln 2 to a whole number k, and leaves k in the low bits. Then eˣ = 2ᵏ eʳ, with |r| < 0.35.
        var shifted = Fma(x, Of(1 / (Ln2High + Ln2Low)), Of(Rounder));
        var k = shifted - Of(Rounder);
        Vector<double> r = Fma(k, Of(-Ln2Low), Fma(k, Of(-Ln2High), x)),
            r2 = r * r,
            r4 = r2 * r2;
        var low = Fma(r2, Fma(r, Of(1.0 / 120), Of(1.0 / 24)), Fma(r, Of(1.0 / 6), Of(1.0 / 2)));
        var middle = Fma(r2, Fma(r, Of(1.0 / 362880), Of(1.0 / 40320)), Fma(r, Of(1.0 / 5040), Of(1.0 / 720)));
        var high = Fma(r2, Fma(r, Of(1.0 / 6227020800), Of(1.0 / 479001600)), Fma(r, Of(1.0 / 39916800), Of(1.0 / 3628800)));
        var power = Vector.AsVectorDouble((Vector.AsVectorInt64(shifted) + new Vector<long>(1023)) << 52);
        return (Vector<double>.One + Fma(r2, Fma(r4, Fma(r4, high, middle), low), r)) * power;
    }

    /// <summary>ln x, for a positive normal x; NaN for any other.</summary>
    [MethodImpl(Inline)]
    public static Vector<double> Log(Vector<double> x)
    {
        // x = 2ᵏ m with m between √½ and √2, and ln m = 2 artanh s with s = (m − 1)/(m + 1).
        var exponent = (Vector.AsVectorInt64(x) + new Vector<long>(0x3FF0000000000000 - 0x3FE6A09E667F3BCD)) >>> 52;
        var m = Vector.AsVectorDouble(Vector.AsVectorInt64(x) - ((exponent - new Vector<long>(1023)) << 52));
        var k = Vector.AsVectorDouble(exponent | Vector.AsVectorInt64(Of(Rounder))) - Of(Rounder + 1023);
        Vector<double> s = (m - Vector<double>.One) / (m + Vector<double>.One),
            z = s * s,
            z2 = z * z,
            z4 = z2 * z2;
        var low = Fma(z2, Fma(z, Of(2.0 / 9), Of(2.0 / 7)), Fma(z, Of(2.0 / 5), Of(2.0 / 3)));
        var high = Fma(z4, Of(2.0 / 19), Fma(z2, Fma(z, Of(2.0 / 17), Of(2.0 / 15)), Fma(z, Of(2.0 / 13), Of(2.0 / 11))));
        var log = Fma(k, Of(Ln2High), Fma(s * z, Fma(z4, high, low), Fma(k, Of(Ln2Low), s + s)));
        return Vector.ConditionalSelect(
            Vector.GreaterThanOrEqual(x, Of(2.2250738585072014e-308)) & Vector.LessThanOrEqual(x, Of(double.MaxValue)),
            log,
            Of(double.NaN)
        );
    }

    [MethodImpl(Inline)]
    public static Vector<double> Fma(Vector<double> left, Vector<double> right, Vector<double> addend) =>
        Vector.MultiplyAddEstimate(left, right, addend);

    /// <summary>ln(1 + x), given 1/(1 + x). See <see cref="LogMath.Log1P"/>.</summary>
    [MethodImpl(Inline)]
    public static Vector<double> Log1P(Vector<double> x, Vector<double> reciprocal)
    {
        var sum = Vector<double>.One + x;
        return Log(sum) + (x - (sum - Vector<double>.One)) * reciprocal;
    }
}

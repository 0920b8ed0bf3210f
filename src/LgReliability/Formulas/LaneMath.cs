using System.Runtime.CompilerServices;

namespace LgReliability.Formulas;

/// <summary>
/// Exp and Log on lanes. The library's are calls that run unoptimised for the whole life of a short process; these are inlined.
/// A test holds them to the library's.
/// </summary>
internal static class LaneMath<TLanes>
    where TLanes : struct, ILanes<TLanes>
{
    // ln 2 in two parts, the first with so few bits that its multiples are exact.
    private const double Ln2High = 0.693145751953125;
    private const double Ln2Low = 1.4286068203094173e-6;

    /// <summary>1.5 · 2⁵². Adding it rounds to a whole number, and leaves that in the low bits.</summary>
    public const double Rounder = 6755399441055744;
    private const long RounderBits = 0x4338000000000000;

    /// <summary>eˣ − less, for less = 0 or 1. Below −708 eˣ is taken as 0, and above 709 as ∞.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TLanes Exp(TLanes x, TLanes less) =>
        TLanes.IfLess(x, -708, default(TLanes) - less, TLanes.IfLess(709, x, double.PositiveInfinity, ExpInRange(x, less)));

    /// <summary>The same for an x that is known to lie between those.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TLanes ExpInRange(TLanes x, TLanes less)
    {
        // eˣ = 2ᵏ eʳ, with |r| < 0.35.
        TLanes shifted = Line(x, 1 / (Ln2High + Ln2Low), Rounder),
            k = shifted - TLanes.Of(Rounder),
            r = TLanes.Fma(k, TLanes.Of(-Ln2Low), TLanes.Fma(k, TLanes.Of(-Ln2High), x)),
            r2 = r * r,
            r4 = r2 * r2;
        var low = TLanes.Fma(r2, Line(r, 1.0 / 120, 1.0 / 24), Line(r, 1.0 / 6, 1.0 / 2));
        var middle = TLanes.Fma(r2, Line(r, 1.0 / 362880, 1.0 / 40320), Line(r, 1.0 / 5040, 1.0 / 720));
        var high = TLanes.Fma(r2, Line(r, 1.0 / 6227020800, 1.0 / 479001600), Line(r, 1.0 / 39916800, 1.0 / 3628800));
        var power = TLanes.ShiftUp(TLanes.AddBits(shifted, 1023));
        return TLanes.Fma(TLanes.Fma(r2, TLanes.Fma(r4, TLanes.Fma(r4, high, middle), low), r), power, power - less);
    }

    /// <summary>ln x, for a positive normal x; NaN for any other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TLanes Log(TLanes x)
    {
        // x = 2ᵏ m with m between √½ and √2, and ln m = 2 artanh s with s = (m − 1)/(m + 1).
        TLanes exponent = TLanes.ShiftDown(TLanes.AddBits(x, 0x3FF0000000000000 - 0x3FE6A09E667F3BCD)),
            m = TLanes.SubtractBits(x, TLanes.ShiftUp(TLanes.AddBits(exponent, -1023))),
            k = TLanes.AddBits(exponent, RounderBits) - TLanes.Of(Rounder + 1023),
            s = (m - TLanes.Of(1)) / (m + TLanes.Of(1)),
            z = s * s,
            z2 = z * z,
            z4 = z2 * z2;
        var low = TLanes.Fma(z2, Line(z, 2.0 / 9, 2.0 / 7), Line(z, 2.0 / 5, 2.0 / 3));
        var high = TLanes.Fma(z4, TLanes.Of(2.0 / 19), TLanes.Fma(z2, Line(z, 2.0 / 17, 2.0 / 15), Line(z, 2.0 / 13, 2.0 / 11)));
        var small = TLanes.Fma(s * z, TLanes.Fma(z4, high, low), TLanes.Fma(k, TLanes.Of(Ln2Low), s + s));
        var log = TLanes.IfLess(x, TLanes.Of(double.PositiveInfinity), TLanes.Fma(k, TLanes.Of(Ln2High), small), TLanes.Of(double.NaN));
        return TLanes.IfAtMost(TLanes.Of(2.2250738585072014e-308), x, log, TLanes.Of(double.NaN));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLanes Line(TLanes x, double slope, double intercept) => TLanes.Fma(x, TLanes.Of(slope), TLanes.Of(intercept));
}

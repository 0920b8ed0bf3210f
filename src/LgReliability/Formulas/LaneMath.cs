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
        TLanes power = Reduce(x, out TLanes r);
        return TLanes.Fma(TLanes.Fma(r * r, Tail(r), r), power, power - less);
    }

    /// <summary>
    /// eˣ − 1 − x in that range. Near 0, where it would cancel, the power is 1 and the terms after the tail are exactly 0.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TLanes ExpRemainder(TLanes x)
    {
        TLanes power = Reduce(x, out TLanes r);
        return TLanes.Fma(r * r * power, Tail(r), TLanes.Fma(power, r, power - 1 - x));
    }

    /// <summary>ln x, for a positive normal x; NaN for any other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TLanes Log(TLanes x)
    {
        // x = 2ᵏ m with m between √½ and √2, and ln m = 2 artanh s with s = (m − 1)/(m + 1).
        TLanes exponent = TLanes.ShiftDown(TLanes.AddBits(x, 0x3FF0000000000000 - 0x3FE6A09E667F3BCD)),
            m = TLanes.SubtractBits(x, TLanes.ShiftUp(TLanes.AddBits(exponent, -1023))),
            k = TLanes.AddBits(exponent, RounderBits) - (Rounder + 1023),
            s = (m - 1) / (m + 1),
            z = s * s,
            z2 = z * z,
            z4 = z2 * z2;
        var low = TLanes.Fma(z2, Line(z, 2.0 / 9, 2.0 / 7), Line(z, 2.0 / 5, 2.0 / 3));
        var high = TLanes.Fma(z4, 2.0 / 19, TLanes.Fma(z2, Line(z, 2.0 / 17, 2.0 / 15), Line(z, 2.0 / 13, 2.0 / 11)));
        var small = TLanes.Fma(s * z, TLanes.Fma(z4, high, low), TLanes.Fma(k, Ln2Low, s + s));
        var log = TLanes.IfLess(x, double.PositiveInfinity, TLanes.Fma(k, Ln2High, small), double.NaN);
        return TLanes.IfAtMost(2.2250738585072014e-308, x, log, double.NaN);
    }

    /// <summary>The 2ᵏ of eˣ = 2ᵏ eʳ, with |r| &lt; 0.35.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLanes Reduce(TLanes x, out TLanes r)
    {
        TLanes shifted = Line(x, 1 / (Ln2High + Ln2Low), Rounder),
            k = shifted - Rounder;
        r = TLanes.Fma(k, -Ln2Low, TLanes.Fma(k, -Ln2High, x));
        return TLanes.ShiftUp(TLanes.AddBits(shifted, 1023));
    }

    /// <summary>(eʳ − 1 − r)/r².</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLanes Tail(TLanes r)
    {
        TLanes r2 = r * r,
            r4 = r2 * r2;
        var low = TLanes.Fma(r2, Line(r, 1.0 / 120, 1.0 / 24), Line(r, 1.0 / 6, 1.0 / 2));
        var middle = TLanes.Fma(r2, Line(r, 1.0 / 362880, 1.0 / 40320), Line(r, 1.0 / 5040, 1.0 / 720));
        var high = TLanes.Fma(r2, Line(r, 1.0 / 6227020800, 1.0 / 479001600), Line(r, 1.0 / 39916800, 1.0 / 3628800));
        return TLanes.Fma(r4, TLanes.Fma(r4, high, middle), low);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLanes Line(TLanes x, double slope, double intercept) => TLanes.Fma(x, slope, intercept);
}

namespace LgReliability;

/// <summary>The functions for an <see cref="IFormulaModel"/>. With <c>using static LgReliability.Formula</c> they read as mathematics.</summary>
public static class Formula
{
    /// <summary>A branch. Both sides are computed, and the one not taken does no harm even if it is NaN.</summary>
    public static T Select<T>(Condition<T> condition, T whenTrue, T whenFalse)
        where T : IReal<T> => T.Select(condition.Flag, whenTrue, whenFalse);

    /// <summary>
    /// The value, or the limit where the value is NaN: 0 · ∞ or ∞ − ∞, as in a hazard at the ages 0 and ∞. It costs a fit nothing.
    /// </summary>
    public static T OrLimit<T>(T value, T limit)
        where T : IReal<T> => T.OrLimit(value, limit);

    /// <summary>The lesser number; the first if either is NaN.</summary>
    public static T Min<T>(T a, T b)
        where T : IReal<T> => Select(b < a, b, a);

    /// <summary>The greater number; the first if either is NaN.</summary>
    public static T Max<T>(T a, T b)
        where T : IReal<T> => Select(b > a, b, a);

    /// <summary>|x|.</summary>
    public static T Abs<T>(T x)
        where T : IReal<T> => Select(x < 0, -x, x);

    /// <summary>√x.</summary>
    public static T Sqrt<T>(T x)
        where T : IReal<T> => T.Sqrt(x);

    /// <summary>xᵖ, for x ≥ 0. x⁰ is 1, also at 0 and ∞.</summary>
    public static T Pow<T>(T x, T power)
        where T : IReal<T> => Exp(OrLimit(power * Log(x), Select((x >= 0) & (Abs(power) >= 0), (T)0, double.NaN)));

    /// <summary>eˣ.</summary>
    public static T Exp<T>(T x)
        where T : IReal<T> => T.Exp(x);

    /// <summary>eˣ − 1, accurate near 0.</summary>
    public static T ExpM1<T>(T x)
        where T : IReal<T> => T.ExpM1(x);

    /// <summary>ln x.</summary>
    public static T Log<T>(T x)
        where T : IReal<T> => T.Log(x);

    /// <summary>ln(1 + x), accurate near 0.</summary>
    public static T Log1P<T>(T x)
        where T : IReal<T> => T.Log1P(x);

    /// <summary>ln(1 + x) − x, accurate near 0.</summary>
    public static T Log1PMinusX<T>(T x)
        where T : IReal<T> => T.Log1PMinusX(x);

    /// <summary>
    /// ln(x/scale), given ln scale too. It keeps the digits that a steep power would magnify, and is finite where the scale overflows.
    /// </summary>
    public static T LogRatio<T>(T x, T scale, T logScale)
        where T : IReal<T> => T.LogRatio(x, scale, logScale);

    /// <summary>ln(1 + eˣ).</summary>
    public static T Log1PlusExp<T>(T x)
        where T : IReal<T> => T.Log1PlusExp(x);

    /// <summary>ln(1 − eˣ), for x ≤ 0: the way from ln S to ln F and back.</summary>
    public static T Log1MinusExp<T>(T x)
        where T : IReal<T> => T.Log1MinusExp(x);

    /// <summary>ln(eᵃ + eᵇ).</summary>
    public static T LogSumExp<T>(T a, T b)
        where T : IReal<T> => T.LogSumExp(a, b);

    /// <summary>ln Γ(x), for x &gt; 0.</summary>
    public static T LogGamma<T>(T x)
        where T : IReal<T> => T.LogGamma(x);

    /// <summary>ln(1 − Φ(z)), accurate in both tails. ln Φ(z) is its value at −z.</summary>
    public static T NormalLogSurvival<T>(T z)
        where T : IReal<T> => T.NormalLogSurvival(z);

    /// <summary>ln(φ(z)/(1 − Φ(z))).</summary>
    public static T NormalLogHazard<T>(T z)
        where T : IReal<T> => T.NormalLogHazard(z);

    /// <summary>ln Q(shape, x), the regularised upper incomplete gamma function, from ln x. It is accurate in both tails.</summary>
    public static T GammaLogSurvival<T>(T shape, T logX)
        where T : IReal<T> => T.GammaLogSurvival(shape, logX);

    /// <summary>The logarithm of the hazard of Q(shape, x) in x, from ln x; at x = 0 and ∞, its limit.</summary>
    public static T GammaLogHazard<T>(T shape, T logX)
        where T : IReal<T> => T.GammaLogHazard(shape, logX);
}

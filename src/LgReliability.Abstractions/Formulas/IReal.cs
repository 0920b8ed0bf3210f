namespace LgReliability;

/// <summary>
/// A real number in a formula. It has arithmetic, mixes with doubles, and takes the functions of <see cref="Formula"/>.
/// It may stand for many rows at once, so it cannot be turned into a double, and a comparison gives a <see cref="Condition{T}"/>.
/// </summary>
/// <typeparam name="T">The number type, which the host chooses.</typeparam>
/// <remarks>Only the host can implement this interface. So it can gain members without breaking a plugin.</remarks>
public interface IReal<T>
    where T : IReal<T>
{
    /// <summary>A constant.</summary>
    static abstract implicit operator T(double value);

    /// <summary>The sum.</summary>
    static abstract T operator +(T left, T right);

    /// <summary>The difference.</summary>
    static abstract T operator -(T left, T right);

    /// <summary>The product.</summary>
    static abstract T operator *(T left, T right);

    /// <summary>The quotient.</summary>
    static abstract T operator /(T left, T right);

    /// <summary>The negative.</summary>
    static abstract T operator -(T value);

    /// <summary>Where the left number is less.</summary>
    static abstract Condition<T> operator <(T left, T right);

    /// <summary>Where the left number is greater.</summary>
    static abstract Condition<T> operator >(T left, T right);

    /// <summary>Where the left number is less or equal.</summary>
    static abstract Condition<T> operator <=(T left, T right);

    /// <summary>Where the left number is greater or equal.</summary>
    static abstract Condition<T> operator >=(T left, T right);

    /// <summary>Whether the number is known to be 0 on every row.</summary>
    internal static abstract bool IsZero(T x);

    internal static abstract T Select(T flag, T whenTrue, T whenFalse);

    internal static abstract T OrLimit(T value, T limit);

    internal static abstract T Sqrt(T x);

    internal static abstract T Exp(T x);

    internal static abstract T ExpM1(T x);

    internal static abstract T Log(T x);

    internal static abstract T Log1P(T x);

    internal static abstract T Log1PMinusX(T x);

    internal static abstract T LogRatio(T x, T scale, T logScale);

    internal static abstract T Log1PlusExp(T x);

    internal static abstract T Log1MinusExp(T x);

    internal static abstract T LogSumExp(T a, T b);

    internal static abstract T LogGamma(T x);

    internal static abstract T NormalLogSurvival(T z);

    internal static abstract T NormalLogHazard(T z);

    internal static abstract T GammaLogSurvival(T shape, T logX);

    internal static abstract T GammaLogHazard(T shape, T logX);
}

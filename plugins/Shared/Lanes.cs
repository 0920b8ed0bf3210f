using System.Numerics;
using System.Runtime.CompilerServices;

namespace LgReliability.Plugins;

/// <summary>What the vector kernels share.</summary>
internal static class Lanes
{
    public const MethodImplOptions Kernel = MethodImplOptions.AggressiveOptimization;
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>Far enough out to change no sum, near enough that products stay finite and exp stays on its vector path.</summary>
    public const double ExponentLimit = 300;

    public static int Width => Vector<double>.Count;

    [MethodImpl(Inline)]
    public static Vector<double> Of(double value) => new(value);

    [MethodImpl(Inline)]
    public static Vector<double> Limit(Vector<double> exponent) => Vector.ClampNative(exponent, Of(-ExponentLimit), Of(ExponentLimit));

    /// <summary>ln(1 + x), given 1/(1 + x). See <see cref="LogMath.Log1P"/>.</summary>
    [MethodImpl(Inline)]
    public static Vector<double> Log1P(Vector<double> x, Vector<double> reciprocal)
    {
        var sum = Vector<double>.One + x;
        return Vector.Log(sum) + (x - (sum - Vector<double>.One)) * reciprocal;
    }
}

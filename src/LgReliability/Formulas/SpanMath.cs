using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace LgReliability.Formulas;

/// <summary>The functions of <see cref="LaneMath{TLanes}"/> on every number of a span, in place.</summary>
internal static class SpanMath
{
    /// <summary>eˣ − less, for less = 0 or 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Exp(Span<double> numbers, double less = 0)
    {
        foreach (ref var lanes in MemoryMarshal.Cast<double, PortableLanes>(numbers))
            lanes = LaneMath<PortableLanes>.Exp(lanes, less);
        foreach (ref double number in Rest(numbers))
            number = less == 0 ? Math.Exp(number) : LogMath.ExpM1(number);
    }

    /// <summary>ln x, for a positive normal x; not finite for any other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Log(Span<double> numbers)
    {
        foreach (ref var lanes in MemoryMarshal.Cast<double, PortableLanes>(numbers))
            lanes = LaneMath<PortableLanes>.Log(lanes);
        foreach (ref double number in Rest(numbers))
            number = Math.Log(number);
    }

    private static Span<double> Rest(Span<double> numbers) => numbers[^(numbers.Length % PortableLanes.Count)..];
}

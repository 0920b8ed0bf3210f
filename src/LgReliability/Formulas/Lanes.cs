using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace LgReliability.Formulas;

/// <summary>A vector of doubles. .NET's vector types share no public interface, and <see cref="Vector{T}"/> stops at 256 bits.</summary>
internal interface ILanes<TLanes>
    where TLanes : struct, ILanes<TLanes>
{
    static abstract int Count { get; }

    static abstract implicit operator TLanes(double value);

    static abstract TLanes operator +(TLanes a, TLanes b);

    static abstract TLanes operator -(TLanes a, TLanes b);

    static abstract TLanes operator *(TLanes a, TLanes b);

    static abstract TLanes operator /(TLanes a, TLanes b);

    static abstract TLanes operator -(TLanes a);

    /// <summary>ab + c, rounded once where the processor can.</summary>
    static abstract TLanes Fma(TLanes a, TLanes b, TLanes c);

    static abstract TLanes Sqrt(TLanes a);

    static abstract TLanes Abs(TLanes a);

    /// <summary>The lesser; where one is NaN, either.</summary>
    static abstract TLanes Min(TLanes a, TLanes b);

    static abstract TLanes Max(TLanes a, TLanes b);

    static abstract TLanes IfLess(TLanes a, TLanes b, TLanes then, TLanes otherwise);

    static abstract TLanes IfAtMost(TLanes a, TLanes b, TLanes then, TLanes otherwise);

    static abstract bool AnyLess(TLanes a, TLanes b);

    static abstract double Sum(TLanes a);

    /// <summary>Integer arithmetic on the bits of each lane.</summary>
    static abstract TLanes AddBits(TLanes a, long b);

    static abstract TLanes SubtractBits(TLanes a, TLanes b);

    /// <summary>Moves the low bits to the place of the exponent.</summary>
    static abstract TLanes ShiftUp(TLanes a);

    static abstract TLanes ShiftDown(TLanes a);
}

/// <summary>512 bits.</summary>
internal readonly struct Lanes512(Vector512<double> lanes) : ILanes<Lanes512>
{
    private readonly Vector512<double> _lanes = lanes;

    public static int Count => Vector512<double>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator Lanes512(double value) => new(Vector512.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 operator +(Lanes512 a, Lanes512 b) => new(a._lanes + b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 operator -(Lanes512 a, Lanes512 b) => new(a._lanes - b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 operator *(Lanes512 a, Lanes512 b) => new(a._lanes * b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 operator /(Lanes512 a, Lanes512 b) => new(a._lanes / b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 operator -(Lanes512 a) => new(-a._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 Fma(Lanes512 a, Lanes512 b, Lanes512 c) => new(Vector512.MultiplyAddEstimate(a._lanes, b._lanes, c._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 Sqrt(Lanes512 a) => new(Vector512.Sqrt(a._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 Abs(Lanes512 a) => new(Vector512.Abs(a._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 Min(Lanes512 a, Lanes512 b) => new(Vector512.MinNative(a._lanes, b._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 Max(Lanes512 a, Lanes512 b) => new(Vector512.MaxNative(a._lanes, b._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 IfLess(Lanes512 a, Lanes512 b, Lanes512 then, Lanes512 otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.LessThan(a._lanes, b._lanes), then._lanes, otherwise._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 IfAtMost(Lanes512 a, Lanes512 b, Lanes512 then, Lanes512 otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.LessThanOrEqual(a._lanes, b._lanes), then._lanes, otherwise._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AnyLess(Lanes512 a, Lanes512 b) => Vector512.LessThanAny(a._lanes, b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(Lanes512 a) => Vector512.Sum(a._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 AddBits(Lanes512 a, long b) => new(Vector512.AsDouble(Vector512.AsInt64(a._lanes) + Vector512.Create(b)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 SubtractBits(Lanes512 a, Lanes512 b) =>
        new(Vector512.AsDouble(Vector512.AsInt64(a._lanes) - Vector512.AsInt64(b._lanes)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 ShiftUp(Lanes512 a) => new(Vector512.AsDouble(Vector512.AsInt64(a._lanes) << 52));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 ShiftDown(Lanes512 a) => new(Vector512.AsDouble(Vector512.AsInt64(a._lanes) >>> 52));
}

/// <summary>128 or 256 bits, as the processor has them.</summary>
internal readonly struct PortableLanes(Vector<double> lanes) : ILanes<PortableLanes>
{
    private readonly Vector<double> _lanes = lanes;

    public static int Count => Vector<double>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator PortableLanes(double value) => new(Vector.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes operator +(PortableLanes a, PortableLanes b) => new(a._lanes + b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes operator -(PortableLanes a, PortableLanes b) => new(a._lanes - b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes operator *(PortableLanes a, PortableLanes b) => new(a._lanes * b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes operator /(PortableLanes a, PortableLanes b) => new(a._lanes / b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes operator -(PortableLanes a) => new(-a._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes Fma(PortableLanes a, PortableLanes b, PortableLanes c) =>
        new(Vector.MultiplyAddEstimate(a._lanes, b._lanes, c._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes Sqrt(PortableLanes a) => new(Vector.SquareRoot(a._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes Abs(PortableLanes a) => new(Vector.Abs(a._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes Min(PortableLanes a, PortableLanes b) => new(Vector.MinNative(a._lanes, b._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes Max(PortableLanes a, PortableLanes b) => new(Vector.MaxNative(a._lanes, b._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes IfLess(PortableLanes a, PortableLanes b, PortableLanes then, PortableLanes otherwise) =>
        new(Vector.ConditionalSelect(Vector.LessThan<double>(a._lanes, b._lanes), then._lanes, otherwise._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes IfAtMost(PortableLanes a, PortableLanes b, PortableLanes then, PortableLanes otherwise) =>
        new(Vector.ConditionalSelect(Vector.LessThanOrEqual<double>(a._lanes, b._lanes), then._lanes, otherwise._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AnyLess(PortableLanes a, PortableLanes b) => Vector.LessThanAny(a._lanes, b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(PortableLanes a) => Vector.Sum(a._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes AddBits(PortableLanes a, long b) =>
        new(Vector.AsVectorDouble(Vector.AsVectorInt64(a._lanes) + Vector.Create(b)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes SubtractBits(PortableLanes a, PortableLanes b) =>
        new(Vector.AsVectorDouble(Vector.AsVectorInt64(a._lanes) - Vector.AsVectorInt64(b._lanes)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes ShiftUp(PortableLanes a) => new(Vector.AsVectorDouble(Vector.AsVectorInt64(a._lanes) << 52));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes ShiftDown(PortableLanes a) => new(Vector.AsVectorDouble(Vector.AsVectorInt64(a._lanes) >>> 52));
}

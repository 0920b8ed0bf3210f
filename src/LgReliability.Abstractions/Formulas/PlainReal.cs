using System.Runtime.InteropServices;

namespace LgReliability;

/// <summary>A double as a number of formulas. The JIT compiles a formula over it to what one would write for doubles.</summary>
internal readonly struct PlainReal(double value) : IReal<PlainReal>
{
    public double Value { get; } = value;

    public static ParameterValues<PlainReal> Of(ParameterValues values) =>
        new(MemoryMarshal.Cast<double, PlainReal>(values.Values), MemoryMarshal.Cast<double, PlainReal>(values.Coordinates));

    public static implicit operator PlainReal(double value) => new(value);

    public static PlainReal operator +(PlainReal left, PlainReal right) => left.Value + right.Value;

    public static PlainReal operator -(PlainReal left, PlainReal right) => left.Value - right.Value;

    public static PlainReal operator *(PlainReal left, PlainReal right) => left.Value * right.Value;

    public static PlainReal operator /(PlainReal left, PlainReal right) => left.Value / right.Value;

    public static PlainReal operator -(PlainReal value) => -value.Value;

    public static Condition<PlainReal> operator <(PlainReal left, PlainReal right) => new(left.Value < right.Value ? 1 : 0);

    public static Condition<PlainReal> operator >(PlainReal left, PlainReal right) => right < left;

    public static Condition<PlainReal> operator <=(PlainReal left, PlainReal right) => new(left.Value <= right.Value ? 1 : 0);

    public static Condition<PlainReal> operator >=(PlainReal left, PlainReal right) => right <= left;

    public static bool IsZero(PlainReal x) => x.Value == 0;

    public static PlainReal Select(PlainReal flag, PlainReal whenTrue, PlainReal whenFalse) => flag.Value != 0 ? whenTrue : whenFalse;

    public static PlainReal OrLimit(PlainReal value, PlainReal limit) => double.IsNaN(value.Value) ? limit : value;

    public static PlainReal Sqrt(PlainReal x) => Math.Sqrt(x.Value);

    public static PlainReal Exp(PlainReal x) => Math.Exp(x.Value);

    public static PlainReal ExpM1(PlainReal x) => LogMath.ExpM1(x.Value);

    public static PlainReal Log(PlainReal x) => Math.Log(x.Value);

    public static PlainReal Log1P(PlainReal x) => LogMath.Log1P(x.Value);

    public static PlainReal Log1PMinusX(PlainReal x) =>
        Math.Abs(x.Value) < Series.Reach ? Series.Log1PMinusX(x)
        : double.IsPositiveInfinity(x.Value) ? -x
        : Log1P(x) - x;

    public static PlainReal LogRatio(PlainReal x, PlainReal scale, PlainReal logScale) =>
        double.IsNormal(x.Value / scale.Value) ? Log(x / scale) : Log(x) - logScale;

    public static PlainReal Log1PlusExp(PlainReal x) => LogMath.Log1PlusExp(x.Value);

    public static PlainReal Log1MinusExp(PlainReal x) => LogMath.Log1MinusExp(x.Value);

    public static PlainReal LogSumExp(PlainReal a, PlainReal b) => LogMath.LogSumExp(a.Value, b.Value);

    public static PlainReal LogGamma(PlainReal x) => GammaFunction.Log(x.Value);

    public static PlainReal NormalLogSurvival(PlainReal z) => StandardNormal.LogSurvival(z.Value);

    public static PlainReal NormalLogHazard(PlainReal z) => StandardNormal.LogHazard(z.Value);

    public static PlainReal GammaLogSurvival(PlainReal shape, PlainReal logX) => IncompleteGamma.LogSurvival(shape.Value, logX.Value);

    public static PlainReal GammaLogHazard(PlainReal shape, PlainReal logX) => IncompleteGamma.LogHazard(shape.Value, logX.Value);
}

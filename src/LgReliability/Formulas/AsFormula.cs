using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace LgReliability.Formulas;

/// <summary>
/// Lets a model that is built from others be written once, as formulas over its parts, whichever contract those were written to.
/// A part without formulas is called with plain numbers, and the whole then gets numerical derivatives.
/// </summary>
internal static class AsFormula
{
    public static T LogSurvival<T>(IDistributionModel part, T time, ParameterValues<T> values)
        where T : IReal<T> => part is IFormulaModel formulas ? formulas.LogSurvival(time, values) : Call(part, isHazard: false, time, values);

    public static T LogHazard<T>(IDistributionModel part, T time, ParameterValues<T> values)
        where T : IReal<T> => part is IFormulaModel formulas ? formulas.LogHazard(time, values) : Call(part, isHazard: true, time, values);

    /// <summary>The values in a formula that runs on <see cref="PlainReal"/>.</summary>
    public static ParameterValues Plain<T>(ParameterValues<T> values)
        where T : IReal<T> => new([.. Doubles(values.Values), .. Doubles(values.Coordinates)]);

    private static T Call<T>(IDistributionModel part, bool isHazard, T time, ParameterValues<T> values)
        where T : IReal<T>
    {
        if (time is not PlainReal { Value: var age })
            return (T)(object)Term.Input(0, Dependence.Opaque);
        var plain = Plain(values);
        return isHazard ? part.LogHazard(age, plain) : part.LogSurvival(age, plain);
    }

    private static ReadOnlySpan<double> Doubles<T>(ReadOnlySpan<T> plain) =>
        MemoryMarshal.CreateReadOnlySpan(ref Unsafe.As<T, double>(ref MemoryMarshal.GetReference(plain)), plain.Length);
}

namespace LgReliability;

/// <summary>
/// A model that states ln S and ln h once, over any number type. The host evaluates them with plain numbers, and gets from
/// the same two formulas an exact gradient and Hessian on SIMD lanes, for every kind of row. <see cref="Formula"/> has the functions.
/// </summary>
/// <remarks>
/// A formula must depend on nothing but its arguments, and keep none of them: the host may run it once, and then reuse what it computed
/// for any age and any values.
/// </remarks>
public interface IFormulaModel : IDistributionModel
{
    /// <inheritdoc cref="IDistributionModel.LogSurvival"/>
    T LogSurvival<T>(T time, ParameterValues<T> values)
        where T : IReal<T>;

    /// <inheritdoc cref="IDistributionModel.LogHazard"/>
    T LogHazard<T>(T time, ParameterValues<T> values)
        where T : IReal<T>;

    /// <inheritdoc/>
    double IDistributionModel.LogSurvival(double time, ParameterValues values) => LogSurvival(time, PlainReal.Of(values)).Value;

    /// <inheritdoc/>
    double IDistributionModel.LogHazard(double time, ParameterValues values) => LogHazard(time, PlainReal.Of(values)).Value;
}

using LgReliability.Formulas;

namespace LgReliability.Derivation;

/// <summary>A model inside a derived one, with the place of its parameters there.</summary>
internal readonly record struct Part(IDistributionModel Model, Range Range)
{
    /// <summary>A plugin is owed ages between 0 and ∞, and a part's own clock can read either.</summary>
    public T LogSurvival<T>(T time, ParameterValues<T> values)
        where T : IReal<T> =>
        time is PlainReal { Value: (0 or double.PositiveInfinity) and var end }
            ? Life(AsFormula.Plain(values)).LogSurvival(end)
            : AsFormula.LogSurvival(Model, time, values[Range]);

    public T LogHazard<T>(T time, ParameterValues<T> values)
        where T : IReal<T> => AsFormula.LogHazard(Model, time, values[Range]);

    public LifetimeDistribution Life(ParameterValues values) =>
        new(Model, new ParameterValues([.. values.Values[Range], .. values.Coordinates[Range]]));
}

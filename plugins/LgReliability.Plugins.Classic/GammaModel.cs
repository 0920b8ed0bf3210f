using System.Composition;
using LgReliability.Extensibility;
using static LgReliability.Formula;

namespace LgReliability.Plugins.Classic;

/// <summary>Gamma: S(t) = Q(shape, rate · t), with shape &gt; 0 and rate &gt; 0.</summary>
[Export(typeof(IDistributionModel))]
internal sealed class GammaModel : IFormulaModel, IHasSubmodels, IClosedForms
{
    public string Name => "gamma";

    public string Title => "Gamma";

    public IReadOnlyList<Parameter> Parameters { get; } = [Parameter.Positive("shape"), Parameter.Positive("rate")];

    public IReadOnlyList<Submodel> Submodels { get; } = [new("exponential")];

    public T LogSurvival<T>(T time, ParameterValues<T> values)
        where T : IReal<T> => GammaLogSurvival(values[0], values.Coordinates[1] + Log(time));

    public T LogHazard<T>(T time, ParameterValues<T> values)
        where T : IReal<T> => values.Coordinates[1] + GammaLogHazard(values[0], values.Coordinates[1] + Log(time));

    public IEnumerable<double[]> StartingValues(LifetimeSample sample) =>
        [
            [1, 1 / sample.MeanLife],
        ];

    public double? Evaluate(Quantity quantity, ReadOnlySpan<double> arguments, ParameterValues values) =>
        (quantity, values[0], values[1]) switch
        {
            (Quantity.Moment, var shape, var rate) when arguments is [1] => shape / rate,
            (Quantity.CentralMoment, var shape, var rate) when arguments is [2] => shape / rate / rate,
            (Quantity.Mode, var shape, var rate) => Math.Max(shape - 1, 0) / rate,
            (Quantity.MomentGeneratingFunction, var shape, var rate) => arguments[0] < rate
                ? Math.Exp(-shape * LogMath.Log1P(-arguments[0] / rate))
                : double.PositiveInfinity,
            _ => null,
        };
}

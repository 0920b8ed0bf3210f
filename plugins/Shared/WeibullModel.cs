using LgReliability.Extensibility;
using MathNet.Numerics;
using static LgReliability.Formula;

namespace LgReliability.Plugins;

/// <summary>Weibull: S(t) = exp(−(t/scale)^shape), with shape &gt; 0 and scale &gt; 0. It is also the edge α = 0 of the extended Lindley.</summary>
internal sealed partial class WeibullModel : IFormulaModel, ITunedLikelihood, ISummitSearch, IClosedForms
{
    public string Name => "weibull";

    public string Title => "Weibull";

    public IReadOnlyList<Parameter> Parameters { get; } = [Parameter.Positive("shape"), Parameter.Positive("scale")];

    public T LogSurvival<T>(T time, ParameterValues<T> values)
        where T : IReal<T> => -Exp(values[0] * LogRatio(time, values[1], values.Coordinates[1]));

    public T LogHazard<T>(T time, ParameterValues<T> values)
        where T : IReal<T> =>
        values.Coordinates[0] - values.Coordinates[1] + OrLimit((values[0] - 1) * LogRatio(time, values[1], values.Coordinates[1]), 0);

    public IEnumerable<double[]> StartingValues(LifetimeSample sample) =>
        [
            [1, sample.MeanLife],
        ];

    public ILogLikelihood? CreateLikelihood(LifetimeSample sample) => WeibullLikelihood.For(sample);

    public IReadOnlyList<double[]>? FindSummits(LifetimeSample sample, ILogLikelihood likelihood) =>
        WeibullLikelihood.FindSummits(sample, likelihood);

    public (double Survival, double Hazard)? SurvivalAndHazard(double time, ParameterValues values)
    {
        double cumulativeHazard = Math.Pow(time / values[1], values[0]);
        return double.IsNormal(cumulativeHazard) && double.IsNormal(time / values[1])
            ? (Math.Exp(-cumulativeHazard), values[0] * cumulativeHazard / time)
            : null;
    }

    public double? InverseCumulativeHazard(double cumulativeHazard, ParameterValues values) =>
        Math.Exp(values.Coordinates[1] + Math.Log(cumulativeHazard) / values[0]);

    public double? Evaluate(Quantity quantity, ReadOnlySpan<double> arguments, ParameterValues values) =>
        (quantity, values[0]) switch
        {
            (Quantity.Moment, var shape) => Math.Exp(
                arguments[0] * values.Coordinates[1] + SpecialFunctions.GammaLn(1 + arguments[0] / shape)
            ),
            (Quantity.Mode, var shape) => shape > 1 ? InverseCumulativeHazard(1 - 1 / shape, values) : 0,
            (Quantity.Gini, var shape) => -LogMath.ExpM1(-Constants.Ln2 / shape),
            _ => null,
        };
}

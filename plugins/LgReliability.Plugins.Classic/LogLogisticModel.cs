using System.Composition;
using LgReliability.Extensibility;
using static LgReliability.Formula;

namespace LgReliability.Plugins.Classic;

/// <summary>Log-logistic: S(t) = 1 / (1 + (t/scale)^shape), with shape &gt; 0 and scale &gt; 0.</summary>
[Export(typeof(IDistributionModel))]
internal sealed class LogLogisticModel : IFormulaModel, IClosedForms
{
    public string Name => "loglogistic";

    public string Title => "Log-logistic";

    public IReadOnlyList<Parameter> Parameters { get; } = [Parameter.Positive("shape"), Parameter.Positive("scale")];

    public T LogSurvival<T>(T time, ParameterValues<T> values)
        where T : IReal<T> => -Log1PlusExp(values[0] * LogRatio(time, values[1], values.Coordinates[1]));

    public T LogHazard<T>(T time, ParameterValues<T> values)
        where T : IReal<T>
    {
        T shape = values[0],
            logRatio = LogRatio(time, values[1], values.Coordinates[1]);
        T logPower = OrLimit((shape - 1) * logRatio, 0);
        return values.Coordinates[0] - values.Coordinates[1] + OrLimit(logPower - Log1PlusExp(shape * logRatio), double.NegativeInfinity);
    }

    public IEnumerable<double[]> StartingValues(LifetimeSample sample) =>
        [
            [1.5, 0.7 * sample.MeanLife],
        ];

    public double? InverseCumulativeHazard(double cumulativeHazard, ParameterValues values) =>
        Math.Exp(values.Coordinates[1] + (cumulativeHazard + LogMath.Log1MinusExp(-cumulativeHazard)) / values[0]);

    public double? Evaluate(Quantity quantity, ReadOnlySpan<double> arguments, ParameterValues values) =>
        (quantity, values[0]) switch
        {
            (Quantity.Moment, var shape) when arguments[0] >= shape => double.PositiveInfinity,
            (Quantity.Moment, var shape) => Math.Exp(arguments[0] * values.Coordinates[1])
                * Math.PI
                * (arguments[0] / shape)
                / double.SinPi(arguments[0] / shape),
            (Quantity.Mode, var shape) => shape > 1 ? values[1] * Math.Pow((shape - 1) / (shape + 1), 1 / shape) : 0,
            (Quantity.Gini, > 1) => 1 / values[0],
            _ => null,
        };
}

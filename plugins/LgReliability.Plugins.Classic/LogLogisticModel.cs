using System.Composition;
using LgReliability.Extensibility;

namespace LgReliability.Plugins.Classic;

/// <summary>Log-logistic: S(t) = 1 / (1 + (t/scale)^shape), with shape &gt; 0 and scale &gt; 0.</summary>
[Export(typeof(IDistributionModel))]
internal sealed class LogLogisticModel : IDistributionModel, ITunedLikelihood, IClosedForms
{
    public string Name => "loglogistic";

    public string Title => "Log-logistic";

    public IReadOnlyList<Parameter> Parameters { get; } = [Parameter.Positive("shape"), Parameter.Positive("scale")];

    public double LogSurvival(double time, ParameterValues values) => -LogMath.Log1PlusExp(values[0] * LogRatio(time, values));

    public double LogHazard(double time, ParameterValues values)
    {
        double logRatio = LogRatio(time, values),
            shape = values[0];
        double power = logRatio > 0 ? -logRatio : PowerLaw.Log(logRatio, shape - 1);
        return values.Coordinates[0] - values.Coordinates[1] + power - LogMath.Log1PlusExp(-shape * Math.Abs(logRatio));
    }

    public IEnumerable<double[]> StartingValues(LifetimeSample sample) =>
        [
            [1.5, 0.7 * sample.MeanLife],
        ];

    public ILogLikelihood? CreateLikelihood(LifetimeSample sample) => sample.Intervals.IsEmpty ? new LogLogisticLikelihood(sample) : null;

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

    private static double LogRatio(double time, ParameterValues values) => PowerLaw.LogRatio(time, values[1], values.Coordinates[1]);
}

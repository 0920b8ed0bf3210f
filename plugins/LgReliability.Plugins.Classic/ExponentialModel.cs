using System.Composition;
using LgReliability.Extensibility;
using MathNet.Numerics;

namespace LgReliability.Plugins.Classic;

/// <summary>Exponential: S(t) = exp(−rate · t), with rate &gt; 0.</summary>
[Export(typeof(IDistributionModel))]
internal sealed class ExponentialModel : IFormulaModel, IClosedForms
{
    public string Name => "exponential";

    public string Title => "Exponential";

    public IReadOnlyList<Parameter> Parameters { get; } = [Parameter.Positive("rate")];

    public T LogSurvival<T>(T time, ParameterValues<T> values)
        where T : IReal<T> => -values[0] * time;

    public T LogHazard<T>(T time, ParameterValues<T> values)
        where T : IReal<T> => values.Coordinates[0];

    public IEnumerable<double[]> StartingValues(LifetimeSample sample) =>
        [
            [1 / sample.MeanLife],
        ];

    public (double Survival, double Hazard)? SurvivalAndHazard(double time, ParameterValues values) =>
        (Math.Exp(-values[0] * time), values[0]);

    public double? InverseCumulativeHazard(double cumulativeHazard, ParameterValues values) => cumulativeHazard / values[0];

    public double? Evaluate(Quantity quantity, ReadOnlySpan<double> arguments, ParameterValues values) =>
        quantity switch
        {
            Quantity.Moment or Quantity.ResidualMoment => Math.Exp(
                SpecialFunctions.GammaLn(1 + arguments[^1]) - arguments[^1] * values.Coordinates[0]
            ),
            Quantity.MomentGeneratingFunction => arguments[0] < values[0]
                ? values[0] / (values[0] - arguments[0])
                : double.PositiveInfinity,
            _ => null,
        };
}

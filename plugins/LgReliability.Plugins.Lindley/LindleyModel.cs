using System.Composition;
using LgReliability.Extensibility;

namespace LgReliability.Plugins.Lindley;

/// <summary>Lindley: S(t) = (1 + θt/(1 + θ)) e^(−θt), with θ &gt; 0.</summary>
[Export(typeof(IDistributionModel))]
internal sealed class LindleyModel : IFormulaModel, ITunedLikelihood, IClosedForms
{
    public string Name => "lindley";

    public string Title => "Lindley";

    public IReadOnlyList<Parameter> Parameters { get; } = [Parameter.Positive("theta")];

    public T LogSurvival<T>(T time, ParameterValues<T> values)
        where T : IReal<T> => -LindleyFunctions.CumulativeHazard(time, values[0]);

    public T LogHazard<T>(T time, ParameterValues<T> values)
        where T : IReal<T> => LindleyFunctions.LogHazard(time, values.Coordinates[0]);

    public IEnumerable<double[]> StartingValues(LifetimeSample sample) =>
        [
            [LindleyFunctions.ThetaForMean(sample.MeanLife)],
        ];

    public ILogLikelihood? CreateLikelihood(LifetimeSample sample) =>
        LgLikelihood.For(sample) is { } full ? new LindleyLikelihood(full) : null;

    public double? InverseCumulativeHazard(double cumulativeHazard, ParameterValues values) =>
        LindleyFunctions.AgeAt(cumulativeHazard, values[0]);

    public double? Evaluate(Quantity quantity, ReadOnlySpan<double> arguments, ParameterValues values) =>
        (quantity, values[0]) switch
        {
            (Quantity.Mode, var theta) => Math.Max(1 - theta, 0) / theta,
            (Quantity.MomentGeneratingFunction, var theta) when arguments[0] >= theta => double.PositiveInfinity,
            (Quantity.MomentGeneratingFunction, var theta) => Math.Pow(theta / (theta - arguments[0]), 2)
                * (1 + theta - arguments[0])
                / (1 + theta),
            _ => null,
        };
}

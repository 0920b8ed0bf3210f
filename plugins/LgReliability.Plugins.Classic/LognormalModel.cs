using System.Composition;
using LgReliability.Extensibility;
using MathNet.Numerics;
using static LgReliability.Formula;

namespace LgReliability.Plugins.Classic;

/// <summary>Lognormal: S(t) = 1 − Φ((ln t − mu)/sigma), with sigma &gt; 0.</summary>
[Export(typeof(IDistributionModel))]
internal sealed class LognormalModel : IFormulaModel, IClosedForms
{
    public string Name => "lognormal";

    public string Title => "Lognormal";

    public IReadOnlyList<Parameter> Parameters { get; } = [Parameter.Real("mu"), Parameter.Positive("sigma")];

    public T LogSurvival<T>(T time, ParameterValues<T> values)
        where T : IReal<T> => NormalLogSurvival((Log(time) - values[0]) / values[1]);

    public T LogHazard<T>(T time, ParameterValues<T> values)
        where T : IReal<T>
    {
        var (mu, sigma) = values;
        T logTime = Log(time);
        return OrLimit(NormalLogHazard((logTime - mu) / sigma) - values.Coordinates[1] - logTime, double.NegativeInfinity);
    }

    public IEnumerable<double[]> StartingValues(LifetimeSample sample) =>
        [
            [Math.Log(sample.MeanLife) - 0.4, 1.2],
        ];

    public double? Evaluate(Quantity quantity, ReadOnlySpan<double> arguments, ParameterValues values) =>
        (quantity, values[0], values[1]) switch
        {
            (Quantity.Moment, var mu, var sigma) => Math.Exp(arguments[0] * (mu + arguments[0] * sigma * sigma / 2)),
            (Quantity.Mode, var mu, var sigma) => Math.Exp(mu - sigma * sigma),
            (Quantity.Gini, _, var sigma) => SpecialFunctions.Erf(sigma / 2),
            _ => null,
        };
}

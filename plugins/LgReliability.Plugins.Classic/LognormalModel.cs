using System.Composition;
using LgReliability.Extensibility;
using MathNet.Numerics;

namespace LgReliability.Plugins.Classic;

/// <summary>Lognormal: S(t) = 1 − Φ((ln t − mu)/sigma), with sigma &gt; 0.</summary>
[Export(typeof(IDistributionModel))]
internal sealed class LognormalModel : IDistributionModel, ITunedLikelihood, IClosedForms
{
    public string Name => "lognormal";

    public string Title => "Lognormal";

    public IReadOnlyList<Parameter> Parameters { get; } = [Parameter.Real("mu"), Parameter.Positive("sigma")];

    public double LogSurvival(double time, ParameterValues values) => StandardNormal.LogSurvival((Math.Log(time) - values[0]) / values[1]);

    public double LogHazard(double time, ParameterValues values)
    {
        double logTime = Math.Log(time);
        return double.IsInfinity(logTime)
            ? double.NegativeInfinity
            : StandardNormal.LogHazard((logTime - values[0]) / values[1]) - values.Coordinates[1] - logTime;
    }

    public IEnumerable<double[]> StartingValues(LifetimeSample sample) =>
        [
            [Math.Log(sample.MeanLife) - 0.4, 1.2],
        ];

    public ILogLikelihood? CreateLikelihood(LifetimeSample sample) => sample.Intervals.IsEmpty ? new LognormalLikelihood(sample) : null;

    public double? Evaluate(Quantity quantity, ReadOnlySpan<double> arguments, ParameterValues values) =>
        (quantity, values[0], values[1]) switch
        {
            (Quantity.Moment, var mu, var sigma) => Math.Exp(arguments[0] * (mu + arguments[0] * sigma * sigma / 2)),
            (Quantity.Mode, var mu, var sigma) => Math.Exp(mu - sigma * sigma),
            (Quantity.Gini, _, var sigma) => SpecialFunctions.Erf(sigma / 2),
            _ => null,
        };
}

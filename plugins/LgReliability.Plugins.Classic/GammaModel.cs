using System.Composition;
using LgReliability.Extensibility;

namespace LgReliability.Plugins.Classic;

/// <summary>Gamma: S(t) = Q(shape, rate · t), with shape &gt; 0 and rate &gt; 0.</summary>
[Export(typeof(IDistributionModel))]
internal sealed class GammaModel : IDistributionModel, ITunedLikelihood, IHasSubmodels, IClosedForms
{
    public string Name => "gamma";

    public string Title => "Gamma";

    public IReadOnlyList<Parameter> Parameters { get; } = [Parameter.Positive("shape"), Parameter.Positive("rate")];

    public IReadOnlyList<Submodel> Submodels { get; } = [new("exponential")];

    public double LogSurvival(double time, ParameterValues values) =>
        double.IsPositiveInfinity(values[1] * time) ? double.NegativeInfinity : Tail(time, values).LogUpper;

    public double LogHazard(double time, ParameterValues values)
    {
        if (time == 0)
            return values.Coordinates[1] + PowerLaw.Log(double.NegativeInfinity, values[0] - 1);
        return double.IsPositiveInfinity(values[1] * time)
            ? values.Coordinates[1]
            : values.Coordinates[0] - Math.Log(time) + Tail(time, values).LogRatio;
    }

    public IEnumerable<double[]> StartingValues(LifetimeSample sample) =>
        [
            [1, 1 / sample.MeanLife],
        ];

    public ILogLikelihood? CreateLikelihood(LifetimeSample sample) => sample.Intervals.IsEmpty ? new GammaLikelihood(sample) : null;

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

    private static (double LogUpper, double LogRatio) Tail(double time, ParameterValues values) =>
        new IncompleteGamma(values[0]).Evaluate(values[1] * time, values.Coordinates[1] + Math.Log(time));
}

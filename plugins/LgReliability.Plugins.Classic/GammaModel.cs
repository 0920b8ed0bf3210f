using System.Composition;
using LgReliability.Extensibility;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using static LgReliability.Formula;

namespace LgReliability.Plugins.Classic;

/// <summary>Gamma: S(t) = Q(shape, rate · t), with shape &gt; 0 and rate &gt; 0.</summary>
[Export(typeof(IDistributionModel))]
internal sealed class GammaModel : IFormulaModel, ISummitSearch, IHasSubmodels, IClosedForms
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

    /// <summary>
    /// The gamma law that resembles the Weibull fit, which costs less than one evaluation and saves one or two.
    /// Their shapes are equal in the lower tail, and move apart as more of the law is seen.
    /// </summary>
    public IReadOnlyList<double[]>? FindSummits(LifetimeSample sample, ILogLikelihood likelihood)
    {
        if (sample is not { Intervals.IsEmpty: true, Entries.Length: 0 })
            return null;

        // The likeness is poor for extreme shapes.
        var weibull = WeibullLikelihood.Fit(sample);
        if (weibull.LogShape is not (> -1.5 and < 2.5))
            return null;
        double failed = (double)sample.FailureCount / sample.UnitCount,
            logShape = weibull.LogShape * (1 + 0.7 * Math.Sqrt(failed)),
            share = 0.8 * failed,
            logAge = weibull.LogScale + Math.Log(-LogMath.Log1P(-share)) / Math.Exp(weibull.LogShape);
        return (double[][])[[logShape, RoughLogQuantile(Math.Exp(logShape), share) - logAge]];
    }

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

    /// <summary>At the rate 1: Wilson and Hilferty's cube, or where that falls below it, the lower tail's first term.</summary>
    private static double RoughLogQuantile(double shape, double share)
    {
        double root = 1 - 1 / (9 * shape) + Normal.InvCDF(0, 1, share) / (3 * Math.Sqrt(shape)),
            inTail = (Math.Log(share) + SpecialFunctions.GammaLn(1 + shape)) / shape;
        return root > 0 ? Math.Max(Math.Log(shape) + 3 * Math.Log(root), inTail) : inTail;
    }
}

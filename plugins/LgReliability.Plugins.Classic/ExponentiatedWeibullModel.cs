using System.Composition;
using LgReliability.Extensibility;
using static LgReliability.Formula;

namespace LgReliability.Plugins.Classic;

/// <summary>Exponentiated Weibull: F(t) = (1 − exp(−(t/scale)^shape))^power. Its hazard can rise, fall, or do both.</summary>
[Export(OnRequest.Contract, typeof(IDistributionModel))]
internal sealed class ExponentiatedWeibullModel : IFormulaModel, IHasSubmodels, IUnboundedLikelihood
{
    /// <summary>Past this, e⁻ˣ is lost beside 1.</summary>
    private const double Far = 40;

    public string Name => "expweibull";

    public string Title => "Exponentiated Weibull";

    public IReadOnlyList<Parameter> Parameters { get; } =
    [Parameter.Positive("shape"), Parameter.Positive("scale"), Parameter.Positive("power")];

    public IReadOnlyList<Submodel> Submodels { get; } = [new("weibull"), new("exponential")];

    public T LogSurvival<T>(T time, ParameterValues<T> values)
        where T : IReal<T>
    {
        T logWear = values[0] * LogRatio(time, values[1], values.Coordinates[1]),
            logLogCdf = values.Coordinates[2] + Select(Exp(logWear) > Far, -Exp(logWear), Log(-LogCdfOf(logWear)));
        return LogCdfOf(logLogCdf);
    }

    public T LogHazard<T>(T time, ParameterValues<T> values)
        where T : IReal<T>
    {
        var (shape, scale, power) = values;
        T logRatio = LogRatio(time, scale, values.Coordinates[1]),
            logWear = shape * logRatio,
            logPower = values.Coordinates[2],
            overWeibull = logPower - Exp(logWear) + (power - 1) * LogCdfOf(logWear) - LogSurvival(time, values),
            logFactor = values.Coordinates[0] - values.Coordinates[1];
        T logHazard = OrLimit((shape - 1) * logRatio, 0) + Select(Exp(logWear) > Far + Abs(logPower), 0, overWeibull);
        return logFactor + OrLimit(logHazard, logPower + OrLimit((shape * power - 1) * logRatio, 0));
    }

    public IEnumerable<double[]> StartingValues(LifetimeSample sample) =>
        [
            [1, sample.MeanLife, 1],
            [0.5, Math.Min(sample.MeanLife, sample.LongestTime) / 4, 4],
            [3, sample.MeanLife + sample.LongestTime, 0.3],
        ];

    /// <summary>As the power goes to 0 and the shape to ∞, the law ends in a cliff, which settles on the last failure.</summary>
    public bool IsSpike(LifetimeSample sample, ParameterValues values) => values[2] < 0.01;

    /// <summary>ln(1 − exp(−eˣ)).</summary>
    private static T LogCdfOf<T>(T x)
        where T : IReal<T> => Select(x < -Far, x, Log1MinusExp(-Exp(x)));
}

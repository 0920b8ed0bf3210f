using System.Composition;
using LgReliability.Extensibility;
using static LgReliability.Formula;

namespace LgReliability.Plugins.Classic;

/// <summary>
/// Generalized gamma in Prentice's form. With w = (ln t − mu)/sigma and k = 1/q², S(t) is Q(k, k exp(qw)) for q &gt; 0, and 1 less that
/// for q &lt; 0. It is Weibull at q = 1, gamma at q = sigma, and lognormal at q = 0.
/// </summary>
[Export(OnRequest.Contract, typeof(IDistributionModel))]
internal sealed class GeneralizedGammaModel : IFormulaModel, IHasSubmodels, IUnboundedLikelihood
{
    /// <summary>Nearer to 0 than this, k is too large, and Wilson and Hilferty's normal score is right to about q²/100.</summary>
    private const double LeastQ = 1e-4;

    public string Name => "gengamma";

    public string Title => "Generalized gamma";

    public IReadOnlyList<Parameter> Parameters { get; } = [Parameter.Real("mu"), Parameter.Positive("sigma"), Parameter.Real("q")];

    public IReadOnlyList<Submodel> Submodels { get; } = [new("weibull"), new("lognormal"), new("gamma")];

    public T LogSurvival<T>(T time, ParameterValues<T> values)
        where T : IReal<T> => Of((Log(time) - values[0]) / values[1], values[2]).LogSurvival;

    public T LogHazard<T>(T time, ParameterValues<T> values)
        where T : IReal<T>
    {
        var (mu, sigma, q) = values;
        T logHazard = Of((Log(time) - mu) / sigma, q).LogHazard - values.Coordinates[1] - Log(time);

        // For q > 0 the hazard is a power of the age at either end.
        T k = 1 / (q * q),
            exponent = Select(time < 1, 1 / (q * sigma), q / sigma) - 1,
            factor = Select(time < 1, k * Log(k) - LogGamma(k), Log(k)) + Log(q / sigma) - mu;
        return OrLimit(logHazard, Select(q >= LeastQ, factor + OrLimit(exponent * (Log(time) - mu), 0), double.NegativeInfinity));
    }

    public IEnumerable<double[]> StartingValues(LifetimeSample sample) =>
        [
            [Math.Log(sample.MeanLife), 1.1, 0.9],
            [Math.Log(sample.MeanLife) - 0.6, 1.2, -0.4],
        ];

    /// <summary>As q goes to ±∞ the law ends or begins in a cliff, which settles on the last or the first failure.</summary>
    public bool IsSpike(LifetimeSample sample, ParameterValues values) => Math.Abs(values[2]) > 10;

    /// <summary>ln S and ln h of w.</summary>
    private static (T LogSurvival, T LogHazard) Of<T>(T w, T q)
        where T : IReal<T>
    {
        var isNormal = Abs(q) < LeastQ;
        T third = q * w / 3,
            score = w * (1 + third * (0.5 + third / 6)) + q / 3,
            size = Select(isNormal, 1, Abs(q)),
            k = 1 / (size * size),
            logX = q * w - 2 * Log(size),
            upper = GammaLogSurvival(k, logX),
            logSlope = GammaLogHazard(k, logX) + logX;

        // Where the lower tail underflows, its series is as good as geometric.
        T lower = Select(upper < -1e-290, Log1MinusExp(upper), logSlope - Log(k) - Log1P(-Exp(logX) / (k + 1)));
        return (
            Select(isNormal, NormalLogSurvival(score), Select(q > 0, upper, lower)),
            Select(
                isNormal,
                NormalLogHazard(score) + Log1P(third * (1 + 0.5 * third)),
                logSlope + Log(size) + Select(q > 0, 0, upper - lower)
            )
        );
    }
}

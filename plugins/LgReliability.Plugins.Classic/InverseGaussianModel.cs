using System.Composition;
using LgReliability.Extensibility;
using static LgReliability.Formula;

namespace LgReliability.Plugins.Classic;

/// <summary>
/// Inverse Gaussian, the time at which wear that drifts at random first reaches a limit:
/// S(t) = Φ(−a) − exp(2 lambda/mean) Φ(−b), where a and b are √(lambda/t) (t/mean ∓ 1).
/// </summary>
/// <remarks>The second term over the first is the normal hazard at a over that at b, which neither overflows nor underflows.</remarks>
[Export(OnRequest.Contract, typeof(IDistributionModel))]
internal sealed class InverseGaussianModel : IFormulaModel, IClosedForms
{
    public string Name => "inversegaussian";

    public string Title => "Inverse Gaussian";

    public IReadOnlyList<Parameter> Parameters { get; } = [Parameter.Positive("mean"), Parameter.Positive("lambda")];

    public T LogSurvival<T>(T time, ParameterValues<T> values)
        where T : IReal<T>
    {
        var (a, logRest) = Terms(time, values);
        return NormalLogSurvival(a) + logRest;
    }

    public T LogHazard<T>(T time, ParameterValues<T> values)
        where T : IReal<T>
    {
        var (a, logRest) = Terms(time, values);
        T logLambda = values.Coordinates[1],
            atInfinity = logLambda - 2 * values.Coordinates[0] - Math.Log(2),
            logHazard = 0.5 * logLambda - 1.5 * Log(time) + NormalLogHazard(a) - logRest;
        return OrLimit(logHazard, Select(a > 0, atInfinity, double.NegativeInfinity));
    }

    public IEnumerable<double[]> StartingValues(LifetimeSample sample) =>
        [
            [sample.MeanLife, Math.Min(sample.MeanLife, sample.LongestTime) / 2],
        ];

    public double? Evaluate(Quantity quantity, ReadOnlySpan<double> arguments, ParameterValues values) =>
        quantity == Quantity.Moment && arguments is [1] ? values[0] : null;

    /// <summary>a, and ln(1 − the second term over the first).</summary>
    private static (T A, T LogRest) Terms<T>(T time, ParameterValues<T> values)
        where T : IReal<T>
    {
        T logHalfGap = 0.5 * (values.Coordinates[1] - Log(time)),
            logMiddle = 0.5 * (values.Coordinates[1] + Log(time)) - values.Coordinates[0],
            halfGap = Exp(logHalfGap),
            middle = Exp(logMiddle),
            a = middle - halfGap;

        // Where a and b are close, the two log hazards cancel. Their difference is then the gap times the slope between them.
        T bend = 1 / (middle * middle),
            logSlope = Select(middle > 100, Log1P(bend * (10 * bend - 2)) - logMiddle, Log(Exp(NormalLogHazard(middle)) - middle)),
            logDrop = Math.Log(2) + logHalfGap + logSlope,
            far = Log1MinusExp(NormalLogHazard(a) - NormalLogHazard(middle + halfGap));
        return (a, Select(halfGap < 1e-5 * (1 + middle), logDrop - 0.5 * Exp(logDrop), far));
    }
}

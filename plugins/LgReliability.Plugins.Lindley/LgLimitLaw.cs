using LgReliability.Extensibility;
using static LgReliability.Formula;

namespace LgReliability.Plugins.Lindley;

/// <summary>S(t) = 1/(1 + c(t + t²/2)), which LG tends to as p → 1 and θ → 0 with θ²/(1 − p) → c.</summary>
internal sealed class LgLimitLaw : IFormulaModel, ITunedLikelihood, ISummitSearch, IClosedForms
{
    public static Edge Edge { get; } =
        new(new LgLimitLaw(), "p → 1, theta → 0, where the law is S(t) = 1/(1 + c(t + t²/2))", (values, depth) =>
            Approach(values.Coordinates[0], -depth - Math.Log(1 + TimeAtOdds(1, values[0])))
        );

    public string Name => "lg-limit";

    public string Title => "Limit of the Lindley-geometric";

    public IReadOnlyList<Parameter> Parameters { get; } = [Parameter.Positive("c")];

    public T LogSurvival<T>(T time, ParameterValues<T> values)
        where T : IReal<T> => -Log1PlusExp(values.Coordinates[0] + Log(time) + Log1P(time / 2));

    public T LogHazard<T>(T time, ParameterValues<T> values)
        where T : IReal<T> => OrLimit(values.Coordinates[0] + Log1P(time) + LogSurvival(time, values), double.NegativeInfinity);

    /// <summary>The best ln c, where the likelihood is this law's or LG's kernel and has no entries; otherwise null.</summary>
    public static double? FindLogC(LifetimeSample sample, ILogLikelihood likelihood) =>
        sample.Entries.Length == 0 ? (likelihood as LgRows)?.FindLimit(Guess(sample)) : null;

    public IEnumerable<double[]> StartingValues(LifetimeSample sample) => [[Guess(sample)]];

    public IReadOnlyList<double[]>? FindSummits(LifetimeSample sample, ILogLikelihood likelihood) =>
        FindLogC(sample, likelihood) is { } logC ? (double[][])[[logC]] : null;

    public ILogLikelihood? CreateLikelihood(LifetimeSample sample) =>
        sample.Intervals.IsEmpty && sample.LongestTime < 1e100 ? new Likelihood(sample) : null;

    public double? InverseCumulativeHazard(double cumulativeHazard, ParameterValues values) =>
        cumulativeHazard < 300 ? TimeAtOdds(LogMath.ExpM1(cumulativeHazard), values[0]) : null;

    public (double Survival, double Hazard)? SurvivalAndHazard(double time, ParameterValues values) =>
        1 / (1 + values[0] * time * (1 + time / 2)) is var survival && survival > 1e-280 && double.IsNormal(values[0])
            ? (survival, values[0] * (1 + time) * survival)
            : null;

    private static double Guess(LifetimeSample sample) =>
        1 / (0.6 * sample.MeanLife) / (1 + Math.Min(0.6 * sample.MeanLife, sample.LongestTime) / 2);

    private static double[] Approach(double logC, double logTheta) => [2 * logTheta - logC, logTheta];

    private static double TimeAtOdds(double odds, double c) => 2 * odds / (c + Math.Sqrt(c) * Math.Sqrt(c + 2 * odds));

    private sealed class Likelihood(LifetimeSample sample) : LgRows(sample), ILogLikelihood
    {
        public double Evaluate(ReadOnlySpan<double> coordinates, Span<double> gradient, Span<double> hessian)
        {
            var (sum, slope) = LimitSums(Math.Exp(coordinates[0]));
            Derivatives.Write(gradient, hessian, FailureCount - sum, -slope);

            // A product would hide an overflow, which the sum shows as NaN.
            return FailureLogs + FailureCount * coordinates[0] - ScratchLogs() + sum * 0;
        }
    }
}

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

    /// <summary>The best ln c, where the likelihood is LG's kernel and has no entries; otherwise null.</summary>
    public static double? FindLogC(LifetimeSample sample, ILogLikelihood likelihood) =>
        sample.Entries.Length == 0 ? (likelihood as LgLikelihood)?.FindLimit(Guess(sample)) : null;

    public IEnumerable<double[]> StartingValues(LifetimeSample sample) => [[Guess(sample)]];

    public IReadOnlyList<double[]>? FindSummits(LifetimeSample sample, ILogLikelihood likelihood) =>
        likelihood is LgSection section && FindLogC(sample, section.Full) is { } logC ? (double[][])[[logC]] : null;

    /// <summary>With θt below 1e-18 on every row, LG is this law to the last digit, so its kernel serves.</summary>
    public ILogLikelihood? CreateLikelihood(LifetimeSample sample)
    {
        double[] origin = Approach(logC: 0, logTheta: Math.Log(1e-18 / (1 + sample.LongestTime)));
        return sample.LongestTime < 1e100 && LgLikelihood.For(sample) is { } full
            ? new LgSection(full, (origin[0], origin[1]), direction: (-1, 0))
            : null;
    }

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
}

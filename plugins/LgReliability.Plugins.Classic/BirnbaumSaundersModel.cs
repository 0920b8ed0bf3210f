using System.Composition;
using static LgReliability.Formula;

namespace LgReliability.Plugins.Classic;

/// <summary>Birnbaum–Saunders, the life of a crack that grows in many small steps: S(t) = 1 − Φ((√(t/beta) − √(beta/t))/alpha).</summary>
[Export(OnRequest.Contract, typeof(IDistributionModel))]
internal sealed class BirnbaumSaundersModel : IFormulaModel
{
    public string Name => "birnbaumsaunders";

    public string Title => "Birnbaum-Saunders";

    public IReadOnlyList<Parameter> Parameters { get; } = [Parameter.Positive("alpha"), Parameter.Positive("beta")];

    public T LogSurvival<T>(T time, ParameterValues<T> values)
        where T : IReal<T> => NormalLogSurvival(Score(LogRatio(time, values[1], values.Coordinates[1]), values[0]));

    public T LogHazard<T>(T time, ParameterValues<T> values)
        where T : IReal<T>
    {
        T logRatio = LogRatio(time, values[1], values.Coordinates[1]),
            logFactor = -Math.Log(2) - values.Coordinates[0] - values.Coordinates[1],
            logHazard = NormalLogHazard(Score(logRatio, values[0])) + logFactor + Log1PlusExp(-logRatio) - 0.5 * logRatio;
        return OrLimit(logHazard, Select(logRatio > 0, logFactor - values.Coordinates[0], double.NegativeInfinity));
    }

    public IEnumerable<double[]> StartingValues(LifetimeSample sample) =>
        [
            [1.2, 0.6 * sample.MeanLife],
            [3, Math.Min(sample.MeanLife, sample.LongestTime)],
        ];

    private static T Score<T>(T logRatio, T alpha)
        where T : IReal<T> => (ExpM1(0.5 * logRatio) - ExpM1(-0.5 * logRatio)) / alpha;
}

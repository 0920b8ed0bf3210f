using LgReliability.Fitting;
using static LgReliability.Formula;

namespace LgReliability.Regression;

/// <summary>A constant hazard. Its regression has one summit on any data, which gives every other model its first coefficients.</summary>
internal sealed class Pilot : IFormulaModel
{
    private static readonly Pilot Instance = new();

    public string Name => "pilot";

    public IReadOnlyList<Parameter> Parameters { get; } = [Parameter.Positive("rate")];

    public static Summit Climb(RegressionRows rows, Design design, double penalty, CancellationToken cancellationToken)
    {
        using var likelihood = RegressionLikelihood.For(Instance, rows, design, penalty, cancellationToken);
        double[] start =
        [
            .. SummitSearch.StartingCoordinates(Instance, rows.Thinned(256).Carried(_ => 1)).First(),
            .. new double[design.Columns.Length],
        ];
        return Newton.Climb(likelihood, start, cancellationToken: cancellationToken);
    }

    public T LogSurvival<T>(T time, ParameterValues<T> values)
        where T : IReal<T> => -Exp(values.Coordinates[0] + Log(time));

    public T LogHazard<T>(T time, ParameterValues<T> values)
        where T : IReal<T> => values.Coordinates[0];

    public IEnumerable<double[]> StartingValues(LifetimeSample sample) =>
        [
            [1 / sample.MeanLife],
        ];
}

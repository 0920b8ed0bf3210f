using LgReliability.Extensibility;
using LgReliability.Formulas;

namespace LgReliability.Regression;

/// <summary>A model on a time scale of its own: S(t) = S₀(t / timeScale).</summary>
internal sealed class StretchedModel(IDistributionModel model) : IFormulaModel, IHasEdges
{
    public string Name => $"scaled:{model.Name}";

    public IReadOnlyList<Parameter> Parameters { get; } = [.. model.Parameters, Parameter.Positive("timeScale")];

    public IReadOnlyList<Edge> Edges { get; } = [.. ((model as IHasEdges)?.Edges ?? []).Select(Widen)];

    public T LogSurvival<T>(T time, ParameterValues<T> values)
        where T : IReal<T> => AsFormula.LogSurvival(model, time / values[model.Parameters.Count], values[..^1]);

    public T LogHazard<T>(T time, ParameterValues<T> values)
        where T : IReal<T> => AsFormula.LogHazard(model, time / values[model.Parameters.Count], values[..^1]) - values.Coordinates[^1];

    public IEnumerable<double[]> StartingValues(LifetimeSample sample)
    {
        double typical = Math.Min(sample.MeanLife, sample.LongestTime);
        foreach (double life in (double[])[0.3, 10])
        {
            var like = new LifetimeSample([Observation.Failed(life), Observation.Running(life, (long)(sample.MeanLife / typical - 1))]);
            foreach (double[] start in model.StartingValues(like))
                yield return [.. start, typical / life];
        }
    }

    private static Edge Widen(Edge edge) =>
        Stretching.Of(edge.Law).Baseline is var law && law == edge.Law
            ? new(law, edge.Description, (values, depth) => [.. edge.Approach(values, depth), 0])
            : new(law, edge.Description, (values, depth) =>
                [.. edge.Approach(ParameterValues.FromCoordinates(edge.Law, values.Coordinates[..^1]), depth), values.Coordinates[^1]]
            );
}

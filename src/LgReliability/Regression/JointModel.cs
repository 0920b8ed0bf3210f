using LgReliability.Extensibility;
using LgReliability.Numerics;

namespace LgReliability.Regression;

/// <summary>
/// A model's parameters followed by the coefficients of z, so that a regression has summits, edges and ridges like any fit.
/// As a distribution it is the one at the centre of the data.
/// </summary>
internal sealed class JointModel : IDistributionModel, IHasEdges
{
    private readonly Parameter[] _coefficients;
    private Edge[]? _edges;

    public JointModel(IDistributionModel baseline, Design design)
        : this(baseline, Array.ConvertAll(design.Columns, column => Parameter.Real($"the coefficient of {design.NameOf(column)}"))) { }

    private JointModel(IDistributionModel baseline, Parameter[] coefficients) =>
        (Baseline, _coefficients, Parameters) = (baseline, coefficients, [.. baseline.Parameters, .. coefficients]);

    public IDistributionModel Baseline { get; }

    /// <summary>How many of the parameters are the baseline's.</summary>
    public int Own => Parameters.Count - _coefficients.Length;

    public string Name => Baseline.Name;

    public IReadOnlyList<Parameter> Parameters { get; }

    /// <summary>In the order of the baseline's.</summary>
    public IReadOnlyList<Edge> Edges =>
        LazyInitializer.EnsureInitialized(ref _edges, () => [.. ((Baseline as IHasEdges)?.Edges ?? []).Select(Widen)]);

    public static JointModel Of(IDistributionModel model, Design design) => new(Stretching.Of(model).Baseline, design);

    /// <summary>The logarithm of the stretch at z, under a distribution of a joint model.</summary>
    public static double LogStretch(LifetimeDistribution joint, double[] z) => Cholesky.Dot(z, joint.Values.Coordinates[^z.Length..]);

    /// <summary>The distribution at z, under a distribution of a joint model.</summary>
    public static LifetimeDistribution Narrow(LifetimeDistribution joint, double[] z, double furtherLogStretch = 0) =>
        Stretching
            .Of(((JointModel)joint.Model).Baseline)
            .Apply(joint.Values.Coordinates[..^z.Length], LogStretch(joint, z) + furtherLogStretch);

    public double LogSurvival(double time, ParameterValues values) => Baseline.LogSurvival(time, Head(Baseline, values));

    public double LogHazard(double time, ParameterValues values) => Baseline.LogHazard(time, Head(Baseline, values));

    public IEnumerable<double[]> StartingValues(LifetimeSample sample) =>
        Baseline.StartingValues(sample).Select(start => (double[])[.. start, .. new double[_coefficients.Length]]);

    private static ParameterValues Head(IDistributionModel model, ParameterValues values) =>
        ParameterValues.FromCoordinates(model, values.Coordinates[..model.Parameters.Count]);

    private Edge Widen(Edge edge) =>
        new(new JointModel(edge.Law, _coefficients), edge.Description, (values, depth) =>
            [.. edge.Approach(Head(edge.Law, values), depth), .. values.Coordinates[edge.Law.Parameters.Count..]]
        );
}

using LgReliability.Extensibility;
using LgReliability.Fitting;
using LgReliability.Hosting;

namespace LgReliability.Derivation;

/// <summary>
/// A model that nobody asked for by name, as a candidate in a wide ranking. It is the model itself, under its own name,
/// but is fitted only to a group with enough failures.
/// </summary>
internal sealed class ScreenedModel : DerivedModel
{
    private const int FailuresForAParameter = 5;

    private ScreenedModel(IDistributionModel model)
        : base("", model.Title, [model], own: null) => Name = model.Name;

    /// <summary>The derived models of a wide ranking. One whose parts a catalog lacks is left out.</summary>
    public static string[] Derived { get; } =
        ["scaled:lg", "cure:weibull", "cure:lognormal", "shift:weibull", "shift:lognormal", "mix:weibull:weibull", "race:weibull:weibull"];

    public IDistributionModel Candidate => Base.Model;

    public override IReadOnlyList<Submodel> Submodels => (Base.Model as IHasSubmodels)?.Submodels ?? [];

    public static ScreenedModel Of(IDistributionModel model) => new(model);

    public override T LogSurvival<T>(T time, ParameterValues<T> values) => Base.LogSurvival(time, values);

    public override T LogHazard<T>(T time, ParameterValues<T> values) => Base.LogHazard(time, values);

    public override IEnumerable<double[]> StartingValues(LifetimeSample sample) => Base.Model.StartingValues(sample);

    public override double? InverseCumulativeHazard(double cumulativeHazard, ParameterValues values) =>
        Base.Life(values).InverseCumulativeHazard(cumulativeHazard);

    public override double? Evaluate(Quantity quantity, ReadOnlySpan<double> arguments, ParameterValues values) =>
        (Base.Model as IClosedForms)?.Evaluate(quantity, arguments, values);

    public override LifetimeDistribution? AfterOnset(ParameterValues values) => Base.Life(values).AfterOnset;

    public override bool LeavesAllOpen(Edge edge) => Base.Model is DerivedModel derived && derived.LeavesAllOpen(edge);

    public override List<Summit> Search(Scout scout) => scout.Summits(Base.Model);

    public override IEnumerable<double[]> Starts(Scout scout) => (Base.Model as DerivedModel)?.Starts(scout) ?? [];

    public override string? FindObstacle(LifetimeSample sample) =>
        sample.FailureCount < FailuresForAParameter * Parameters.Count
            ? $"a wide ranking needs {Words.Count(FailuresForAParameter, sample.IsOfRepairs ? "repair" : "failure")} for each parameter; "
                + "name the model to fit it anyway"
            : base.FindObstacle(sample);

    protected override IEnumerable<Edge> OwnEdges() => (Base.Model as IHasEdges)?.Edges ?? [];

    protected override DerivedModel? With(IDistributionModel[] parts) => null;
}

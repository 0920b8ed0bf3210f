using LgReliability.Extensibility;
using static LgReliability.Formula;

namespace LgReliability.Derivation;

/// <summary>Two independent causes, of which the first to strike ends the life: S(t) = S₁(t) · S₂(t).</summary>
internal sealed class RaceModel(IDistributionModel first, IDistributionModel second)
    : TwoPartModel(Prefix, $"First to strike of {first.Title} and {second.Title}", first, second, own: null)
{
    public const string Prefix = "race";

    public override T LogSurvival<T>(T time, ParameterValues<T> values) =>
        Parts[0].LogSurvival(time, values) + Parts[1].LogSurvival(time, values);

    public override T LogHazard<T>(T time, ParameterValues<T> values) =>
        LogSumExp(Parts[0].LogHazard(time, values), Parts[1].LogHazard(time, values));

    public override IEnumerable<double[]> StartingValues(LifetimeSample sample) => [PartStarts(sample, early: 1.5, late: 3)];

    protected override IEnumerable<Edge> OwnEdges() =>
        Parts.Select((part, kept) =>
            new Edge(part.Model, $"where the {(kept == 0 ? "second" : "first")} cause never strikes", (values, depth) =>
                Beside(kept, values, depth)
            )
        );

    protected override DerivedModel With(IDistributionModel[] parts) => new RaceModel(parts[0], parts[1]);

    /// <summary>To one cause, a failure of the other is a unit that left.</summary>
    protected override (LifetimeSample, LifetimeSample) Divide(Observation[] some, Observation[] others, Observation[] running)
    {
        LifetimeSample Of(Observation[] own, Observation[] lost) =>
            new([.. own, .. running, .. lost.Select(row => Observation.Running(Subsamples.Age(row), row.Count))]);
        return (Of(some, others), Of(others, some));
    }

    protected override double[] OwnStart(LifetimeSample ofFirst, LifetimeSample ofSecond) => [];

    protected override double LogOddsOfFirst(LifetimeDistribution[] lives, ParameterValues values, double age) =>
        lives[0].LogHazard(age) - lives[1].LogHazard(age);
}

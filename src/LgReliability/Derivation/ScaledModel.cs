using LgReliability.Distributions;
using LgReliability.Extensibility;
using static LgReliability.Formula;

namespace LgReliability.Derivation;

/// <summary>A model on a time scale that is fitted too: S(t) = S₀(t/timeScale).</summary>
internal sealed class ScaledModel(IDistributionModel model)
    : DerivedModel(Prefix, $"{model.Title} on a fitted time scale", [model], Parameter.Positive("timeScale"))
{
    public const string Prefix = "scaled";

    /// <summary>Time scales to start from, as multiples of a typical life, so that the search is the same in every unit.</summary>
    private static readonly double[] Multiples = [0.003, 0.05, 0.3, 1, 4, 30];

    private bool? _isIdle;

    public override bool? HasFreeScale => true;

    public override IReadOnlyList<Submodel> Submodels => IsIdle ? [] : [new(Base.Model.Name)];

    /// <summary>Whether the model had a free scale before, from which the data cannot tell this one.</summary>
    private bool IsIdle => _isIdle ??= TimeScale.IsFree(Base.Model);

    public override T LogSurvival<T>(T time, ParameterValues<T> values) =>
        Base.LogSurvival(time * Exp(-values.Coordinates[^1]), values);

    public override T LogHazard<T>(T time, ParameterValues<T> values) =>
        Base.LogHazard(time * Exp(-values.Coordinates[^1]), values) - values.Coordinates[^1];

    public override IEnumerable<double[]> StartingValues(LifetimeSample sample) =>
        Base.Model.StartingValues(Over(sample, Typical(sample))).Select(double[] (start) => [.. start, Typical(sample)]);

    public override double? InverseCumulativeHazard(double cumulativeHazard, ParameterValues values) =>
        values.Values[^1] * Base.Life(values).InverseCumulativeHazard(cumulativeHazard);

    public override double? Evaluate(Quantity quantity, ReadOnlySpan<double> arguments, ParameterValues values) =>
        quantity == Quantity.Moment ? Math.Pow(values.Values[^1], arguments[0]) * Base.Life(values).Moment(arguments[0]) : null;

    public override double Onset(ParameterValues values) => base.Onset(values) is > 0 and var onset ? onset * values.Values[^1] : 0;

    public override IEnumerable<double> Marks(ParameterValues values, Func<LifetimeDistribution, IEnumerable<double>> ofPart) =>
        base.Marks(values, ofPart).Select(age => age * values.Values[^1]);

    public override double HazardOver(double age, double wait, ParameterValues values) =>
        base.HazardOver(Math.Min(age / values.Values[^1], double.MaxValue), wait / values.Values[^1], values);

    /// <summary>The data's own unit is tried too, so that the fit is never below the model's.</summary>
    public override IEnumerable<double[]> Starts(Scout scout) =>
        from scale in IsIdle ? [] : Multiples.Select(multiple => multiple * Typical(scout.Summary)).Append(1)
        from guess in scout.On(Over(scout.Summary, scale)).Guesses(Base.Model)
        select (double[])[.. guess, Math.Log(scale)];

    protected override IEnumerable<Edge> OwnEdges() =>
        IsIdle
            ? [new(Base.Model, $"{OwnName} = 1, since {Base.Model.Name} has a scale of its own", (values, _) => [.. values.Coordinates, 0])]
            : [];

    protected override DerivedModel With(IDistributionModel[] parts) => new ScaledModel(parts[0]);

    protected override LifetimeSample SeenByParts(LifetimeSample sample, ParameterValues values) =>
        Over(sample, values.Values[^1]);

    private static double Typical(LifetimeSample sample) => Math.Min(sample.MeanLife, sample.LongestTime);

    private static LifetimeSample Over(LifetimeSample sample, double scale) =>
        sample.OnClock(age => age == 0 ? 0 : Math.Min(age / scale, double.MaxValue));
}

using LgReliability.Extensibility;
using LgReliability.Fitting;
using static LgReliability.Formula;

namespace LgReliability.Derivation;

/// <summary>Only a fraction of the units can fail: S(t) = 1 − fraction · F₀(t).</summary>
internal sealed class CureModel(IDistributionModel model)
    : DerivedModel(Prefix, $"{model.Title} for the fraction that can fail", [model], Parameter.Between("fraction", 0, 1))
{
    public const string Prefix = "cure";

    public override IReadOnlyList<Submodel> Submodels => [new(Base.Model.Name, isOnEdge: true)];

    public override T LogSurvival<T>(T time, ParameterValues<T> values) =>
        MixedModel.Blend(values.Coordinates[^1], Base.LogSurvival(time, values), 0);

    /// <summary>The model's hazard, times the chance that a survivor is one of those that can fail.</summary>
    public override T LogHazard<T>(T time, ParameterValues<T> values)
    {
        T logOdds = values.Coordinates[^1],
            logHazard = Base.LogHazard(time, values);
        return OrLimit(
            logHazard - Log1PlusExp(-logOdds - Base.LogSurvival(time, values)),
            Select(logOdds > double.MaxValue, logHazard, double.NegativeInfinity)
        );
    }

    public override IEnumerable<double[]> StartingValues(LifetimeSample sample) =>
        Base
            .Model.StartingValues(Failed(sample))
            .Select(double[] (start) => [.. start, (sample.FailureCount + 0.5) / (sample.UnitCount + 2)]);

    public override LifetimeDistribution? AfterOnset(ParameterValues values) =>
        Base.Life(values).AfterOnset is { Values: var wait } rest
            ? new(
                new CureModel(rest.Model),
                new ParameterValues([.. wait.Values, values.Values[^1], .. wait.Coordinates, values.Coordinates[^1]])
            )
            : null;

    public override double HazardOver(double age, double wait, ParameterValues values)
    {
        var life = Base.Life(values);
        double logOdds = values.Coordinates[^1] + (double.IsFinite(values.Coordinates[^1]) ? life.LogSurvival(age) : 0);
        return 0 - MixedModel.Blend<PlainReal>(logOdds, -life.HazardOver(age, wait), 0).Value;
    }

    public override double? InverseCumulativeHazard(double cumulativeHazard, ParameterValues values)
    {
        double logFraction = -LogMath.Log1PlusExp(-values.Coordinates[^1]),
            logFailed = LogMath.Log1MinusExp(-cumulativeHazard) - logFraction;
        return logFailed < 0 ? Base.Life(values).InverseCumulativeHazard(-LogMath.Log1MinusExp(logFailed)) : double.PositiveInfinity;
    }

    /// <summary>From the failures alone, as if few more will come; and from the plain fit, as if nearly all units can fail.</summary>
    public override IEnumerable<double[]> Starts(Scout scout)
    {
        var sample = scout.Summary;
        double seen = Math.Log((sample.FailureCount + 0.5) / (sample.UnitCount - sample.FailureCount + 1.5));
        foreach (double[] guess in scout.On(Failed(sample)).Guesses(Base.Model))
        {
            yield return [.. guess, seen];
            yield return [.. guess, seen + 1.5];
        }

        foreach (double[] guess in scout.Guesses(Base.Model))
            yield return [.. guess, Math.Max(seen, 0) + 2];
    }

    public override string? FindObstacle(LifetimeSample sample) =>
        RightTruncation.IsOfAllRows(sample)
            ? "the records hold only units that failed, so they cannot tell what fraction never does"
            : base.FindObstacle(sample);

    protected override IEnumerable<Edge> OwnEdges() =>
        [new(Base.Model, $"{OwnName} = 1, where every unit can fail", (values, depth) => [.. values.Coordinates, depth])];

    protected override DerivedModel With(IDistributionModel[] parts) => new CureModel(parts[0]);

    protected override bool IsOnOwnEdge(double value) => value == 1;

    private static LifetimeSample Failed(LifetimeSample sample) =>
        new LifetimeSample(sample.Failures, default, default, sample.IntervalMemory) is { MeanLife: > 0 } failed ? failed : sample;
}

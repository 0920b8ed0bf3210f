using LgReliability.Extensibility;
using static LgReliability.Formula;

namespace LgReliability.Derivation;

/// <summary>Two populations: S(t) = share · S₁(t) + (1 − share) · S₂(t).</summary>
internal sealed class MixedModel(IDistributionModel first, IDistributionModel second)
    : TwoPartModel(Prefix, $"Mixture of {first.Title} and {second.Title}", first, second, Parameter.Between("share", 0, 1))
{
    public const string Prefix = "mix";

    /// <summary>ln S of a mixture, from the log odds of its first part and the parts' ln S. Near 1, F keeps the digits.</summary>
    public static T Blend<T>(T logOdds, T first, T second)
        where T : IReal<T>
    {
        T logShare = -Log1PlusExp(-logOdds),
            logRest = -Log1PlusExp(logOdds),
            lost = Exp(logShare) * ExpM1(first) + Exp(logRest) * ExpM1(second);
        return Select(lost > -0.5, Log1P(lost), LogSumExp(logShare + first, logRest + second));
    }

    public override T LogSurvival<T>(T time, ParameterValues<T> values) =>
        Blend(values.Coordinates[^1], Parts[0].LogSurvival(time, values), Parts[1].LogSurvival(time, values));

    /// <summary>The parts' hazards, weighed by their shares of the survivors. In the end only the lesser hazard is left.</summary>
    public override T LogHazard<T>(T time, ParameterValues<T> values)
    {
        T logOdds = values.Coordinates[^1] + (Parts[0].LogSurvival(time, values) - Parts[1].LogSurvival(time, values)),
            one = Parts[0].LogHazard(time, values),
            other = Parts[1].LogHazard(time, values);
        return OrLimit(LogSumExp(one - Log1PlusExp(-logOdds), other - Log1PlusExp(logOdds)), Min(one, other));
    }

    public override IEnumerable<double[]> StartingValues(LifetimeSample sample) =>
        [
            [.. PartStarts(sample, early: 0.3, late: 1.5), 0.4],
        ];

    public override double HazardOver(double age, double wait, ParameterValues values)
    {
        var lives = Lives(values);
        double logOdds = values.Coordinates[^1] + (lives[0].LogSurvival(age) - lives[1].LogSurvival(age));
        return 0 - Blend<PlainReal>(logOdds, -lives[0].HazardOver(age, wait), -lives[1].HazardOver(age, wait)).Value;
    }

    public override double? Evaluate(Quantity quantity, ReadOnlySpan<double> arguments, ParameterValues values) =>
        quantity == Quantity.Moment && (Lives(values), values.Coordinates[^1]) is var (lives, logOdds)
            ? lives[0].Moment(arguments[0]) / (1 + Math.Exp(-logOdds)) + lives[1].Moment(arguments[0]) / (1 + Math.Exp(logOdds))
            : null;

    /// <summary>Either part may have all the units, or be the only one that ever fails.</summary>
    protected override IEnumerable<Edge> OwnEdges()
    {
        foreach (var (kept, sign) in new[] { (0, 1), (1, -1) })
        {
            var part = Parts[kept].Model;
            string other = kept == 0 ? "second" : "first";
            yield return new(
                part,
                $"{OwnName} = {(kept == 0 ? "1" : "0")}, where the {other} part has no units and its values mean nothing",
                (values, depth) => [.. Beside(kept, values, depth: 1), sign * depth]
            );

            var inCure = new Part(part, ..^1);
            yield return new(new CureModel(part), $"where the {other} part never fails", (values, depth) =>
                [.. Beside(kept, inCure.Life(values).Values, depth), sign * values.Coordinates[^1]]
            );
        }
    }

    protected override DerivedModel With(IDistributionModel[] parts) => new MixedModel(parts[0], parts[1]);

    protected override (LifetimeSample, LifetimeSample) Divide(Observation[] some, Observation[] others, Observation[] running) =>
        (new(some), new([.. others, .. running]));

    protected override double[] OwnStart(LifetimeSample ofFirst, LifetimeSample ofSecond) =>
        [Math.Log((double)ofFirst.UnitCount / ofSecond.UnitCount)];

    protected override double LogOddsOfFirst(LifetimeDistribution[] lives, ParameterValues values, double age) =>
        values.Coordinates[^1] + lives[0].LogDensity(age) - lives[1].LogDensity(age);
}

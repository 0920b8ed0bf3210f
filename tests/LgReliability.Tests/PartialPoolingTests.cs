using LgReliability.Fitting;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace LgReliability.Tests;

public class PartialPoolingTests
{
    private static readonly FitOptions Partial = new() { Pooling = Pooling.Partial };

    [Fact]
    public void Exponential_groups_get_the_posterior_mean_under_the_true_spread()
    {
        // 600 groups whose log rates are normal with mean ln 0.01 and deviation 0.7, and two probes. Each is watched for a set time.
        var random = new Random(2);
        var rows = Enumerable
            .Range(0, 600)
            .Select(i => ($"{i}", Poisson.Sample(random, 2000 * Math.Exp(Normal.Sample(random, Math.Log(0.01), 0.7))), 2000.0))
            .Append(("none", 0, 200.0))
            .Append(("three", 3, 100.0))
            .SelectMany(group =>
                new (string?, Observation)[]
                {
                    (group.Item1, Observation.Failed(0.01, group.Item2)),
                    (group.Item1, Observation.Running(0.01, (long)(group.Item3 * 100) - group.Item2)),
                }
            );
        var fits = rows.ToFleet().Fit("exponential", Partial);
        foreach (var (name, failures, exposure) in new[] { ("none", 0, 200.0), ("three", 3, 100.0) })
        {
            double Moment(int power) =>
                Integrate.OnClosedInterval(
                    u => Math.Exp((failures + power) * (u + 4) - exposure * Math.Exp(u)) * Normal.PDF(Math.Log(0.01), 0.7, u),
                    -10,
                    0
                );
            Assert.Equal(FitSource.Partial, fits.Resolve(name).Source);
            Near.Relative(Math.Exp(-4) * Moment(1) / Moment(0), fits.Resolve(name).Fit!.Parameters["rate"], 0.08, name);
        }
    }

    [Theory, MemberData(nameof(Models.Names), MemberType = typeof(Models))]
    public void A_group_without_failures_gains_from_its_running_time(string model)
    {
        var rows = TestData
            .Observations("samples/capacitor.csv")
            .Append(("young", Observation.Running(1)))
            .Append(("proven", Observation.Running(900, 20)));
        var fits = rows.ToFleet().Fit(model, Partial);
        Assert.All(fits.Groups, group => Assert.True(group.Best is { IsPartiallyPooled: true }, group.Fits[0].Message));
        Assert.True(fits.Find("proven")!.Best!.Distribution!.Survival(900) > fits.Find("young")!.Best!.Distribution!.Survival(900) + 0.2);
    }

    [Theory, InlineData("weibull"), InlineData("lg")]
    public void On_the_drive_fleet_it_predicts_held_out_units_better_than_both_rivals(string model)
    {
        var random = new Random(1);
        var halves = TestData
            .Observations("data/backblaze-2017.csv")
            .SelectMany(row =>
                Enumerable.Repeat(
                    (row.Group, Observation: new Observation(row.Observation.Lower, row.Observation.Upper)),
                    (int)row.Observation.Count
                )
            )
            .ToLookup(_ => random.Next(2) == 0);
        var (training, held) = (halves[true].ToFleet(), halves[false].ToFleet());
        var (separate, partial) = (training.Fit(model), training.Fit(model, Partial));
        double Score(Func<string?, LifetimeFit?> fitOf) =>
            held.Sum(group => Likelihoods.Sum(fitOf(group.Name)!.Distribution!, group.Sample));
        Assert.True(
            Score(name => partial.Resolve(name).Fit) > Math.Max(Score(name => separate.Resolve(name).Fit), Score(_ => separate.Pooled.Best))
        );
    }
}

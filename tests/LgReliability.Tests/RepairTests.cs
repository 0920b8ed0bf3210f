using System.Text.Json;
using MathNet.Numerics.Distributions;

namespace LgReliability.Tests;

/// <summary>Expected values are from the definitions, written out plainly here.</summary>
public class RepairTests
{
    private static RepairAnalysis Analyze(IEnumerable<SystemHistory> systems, string models = "weibull", double? horizon = null) =>
        new RepairLog(systems).Analyze(
            models.Split(',').Select(Models.Named),
            new() { Horizon = horizon },
            TestContext.Current.CancellationToken
        );

    private static SystemHistory History(double end, params double[] ages) => new("A", ages.Select(age => new Repair(age)), end);

    /// <summary>Whole ages, so that repairs, entries and ends tie in every way.</summary>
    private static SystemHistory[] Tangled(int count, bool enterLate)
    {
        var random = new Random(5);
        SystemHistory Draw(int i)
        {
            int entry = enterLate && i % 3 == 0 ? random.Next(10) : 0,
                end = entry + random.Next(1, 25);
            var repairs = Enumerable
                .Range(0, random.Next(6))
                .Select(_ => new Repair(random.Next(entry, end) + 1, random.Next(1, 3), random.NextDouble()));
            return new($"{i}", repairs, end, entry);
        }

        return [.. Enumerable.Range(0, count).Select(Draw)];
    }

    [Fact]
    public void The_mean_count_and_cost_have_the_errors_of_Lawless_and_Nadeau()
    {
        var systems = Tangled(40, enterLate: true);
        var steps = Analyze(systems).Groups[0].Steps;
        Assert.Equal(
            systems.SelectMany(system => system.Repairs).Select(repair => repair.Age).Distinct().Order(),
            steps.Select(step => step.Time)
        );
        foreach (bool isCost in (bool[])[false, true])
        {
            double[] residuals = new double[systems.Length];
            double mean = 0;
            foreach (var step in steps)
            {
                int[] atRisk =
                [
                    .. Enumerable.Range(0, systems.Length).Where(i => systems[i].Entry < step.Time && step.Time <= systems[i].End),
                ];
                double Amount(int i) =>
                    systems[i]
                        .Repairs.Where(repair => repair.Age == step.Time)
                        .Sum(repair => repair.Count * (isCost ? repair.Cost!.Value : 1));
                mean += atRisk.Average(Amount);
                foreach (int i in atRisk)
                    residuals[i] += (Amount(i) - atRisk.Average(Amount)) / atRisk.Length;
                Assert.Equal(atRisk.Length, step.AtRisk);
                Near.Relative(mean, isCost ? step.MeanCost : step.MeanCount, 1e-13);
                Near.Relative(Math.Sqrt(residuals.Sum(own => own * own)), isCost ? step.CostStandardError : step.StandardError, 1e-11);
            }
        }
    }

    [Fact]
    public void One_system_has_no_error_and_equal_ones_have_no_band()
    {
        Assert.All(Analyze([History(9, 1, 2, 7)]).Groups[0].Steps, step => Assert.True(step is { StandardError: null, Upper: null }));
        var triplets = Enumerable.Repeat(History(9, 1, 2, 7), 3);
        Assert.All(Analyze(triplets).Groups[0].Steps, step => Assert.True(step is { StandardError: 0, Upper: null }));
    }

    [Theory]
    [InlineData(12)]
    [InlineData(20_000)]
    public void Weibull_gives_the_estimates_of_Crow(int repairs)
    {
        var random = new Random(1);
        double[] ages = [.. Enumerable.Range(0, repairs).Select(_ => 500 * Math.Sqrt(random.NextDouble()))];
        double shape = repairs / ages.Sum(age => Math.Log(500 / age));
        var fit = Analyze([History(500, ages)]).Rates.Groups[0].Best!;
        Assert.Equal(FitStatus.Converged, fit.Status);
        Near.Relative(shape, fit.Parameters["shape"], 1e-6);
        Near.Relative(500 / Math.Pow(repairs, 1 / shape), fit.Parameters["scale"], 1e-5);
        Near.Relative(shape / Math.Sqrt(repairs), fit.StandardErrors["shape"], 1e-4);
    }

    [Theory]
    [MemberData(nameof(Models.Names), MemberType = typeof(Models))]
    public void Any_hazard_serves_as_the_rate(string model)
    {
        var systems = Tangled(30, enterLate: true);
        var fit = Analyze(systems, model).Rates.Groups[0].Best!;
        var rate = fit.Distribution!;
        double expected = systems.Sum(system =>
            system.Repairs.Sum(repair => repair.Count * rate.LogHazard(repair.Age))
            - rate.CumulativeHazard(system.End)
            + rate.CumulativeHazard(system.Entry)
        );
        Near.Absolute(expected, fit.LogLikelihood, 1e-6);
    }

    [Fact]
    public void Laplace_holds_each_system_against_the_middle_of_its_own_observation()
    {
        // (8 + 9 + 10 − 3·5) + (18 + 19 − 2·15), over the root of (3·10² + 2·10²)/12.
        var group = Analyze([History(10, 8, 9, 10), new("B", [new(18), new(19)], 20, entry: 10), History(4)]).Groups[0];
        Near.Relative(19 / Math.Sqrt(500.0 / 12), group.Trends[0].Statistic, 1e-13);
        Near.Relative(2 * Normal.CDF(0, 1, -19 / Math.Sqrt(500.0 / 12)), group.Trends[0].PValue, 1e-10);
        Assert.Equal(RepairTrend.GettingWorse, group.Trend);
        Assert.Contains("getting better", Analyze([History(100, 1, 2, 3, 5, 9)]).Groups[0].Finding);
        Assert.Contains("no evidence", Analyze([History(10, 2, 5, 8)]).Groups[0].Finding);
    }

    [Fact]
    public void A_trend_that_one_burst_makes_is_doubted()
    {
        var systems = Enumerable.Range(1, 12).Select(i => History(13, i)).Append(new("burst", [new(12.5, 15)], 13));
        var group = Analyze(systems).Groups[0];
        Assert.Equal(["laplace", "robust"], group.Trends.Select(test => test.Name));
        Near.Relative(90 / Math.Sqrt(90 * 90 + 143), group.Trends[1].Statistic, 1e-12);
        Assert.Contains(group.Warnings, warning => warning.Contains("does not confirm"));
    }

    [Fact]
    public void A_constant_rate_forecasts_as_the_negative_binomial_does()
    {
        // R: qnbinom(c(0.025, 0.975), size = 100, prob = 2/3) is 34 and 68.
        var regular = History(100, [.. Enumerable.Range(0, 100).Select(i => i + 0.5)]);
        var forecast = Analyze([regular], "exponential", horizon: 50).Forecast!.Value;
        Near.Relative(50, forecast.Expected, 1e-6);
        Near.Absolute(34, forecast.Lower, 1);
        Near.Absolute(68, forecast.Upper, 1);
    }

    [Fact]
    public void Systems_that_differ_widen_the_interval_where_old_ones_speak_for_new_ones()
    {
        FailureForecast Forecast(params int[] counts)
        {
            var old = counts.Select(count => new SystemHistory(
                "old",
                Enumerable.Range(0, count).Select(i => new Repair((i + 0.5) / count)),
                1
            )
            {
                IsRetired = true,
            });
            return Analyze([.. old, .. Enumerable.Repeat(History(0), 5)], "exponential", horizon: 1).Forecast!.Value;
        }

        var (alike, differing) = (Forecast(50, 50, 50, 50, 50, 50), Forecast(10, 90, 30, 70, 20, 80));
        Assert.Equal(5, differing.Running);
        Near.Relative(250, differing.Expected, 1e-6);
        Assert.InRange(alike.Upper - alike.Lower, 75, 95);
        Assert.True(differing.Upper - differing.Lower > 4 * (alike.Upper - alike.Lower));
    }

    [Fact]
    public void A_group_without_repairs_borrows_the_rate_and_says_so()
    {
        SystemHistory[] systems = [new("A", [new(2), new(5), new(9)], 10) { Group = "old" }, new("B", [], 5) { Group = "new" }];
        var analysis = Analyze(systems, "exponential", horizon: 10);
        Near.Relative(3 + 2, analysis.Forecast!.Value.Expected, 1e-6);
        Assert.Contains("all groups together", Assert.Single(analysis.Groups[1].Warnings));
        Assert.Contains("\"MeanCount\":3", JsonSerializer.Serialize(analysis));
        Assert.Contains("no repair", Assert.Throws<ArgumentException>(() => Analyze(systems[1..], horizon: 1)).Message);
    }

    [Fact]
    public void A_rate_that_explodes_is_said_to_have_no_bound() =>
        Assert.Contains(Analyze([History(10, 9, 9.9)], horizon: 50).Groups[0].Warnings, warning => warning.Contains("no upper bound"));

    [Fact]
    public void Auto_serves_as_the_rate()
    {
        var forecast = Analyze([History(100, [.. Enumerable.Range(0, 100).Select(i => i + 0.5)])], "auto", horizon: 20).Forecast!.Value;
        Near.Relative(20, forecast.Expected, 0.1);
        Assert.True(forecast is { Lower: > 5 and < 14, Upper: > 28 and < 50 }, $"{forecast}");
    }

    [Theory]
    [InlineData(11, 10, 0, "after its end")]
    [InlineData(3, 10, 3, "watched only after")]
    [InlineData(double.NaN, 10, 0, "0 or more")]
    [InlineData(1, double.PositiveInfinity, 0, "finite")]
    public void A_bad_history_is_named(double age, double end, double entry, string cause)
    {
        string message = Assert.Throws<ArgumentException>(() => new SystemHistory("pump 7", [new(age)], end, entry)).Message;
        Assert.Contains("'pump 7'", message);
        Assert.Contains(cause, message);
    }
}

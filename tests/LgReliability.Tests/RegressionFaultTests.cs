using static LgReliability.Tests.Stress;

namespace LgReliability.Tests;

public class RegressionFaultTests
{
    [Theory]
    [InlineData("constant", "'extra' is the same for every unit")]
    [InlineData("collinear", "'extra' is collinear with 'celsius'")]
    [InlineData("collinear in single precision", "'extra' is collinear with 'celsius', 'volts'")]
    [InlineData("separating", "do not bound the coefficient of 'extra'")]
    [InlineData("a level without failures", "no unit with 'extra=b' has failed")]
    [InlineData("a reference without failures", "no unit with 'extra=a' has failed")]
    [InlineData("one level", "'extra' is the same for every unit")]
    [InlineData("a level for each unit", "32 failures cannot determine 65 coefficients")]
    public void A_coefficient_that_the_data_cannot_determine_is_named_and_a_penalty_determines_it(string kind, string reason)
    {
        CovariateValue Extra(Observation life, CovariateValue[] row, int i) =>
            kind switch
            {
                "constant" => new(0.1),
                "collinear" => new(1.8 * row[0].Number + 32),
                "collinear in single precision" => new((float)(row[0].Number / 7 + row[1].Number / 33)),
                "separating" => new(life.IsRunning ? i % 3 : 0),
                "a level without failures" => new(life.IsRunning && i % 3 == 0 ? "b" : "a"),
                "a reference without failures" => new(life.IsRunning && i % 3 == 0 ? "a" : "b"),
                "one level" => new("a"),
                _ => new($"unit {i}"),
            };
        var rows = CapacitorRows
            .Select((row, i) => (row.Life, Conditions: (CovariateValue[])[.. row.Conditions, Extra(row.Life, row.Conditions, i)]))
            .ToArray();
        var fleet = Fleet(["celsius", "volts", rows[0].Conditions[2].Level is null ? "extra" : "category:extra"], rows);
        Assert.All(fleet.Fit(ModelCatalog.Default.Models).Groups[0].Fits, fit =>
        {
            Assert.Equal(FitStatus.NoEstimate, fit.Status);
            Assert.Contains(reason, fit.Message);
        });
        Assert.All(fleet.Regress("exponential", penalty: 10).Regression!.Coefficients.Values, value => Assert.InRange(value, -3, 3));
    }

    [Theory]
    [InlineData("fix:scale=900:weibull")]
    [InlineData("cure:fix:rate=0.01:gamma")]
    [InlineData("fix:threshold=5:shift:lg")]
    public void A_fixed_time_is_refused_and_not_stretched(string model) =>
        Assert.Contains("none can be fixed", Capacitors.Regress(model).Message);

    [Theory]
    [InlineData("weibull")]
    [InlineData("lognormal")]
    [InlineData("lg")]
    public void Intervals_that_one_line_passes_through_show_no_spread(string model)
    {
        var rows = Enumerable
            .Range(0, 8)
            .Select(x => (new Observation(Math.Exp(x - 0.3), Math.Exp(x + 0.1 * (1 + x % 3))), new CovariateValue[] { x }));
        var fit = Fleet(["x"], rows).Regress(model);
        Assert.Equal(FitStatus.NoEstimate, fit.Status);
        Assert.Contains("show no spread", fit.Message);
    }

    [Fact]
    public void A_rare_level_without_failures_is_found_in_a_large_fleet()
    {
        var rows = Draw(new(1), 20_000, 1, [1], 100).Select(row => (row.Life, (CovariateValue[])[row.Conditions[0], "usual"]));
        var fleet = Fleet(["x", "category:kind"], rows.Append((Observation.Running(50), [0, "rare"])));
        Assert.Contains("no unit with 'kind=rare' has failed", fleet.Regress("weibull").Message);
    }

    [Fact]
    public void Failures_at_the_middle_level_alone_still_have_an_estimate()
    {
        (Observation, CovariateValue[])[] rows =
        [
            (Observation.Failed(3), [0]),
            (Observation.Failed(7), [0]),
            (Observation.Running(5), [-1]),
            (Observation.Running(20), [1]),
        ];

        // The hazard spent on the survivors is in proportion to 5 exp(β) + 20 exp(−β), which is least at ln 2.
        Near(Math.Log(2), Fleet(["x"], rows).Regress("exponential").Regression!.Coefficients["x"], 1e-6);
    }

    [Theory]
    [InlineData("volts", double.NaN, "has no value")]
    [InlineData("volts", double.PositiveInfinity, "limit")]
    [InlineData("log:volts", 0, "a logarithm needs a number above 0")]
    [InlineData("arrhenius:celsius", -273.15, "absolute zero")]
    [InlineData("category:site", double.NaN, "has no value")]
    public void An_impossible_value_is_refused_and_leaves_no_trace(string term, double value, string reason)
    {
        var builder = new FleetBuilder { Covariates = [Covariate.Parse(term)] };
        builder.Add("good", Observation.Failed(1), new() { Conditions = [5] });
        var refusal = Assert.Throws<ArgumentException>(() => builder.Add("bad", Observation.Failed(1), new() { Conditions = [value] }));
        Assert.Contains(reason, refusal.Message);
        Assert.Throws<ArgumentException>(() => builder.Add("bad", Observation.Failed(1)));
        Assert.Equal(["good"], builder.Build().Names);
    }
}

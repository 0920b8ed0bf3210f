namespace LgReliability.Tests;

public class ForecastTests
{
    [Theory, InlineData("samples/generator-fans.csv", 2000, 4.11469199155, 1e-7), InlineData("data/bearing-cage.csv", 300, 5.058, 1e-4)]
    public void The_expected_count_matches_survreg(string file, double horizon, double expected, double tolerance)
    {
        var fleet = TestData.Fleet(file);
        var total = fleet.Fit("weibull").Foresee(fleet, horizon).Total;
        Near.Relative(expected, total.Expected, tolerance);
        Assert.InRange(expected, total.Lower, total.Upper);
    }

    [Theory, InlineData(10, 45, 174), InlineData(1000, 80, 121)]
    public void The_interval_matches_the_exact_one_for_a_constant_hazard(int failures, long lower, long upper)
    {
        // With rare failures at a constant rate the predictive count is close to negative binomial,
        // and R's qnbinom(c(.025, .975), failures, mu = 100) gives the bounds.
        var fleet = new (string?, Observation)[]
        {
            ("a", Observation.Failed(1, failures)),
            ("a", Observation.Running(1, 10_000_000)),
        }.ToFleet();
        var total = fleet.Fit("exponential").Foresee(fleet, 100.0 / failures).Total;
        Near.Relative(100, total.Expected, 1e-3);
        Near.Absolute(lower, total.Lower, 0.12 * lower);
        Near.Absolute(upper, total.Upper, 0.05 * upper);
    }

    [Theory, MemberData(nameof(Models.Names), MemberType = typeof(Models))]
    public void Groups_add_up_and_a_barren_one_uses_the_pooled_fit(string model)
    {
        var fleet = TestData.Observations("samples/capacitor.csv").Append(("new", Observation.Running(100, 20))).ToFleet();
        var forecast = fleet.Fit(model).Foresee(fleet, 200);
        Assert.Equal(52, forecast.Total.Running);
        Assert.Equal(FitSource.Pooled, forecast.Groups[^1].Source);
        Near.Relative(forecast.Groups.Sum(group => group.Failures.Expected), forecast.Total.Expected, 1e-12);
        Assert.All(forecast.Groups.Select(group => group.Failures).Append(forecast.Total), count =>
            Assert.InRange(count.Expected, count.Lower - 0.5, count.Upper + 0.5)
        );
        Assert.Equal(forecast.Total, fleet.Fit(model).Foresee(fleet, 200).Total);
    }

    [Fact]
    public void Without_any_fit_the_forecast_says_why()
    {
        var fleet = TestData.Fleet("hard/no-failures.csv");
        Assert.Contains("no unit has failed", Assert.Throws<InvalidOperationException>(() => fleet.Fit("lg").Foresee(fleet, 1)).Message);
    }

    // The shape's standard error is about 0.5 and the horizon is 100 scales, so under any plausible fit every unit fails.
    [Theory, InlineData("weibull"), InlineData("lg")]
    public void Where_every_unit_must_fail_the_interval_says_so(string model)
    {
        double[] times = [.. Enumerable.Range(1, 60).Select(i => 10 * Math.Pow(-Math.Log(i / 61.0), 1 / 3.0))];
        var fleet = Fleet.FromColumns([.. times.Select((time, i) => i % 2 == 0 ? time : time / 2)], [.. times.Select((_, i) => i % 2 == 0)]);
        var total = fleet.Fit([ModelCatalog.Default[model]]).Forecast(fleet, 1000).Total;
        Assert.Equal((30, 30), (total.Lower, total.Upper));
    }
}

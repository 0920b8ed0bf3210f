using System.Text;
using MathNet.Numerics.Distributions;

namespace LgReliability.Tests;

/// <summary>Forecasts under a known distribution, so that the closed forms apply.</summary>
public class SparesTests
{
    [Theory, InlineData(0.05), InlineData(3), InlineData(400)]
    public void Exponential_renewals_are_a_Poisson_process(double horizon)
    {
        var forecast = Forecast(Known("exponential", 1), horizon, new() { Renew = true, Periods = 3 }, (0, 7), (2.5, 13));
        foreach (var (i, period) in forecast.Schedule.Index())
        {
            double mean = 20 * horizon * (i + 1) / 3;
            Near.Relative(mean, period.Cumulative.Expected, 1e-6);
            Near.Relative(20 * horizon / 3, period.Failures.Expected, 1e-6);
            Near.Absolute(Quantile(count => Poisson.CDF(mean, count), 0.025), period.Cumulative.Lower, 1 + Math.Sqrt(mean) / 20);
            Near.Absolute(Quantile(count => Poisson.CDF(mean, count), 0.975), period.Cumulative.Upper, 1 + Math.Sqrt(mean) / 20);
            Near.Absolute(Quantile(count => Poisson.CDF(mean, count), 0.95), period.Stock, 1 + Math.Sqrt(mean) / 20);
        }
    }

    [Theory, InlineData(0, 0.4), InlineData(0, 5), InlineData(0, 60), InlineData(1.5, 0.4), InlineData(4, 7)]
    public void Gamma_renewals_match_the_closed_form(double age, double horizon)
    {
        // A life is two exponential stages, so the failures are half of a Poisson count, rounded down; an old unit may have passed one stage.
        double Moment(int order) =>
            Enumerable
                .Range(0, 300)
                .Sum(stages => Poisson.PMF(horizon, stages) * (Math.Pow(stages / 2, order) + age * Math.Pow((stages + 1) / 2, order)) / (1 + age));
        var total = Forecast(Known("gamma", 2, 1), horizon, new() { Renew = true }, (age, 100_000)).Total;
        if (age == 0)
            Near.Relative(horizon / 2 - 0.25 + Math.Exp(-2 * horizon) / 4, Moment(1), 1e-9);
        Near.Relative(100_000 * Moment(1), total.Expected, 1e-4);
        Near.Relative(2 * 1.96 * Math.Sqrt(100_000 * (Moment(2) - Moment(1) * Moment(1))), total.Upper - total.Lower, 0.01);
    }

    // 300 units of one age, of which a sixth have failed. By the horizon most others have too, but few of their replacements.
    [Fact]
    public void Renewal_keeps_the_doubt_about_the_first_failures()
    {
        var truth = new LifetimeDistribution(ModelCatalog.Default["lognormal"], 7, 0.5);
        double[] lives = [.. Enumerable.Range(0, 300).Select(i => truth.Quantile((i + 0.5) / 300))];
        var fleet = Fleet.FromColumns(Array.ConvertAll(lives, life => Math.Min(life, 650)), Array.ConvertAll(lives, life => life <= 650));
        var (first, all) = (fleet.Forecast(975).Total, fleet.Forecast(975, new() { Renew = true }).Total);
        Assert.InRange(lives.Count(life => life is > 650 and <= 1625), all.Lower, all.Upper);
        Assert.InRange(all.Lower - first.Lower, -10, all.Expected - first.Expected);
    }

    [Fact]
    public void A_late_period_cannot_lose_more_units_than_may_be_left_for_it()
    {
        var builder = new FleetBuilder();
        foreach (double age in (double[])[0.2, 0.5, 0.9])
            builder.Add(Observation.Failed(age, 10));
        builder.Add(Observation.Running(1, 15));
        var schedule = builder.Build().Forecast(24, new() { Periods = 4 }).Schedule;
        Assert.All(schedule.Zip(schedule.Skip(1)), pair => Assert.InRange(pair.Second.Failures.Upper, 0, 15 - pair.First.Cumulative.Lower));
    }

    [Theory, InlineData(0.5), InlineData(30)]
    public void Renewals_under_auto_match_a_simulation_of_its_curve(double horizon)
    {
        double[] lives = [.. Enumerable.Range(0, 60).Select(i => 3 * Math.Pow(-Math.Log((i + 0.5) / 60), 0.4))];
        var fleet = Fleet.FromColumns(Array.ConvertAll(lives, life => Math.Min(life, 3)), Array.ConvertAll(lives, life => life <= 3));
        var forecast = fleet.Forecast(horizon, new() { Renew = true });
        var (curve, random, failures) = (forecast.Groups[0].Fit.Distribution!, new Random(1), 0);
        const int Places = 100_000;
        for (int place = 0; place < Places; place++)
        {
            double age = curve.Quantile(double.Lerp(curve.Cdf(3), 1, (place + 0.5) / Places));
            for (; age <= 3 + horizon; age += curve.Sample(random))
                failures++;
        }

        Near.Relative((double)failures / Places, forecast.Total.Expected / forecast.Total.Running, 2e-3);
    }

    [Fact]
    public void A_warranty_counts_only_the_failures_before_its_age()
    {
        static double Risk(double from, double to) => 1 - Math.Exp(from * from / 100 - to * to / 100);
        var forecast = Forecast(Known("weibull", 2, 10), 4, new() { Warranty = 6, Periods = 2 }, (1, 100), (5, 40), (7, 1000));
        Near.Relative(100 * Risk(1, 3) + 40 * Risk(5, 6), forecast.Schedule[0].Failures.Expected, 1e-12);
        Near.Relative(100 * (Risk(1, 5) - Risk(1, 3)), forecast.Schedule[1].Failures.Expected, 1e-12);
        Assert.InRange(forecast.Total.Upper, 35, 42);
    }

    [Fact]
    public void A_renewing_warranty_ends_with_the_first_unit_that_outlives_it()
    {
        // Over a long horizon the claims of one place are geometric, with the mean F/(1 - F) = e - 1.
        var total = Forecast(Known("exponential", 1), 40, new() { Warranty = 1, Renew = true }, (0, 1)).Total;
        Near.Relative(Math.E - 1, total.Expected, 2e-3);
    }

    [Fact]
    public void Without_renewal_the_count_is_binomial()
    {
        var total = Forecast(Known("exponential", 1), 3, new(), (1, 60)).Total;
        Assert.Equal(Quantile(count => Binomial.CDF(1 - Math.Exp(-3), 60, count), 0.025), total.Lower);
        Assert.Equal(60, total.Upper);
    }

    [Fact]
    public void Retired_units_inform_the_fit_and_cannot_fail_and_periods_end_on_dates()
    {
        var builder = new FleetBuilder { Unit = TimeUnit.Days };
        builder.Add(Observation.Failed(100, 5), new() { Start = new(2025, 1, 1) });
        builder.Add(Observation.Running(150, 30), new() { Start = new(2025, 1, 1), IsRetired = true });
        builder.Add(Observation.Running(50, 10), new() { Start = new(2025, 11, 11) });
        var fleet = builder.Build();
        var forecast = fleet.Fit("exponential").Forecast(fleet, 20, new() { Periods = 2 }, TestContext.Current.CancellationToken);
        Assert.Equal(10, forecast.Total.Running);
        Near.Relative(10 * (1 - Math.Exp(-20 * 5 / 5500.0)), forecast.Total.Expected, 1e-9);
        Assert.Equal([new(2026, 1, 10), new(2026, 1, 20)], forecast.Schedule.Select(period => period.EndDate!.Value));
    }

    [Fact]
    public void Too_many_renewals_or_periods_are_refused()
    {
        Assert.Contains("1000 times", Assert.Throws<ArgumentException>(() => Forecast(Known("exponential", 1), 1e6, new() { Renew = true }, (0, 1))).Message);
        Assert.Contains("120 periods", Assert.Throws<ArgumentOutOfRangeException>(() => Forecast(Known("exponential", 1), 1, new() { Periods = 121 }, (0, 1))).Message);
    }

    private static int Quantile(Func<int, double> cdf, double probability) => Enumerable.Range(0, 100_000).First(count => cdf(count) >= probability);

    private static FleetForecast Forecast(FleetFit fits, double horizon, ForecastOptions options, params (double Age, long Count)[] units)
    {
        var builder = new FleetBuilder();
        foreach (var (age, count) in units)
            builder.Add(Observation.Running(age, count));
        return fits.Forecast(builder.Build(), horizon, options, TestContext.Current.CancellationToken);
    }

    /// <summary>A saved fit with these positive values and next to no uncertainty.</summary>
    private static FleetFit Known(string model, params double[] values)
    {
        string Json(object value) => System.Text.Json.JsonSerializer.Serialize(value);
        string group = $$$"""
            {"n":9,"failures":9,"fits":[{"model":"{{{model}}}","status":"converged","estimate":{"logLikelihood":0,
            "coordinates":{{{Json(values.Select(value => Math.Log(value)))}}},"covariance":{{{(values.Length == 1 ? "[1e-20]" : "[1e-20,0,0,1e-20]")}}} }}]}
            """;
        string text = $$"""
            {"format":"lgreliability-fits","version":1,"criterion":"aic","pooled":{{group}},"groups":[{{group}}],
            "models":[{"name":"{{model}}","parameters":{{Json(Models.Named(model).Parameters.Select(parameter => parameter.Name))}}}]}
            """;
        return FleetFit.Load(new MemoryStream(Encoding.UTF8.GetBytes(text)), ModelCatalog.Default);
    }
}

using LgReliability.Distributions;

namespace LgReliability.Tests;

public class AutoTests
{
    public static TheoryData<string> RowKinds => ["exact", "intervals", "late entry"];

    [Theory, InlineData(0.3), InlineData(1), InlineData(4)]
    public void A_curve_with_straight_log_rates_is_a_Weibull_law(double shape)
    {
        // h(t) = shape t^(shape - 1) / 50^shape, with the anchor at 50.
        var curve = new HazardCurve(50, [.. HazardCurve.Knots.ToArray().Select(knot => Math.Log(shape) + (shape - 1) * knot)]);
        var life = LifetimeDistribution.At(curve, []);
        double levelStart = (shape - 1) * Math.Exp(-12 * shape);
        foreach (double age in (double[])[0.01, 3, 47, 50, 61, 120])
        {
            Near.Relative(shape / 50 * Math.Pow(age / 50, shape - 1), life.Hazard(age), 1e-12);
            Near.Relative(Math.Pow(age / 50, shape) + levelStart, life.CumulativeHazard(age), 1e-12);
            Near.Relative(age, life.InverseCumulativeHazard(Math.Pow(age / 50, shape) + levelStart), 1e-10);
        }
    }

    [Theory, InlineData(1e-7), InlineData(0.33), InlineData(1), InlineData(2.7), InlineData(1000)]
    public void The_slopes_of_the_cumulative_hazard_match_differences(double age)
    {
        double[] rates = [.. Enumerable.Range(0, HazardCurve.Size).Select(i => Math.Sin(i * i))],
            slopes = new double[rates.Length];
        new HazardCurve(1, rates).SlopesOfLogCumulativeHazard(age, slopes);
        double Moved(int knot, double step) =>
            Math.Log(-new HazardCurve(1, [.. rates.Select((rate, i) => i == knot ? rate + step : rate)]).LogSurvival(age, default));
        for (int knot = 0; knot < rates.Length; knot++)
            Near.Absolute((Moved(knot, 1e-5) - Moved(knot, -1e-5)) / 2e-5, slopes[knot], 1e-8);
    }

    [Theory, MemberData(nameof(RowKinds))]
    public void It_finds_a_bathtub_from_every_kind_of_row(string kind)
    {
        var fit = Bathtub(kind, 40_000).Fit("auto").Groups[0].Best!;
        foreach (double age in (double[])[100, 400, 700, 900])
        {
            Near.Relative(BathtubHazard(age), fit.Distribution!.CumulativeHazard(age), 0.05, $"H({age})");
            var band = fit.SurvivalInterval(age, 0.999);
            Assert.InRange(Math.Exp(-BathtubHazard(age)), band.Lower, band.Upper);
            Assert.InRange(band.Upper - band.Lower, 1e-3, 0.05);
        }

        // The true median solves H(t) = ln 2.
        var median = fit.QuantileInterval(0.5, 0.999);
        Assert.InRange(Math.Log(2), BathtubHazard(median.Lower), BathtubHazard(median.Upper));
    }

    [Theory, MemberData(nameof(RowKinds))]
    public void Hours_and_days_give_one_forecast(string kind)
    {
        FleetForecast days = Foresee(Bathtub(kind, 300, groups: 4), 90),
            hours = Foresee(Bathtub(kind, 300, groups: 4, unit: 24), 90 * 24);
        foreach (var (one, other) in days.Groups.Select(group => group.Failures).Append(days.Total).Zip(hours.Groups.Select(group => group.Failures).Append(hours.Total)))
        {
            Near.Relative(one.Expected, other.Expected, 1e-6);
            Assert.Equal((one.Lower, one.Upper), (other.Lower, other.Upper));
        }
    }

    [Theory, InlineData(45_000, false), InlineData(99_999_999, false), InlineData(99_999, true)]
    public void One_wild_age_is_named_and_hardly_moves_the_forecast(double wild, bool hasFailed)
    {
        var (random, truth) = (new Random(1), new LifetimeDistribution(ModelCatalog.Default["weibull"], 3, 1000));
        var units = Enumerable.Range(0, 3000).Select(_ => (Life: truth.Sample(random), Age: 1500 * random.NextDouble())).ToArray();
        var fleet = Fleet.FromColumns([.. units.Select(unit => Math.Min(unit.Life, unit.Age)), wild], [.. units.Select(unit => unit.Life <= unit.Age), hasFailed]);
        double expected = units.Where(unit => unit.Life > unit.Age).Sum(unit => 1 - Math.Exp(Math.Pow(unit.Age / 1000, 3) - Math.Pow(unit.Age / 1000 + 0.2, 3)));
        var fits = fleet.Fit([ModelCatalog.Default["auto"]]);
        Near.Relative(expected, fits.Forecast(fleet, 200).Total.Expected, 0.1);
        Assert.StartsWith("1 unit is far older than all the others", Assert.Single(fits.GetWarnings()));
    }

    [Fact]
    public void A_group_without_failures_borrows_from_its_fleet_and_gains_from_its_running_time()
    {
        // Twenty groups fail at the rate 1e-4, so 200 new units should lose 200 (1 - exp(-0.1)) = 19 within 1000.
        var rows = Enumerable.Range(0, 20).SelectMany(group => Constant($"{group}", 1e-4, 400, new Random(group)));
        var fleet = rows.Append(("new", Observation.Running(0, 200))).Append(("proven", Observation.Running(2000, 200))).ToFleet();
        var forecast = Foresee(fleet, 1000);
        var (fresh, proven) = (forecast.Groups[^2], forecast.Groups[^1]);
        Assert.Equal(FitSource.Partial, fresh.Source);
        Near.Relative(19.03, fresh.Failures.Expected, 0.25);
        Assert.InRange(proven.Failures.Expected, 0.01, 5);
        Near.Relative(forecast.Groups.Sum(group => group.Failures.Expected), forecast.Total.Expected, 1e-12);

        // Independent groups would leave the total within a fifth. A shared shock of 0.3 alone takes it to e^(1.96 · 0.3) = 1.8 times.
        Assert.InRange(forecast.Total.Upper / forecast.Total.Expected, 1.7, 3);
    }

    [Fact]
    public void A_saved_fit_predicts_and_forecasts_as_before()
    {
        var fleet = Bathtub("intervals", 300, groups: 3);
        var fits = fleet.Fit("auto");
        using var stream = new MemoryStream();
        fits.Save(stream);
        stream.Position = 0;
        var loaded = FleetFit.Load(stream, ModelCatalog.Default);
        Assert.Equal(fits.Groups[1].Best!.SurvivalInterval(1500), loaded.Groups[1].Best!.SurvivalInterval(1500));
        Assert.Equal(fits.Foresee(fleet, 200).Total, loaded.Foresee(fleet, 200).Total);
    }

    [Theory]
    [InlineData("all-tied"), InlineData("five-failures-in-1588"), InlineData("heavy-tail"), InlineData("intervals-across-decades")]
    [InlineData("nanoseconds"), InlineData("only-failure-is-last"), InlineData("tied-survivors"), InlineData("tight-cluster"), InlineData("tiny-times")]
    public void Hard_data_get_a_forecast_whose_interval_is_open(string file)
    {
        var rows = TestData.Observations($"hard/{file}.csv").ConvertAll(row => ((string?)"a", row.Observation));
        double oldest = TestData.Sample($"hard/{file}.csv").LongestTime;
        var total = Foresee(rows.Append(("a", Observation.Running(oldest / 2, 50))).ToFleet(), oldest / 2).Total;
        Assert.InRange(total.Expected, total.Lower - 0.5, total.Upper + 0.5);
        Assert.True(total.Upper > total.Lower, $"{total}");
    }

    [Theory, InlineData("no-failures", "no unit has failed"), InlineData("all-left-censored", "no unit is known to have worked")]
    public void Data_that_bound_life_on_one_side_only_get_a_reason(string file, string reason) =>
        Assert.Contains(reason, Assert.Throws<InvalidOperationException>(() => Foresee(TestData.Fleet($"hard/{file}.csv"), 1)).Message);

    [Fact]
    public void It_is_neither_ranked_nor_evaluated_as_a_family()
    {
        Assert.Contains("by itself", Assert.Throws<ArgumentException>(() => Bathtub("exact", 50).Fit("auto,weibull")).Message);
        Assert.Contains("no formula", Assert.Throws<ArgumentException>(() => new LifetimeDistribution(Models.Named("auto"))).Message);
        Assert.DoesNotContain(ModelCatalog.Default.Models, model => model.Name == "auto");
    }

    private static FleetForecast Foresee(Fleet fleet, double horizon) => fleet.Forecast(horizon, null, TestContext.Current.CancellationToken);

    private static double BathtubHazard(double age) => Math.Sqrt(age / 10_000) + Math.Pow(age / 1000, 4);

    private static IEnumerable<(string?, Observation)> Constant(string group, double rate, int units, Random random) =>
        Enumerable
            .Range(0, units)
            .Select(_ => -Math.Log(random.NextDouble()) / rate)
            .Select(life => ((string?)group, life < 2000 ? Observation.Failed(life) : Observation.Running(2000)));

    /// <summary>The first to strike of an early and a wear-out cause.</summary>
    private static Fleet Bathtub(string kind, int units, int groups = 1, double unit = 1)
    {
        var random = new Random(5);
        List<(string?, Observation)> rows = [];
        while (rows.Count < units)
        {
            double life = Math.Min(10_000 * Math.Pow(Math.Log(random.NextDouble()), 2), 1000 * Math.Pow(-Math.Log(random.NextDouble()), 0.25)),
                age = 300 + 800 * random.NextDouble(),
                entry = kind == "late entry" ? Math.Max(400 * random.NextDouble() - 150, 0) : 0,
                gap = age / 8,
                lower = life > age ? age : kind == "intervals" ? Math.Floor(life / gap) * gap : life,
                upper = life > age ? double.PositiveInfinity : kind == "intervals" ? lower + gap : life;
            if (life > entry)
                rows.Add(($"{rows.Count % groups}", new(unit * lower, unit * upper, 1, unit * entry)));
        }

        return rows.ToFleet();
    }
}

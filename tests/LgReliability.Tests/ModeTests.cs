using System.Text;
using MathNet.Numerics;

namespace LgReliability.Tests;

/// <summary>Expected values are from survreg and survfit in R's survival, or from a formula.</summary>
public class ModeTests
{
    private const string Causes = "aba.b.aa.ba.";
    private static readonly double[] Ages = [2, 3, 3, 3, 5, 6, 6, 8, 9, 11, 12, 14];

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    private static Fleet Twelve(double[]? entries = null, FleetBuilder? builder = null, string? group = null, long count = 1)
    {
        builder ??= new();
        foreach (var (i, age) in Ages.Index())
        {
            var life = new Observation(age, Causes[i] == '.' ? double.PositiveInfinity : age, count, entries?[i] ?? 0);
            var details = new UnitDetails { Mode = $"{Causes[i]}", Conditions = builder.Covariates.Count > 0 ? [i % 3 + 1] : null };
            if (group is null)
                builder.Add(life, details);
            else
                builder.Add(group, life, details);
        }

        return builder.Build();
    }

    private static double HazardOfA(double age) => Math.Pow(age / 12.701026397478, 1.666719330794);

    private static double HazardOfB(double age) => Math.Pow(age / 16.456530798833, 1.808367128377);

    private static FleetFit Reloaded(FleetFit fits, Func<string, string>? edit = null)
    {
        using var stream = new MemoryStream();
        fits.Save(stream);
        string json = Encoding.UTF8.GetString(stream.ToArray());
        return FleetFit.Load(new MemoryStream(Encoding.UTF8.GetBytes(edit?.Invoke(json) ?? json)), ModelCatalog.Default);
    }

    [Fact]
    public void Each_mode_has_the_others_as_suspensions_and_the_unit_has_their_product()
    {
        var fits = Twelve().Fit("weibull");
        Assert.Equal(["a", "b"], fits.Modes.Keys);
        Near.Absolute(-18.194732722717, fits.Modes["a"].Groups[0].Best!.LogLikelihood, 1e-8);
        Near.Absolute(-12.289451634494, fits.Modes["b"].Groups[0].Best!.LogLikelihood, 1e-8);
        var whole = fits.Resolve(null).Fit!;
        Assert.Equal((12, 8), (whole.UnitCount, whole.FailureCount));
        Near.Relative(Math.Exp(-HazardOfA(7) - HazardOfB(7)), whole.Distribution!.Survival(7), 1e-6);
        Near.Relative((1.666719330794 * HazardOfA(7) + 1.808367128377 * HazardOfB(7)) / 7, whole.Distribution.Hazard(7), 1e-6);
        Near.Relative(Integrate.OnClosedInterval(age => Math.Exp(-HazardOfA(age) - HazardOfB(age)), 0, 100), whole.Distribution.Mean, 1e-6);
        Near.Relative(-Math.Log(0.9), HazardOfB(whole.Without("a").Distribution!.Quantile(0.1)), 1e-6);
        Assert.Contains("independent", fits.GetWarnings(Token)[0]);
        Assert.Throws<ArgumentException>(() => whole.Without("a").Without("b"));
    }

    [Fact]
    public void With_covariates_each_mode_has_its_regression()
    {
        var fits = Twelve(builder: new() { Covariates = [new("x")] }).Fit("weibull");
        Near.Relative(0.3414189062465, fits.Modes["a"].Groups[0].Best!.Regression!.Coefficients["x"], 1e-5);
        Near.Absolute(-11.6346281698485, Reloaded(fits).Modes["b"].Groups[0].Best!.LogLikelihood, 1e-7);
        Assert.Contains("regression of its own", fits.Groups[0].Fits[0].Message);
    }

    [Fact]
    public void Many_failures_give_the_unit_the_interval_of_the_delta_method()
    {
        // Two constant hazards add up to one, whose logarithm has the variance 1/failures.
        var whole = Twelve(count: 10_000).Fit("exponential").Groups[0].Best!;
        double rate = 8 / Ages.Sum(),
            reach = 1.959964 / Math.Sqrt(80_000);
        Near.Relative(reach, Math.Log(whole.HazardInterval(3).Upper / rate), 0.005);
        Near.Relative(reach, Math.Log(-Math.Log(whole.SurvivalInterval(3).Lower) / (3 * rate)), 0.005);
        Near.Relative(reach, Math.Log(whole.QuantileInterval(0.1).Upper * rate / -Math.Log(0.9)), 0.005);
    }

    [Fact]
    public void A_mode_that_sets_in_late_leaves_the_early_intervals_to_the_other()
    {
        var builder = new FleetBuilder();
        foreach (double age in (double[])[2, 10, 13, 23, 28, 30, 65, 80, 106, 143, 173, 247])
            builder.Add(Observation.Failed(age), new() { Mode = "early" });
        foreach (double age in (double[])[147, 181, 212, 245, 275, 293])
            builder.Add(Observation.Failed(age), new() { Mode = "late" });
        builder.Add(Observation.Running(300, 8));
        var whole = builder.Build().Fit("lognormal").Groups[0].Best!;
        foreach (double age in (double[])[1e-9, 3, 13])
        {
            Near.Absolute(whole.Modes["early"].SurvivalInterval(age).Lower, whole.SurvivalInterval(age).Lower, 0.01);
            Assert.True(whole.HazardInterval(age).Upper < 1.1 * whole.Modes["early"].HazardInterval(age).Upper);
        }

        Assert.InRange(whole.QuantileInterval(0.1).Lower, 1, 10);
        Assert.Equal(whole.Modes["late"].QuantileInterval(0.1), whole.Without("early").QuantileInterval(0.1));
    }

    [Fact]
    public void The_incidence_is_that_of_survfit()
    {
        IReadOnlyList<IncidenceCurve> Curves(Fleet fleet) =>
            IncidenceCurve.Estimate(fleet.Modes.Values.Select(mode => mode.Pooled), 0.95, Token);
        var curves = Curves(Twelve());
        Assert.Equal([2, 3, 6, 8, 12], curves[0].Steps.Select(step => step.Time));
        var last = curves[0].Steps[^1];
        Near.Relative(0.52291666666667, last.Incidence, 1e-12);
        Near.Relative(0.17062476682252, last.StandardError, 1e-11);
        Near.Relative(0.175771276606949, last.Lower, 1e-10);
        Near.Relative(0.7852361225430, last.Upper, 1e-10);
        Near.Relative(0.11400977028267, curves[1].IncidenceInterval(10).StandardError, 1e-11);
        Assert.Null(curves[1].IncidenceInterval(15).Estimate);

        var late = Curves(Twelve(entries: [0, 0, 0, 0, 0, 0, 3, 0, 4, 0, 5, 0]));
        Near.Relative(0.5324263038549, late[0].Steps[^1].Incidence, 1e-11);
        Near.Relative(0.3369614512472, late[1].Steps[^1].Incidence, 1e-11);
    }

    [Theory]
    [InlineData(5, double.PositiveInfinity)]
    [InlineData(500, double.PositiveInfinity)]
    [InlineData(5, 10)]
    public void A_modes_forecast_is_its_hazard_over_the_survival_of_both(double horizon, double warranty)
    {
        var fleet = Twelve(count: 50);
        var forecast = fleet.Fit("weibull").Forecast(fleet, horizon, new() { Periods = 2, Warranty = warranty }, Token);
        double Risk(double age, double time) =>
            Integrate.OnClosedInterval(
                t => 1.666719330794 * HazardOfA(t) / t * Math.Exp(HazardOfA(age) + HazardOfB(age) - HazardOfA(t) - HazardOfB(t)),
                age,
                Math.Clamp(warranty, age, age + Math.Min(time, 100))
            );
        double Expected(double time) => 50 * (Risk(3, time) + Risk(6, time) + Risk(9, time) + Risk(14, time));
        var (ofA, ofB) = (forecast.Modes["a"], forecast.Modes["b"]);
        Near.Relative(Expected(horizon), ofA.Total.Expected, 1e-4);
        Near.Relative(Expected(horizon / 2), ofA.Schedule[0].Failures.Expected, 1e-4);
        Near.Relative(forecast.Total.Expected, ofA.Total.Expected + ofB.Total.Expected, 1e-12);

        // Even where every unit fails, it is open of what.
        Assert.True(ofA.Total.Lower < 0.9 * ofA.Total.Expected && ofA.Total.Upper > 1.1 * ofA.Total.Expected, $"{ofA.Total}");
    }

    [Theory]
    [InlineData(10)]
    [InlineData(400)]
    public void With_renewal_a_constant_hazard_keeps_its_rate_beside_any_other(double horizon)
    {
        var builder = new FleetBuilder();
        foreach (int i in Enumerable.Range(0, 40))
        {
            builder.Add(Observation.Failed(9 + i / 20.0), new() { Mode = "wear" });
            builder.Add(Observation.Failed(0.1 + i / 4.0), new() { Mode = "chance" });
            builder.Add(Observation.Running(i / 4.0));
        }

        var fleet = builder.Build();
        var fits = fleet.Fit("exponential,weibull", new() { Criterion = Criterion.Bic });
        var chance = fits.Groups[0].Best!.Modes["chance"];
        Assert.Equal("exponential", chance.Model.Name);
        var forecast = fits.Forecast(fleet, horizon, new() { Renew = true, Periods = 3 }, Token);
        Assert.All(
            forecast.Modes["chance"].Schedule,
            period => Near.Relative(40 * horizon / 3 * chance.Parameters["rate"], period.Failures.Expected, 0.01)
        );
    }

    // By the horizon most of the cohort has worn out, and few of the replacements have failed.
    [Fact]
    public void With_renewal_the_interval_for_one_cohort_holds_what_then_comes()
    {
        const int Fleets = 200;
        const double Age = 0.9;
        const double Horizon = 0.4;
        var random = new Random(1);
        double Weibull(double shape, double scale) => scale * Math.Pow(-Math.Log(1 - random.NextDouble()), 1 / shape);
        (double Age, string Mode) Life() => new[] { (Weibull(0.8, 6), "early"), (Weibull(8, 1.2), "wear") }.Min();
        bool Holds(int seed)
        {
            var (builder, came) = (new FleetBuilder(), 0);
            for (int unit = 0; unit < 300; unit++)
            {
                var (failure, mode) = Life();
                builder.Add(failure <= Age ? Observation.Failed(failure) : Observation.Running(Age), new() { Mode = mode });
                for (; failure is > Age and <= Age + Horizon; failure += Life().Age)
                    came++;
            }

            var fleet = builder.Build();
            var total = fleet.Fit("weibull").Forecast(fleet, Horizon, new() { Renew = true, Seed = seed }, Token).Total;
            return total.Lower <= came && came <= total.Upper;
        }

        // 95%, give or take two and a half standard errors.
        Assert.InRange(Enumerable.Range(0, Fleets).Count(Holds), 183, 197);
    }

    [Theory]
    [InlineData("lg,weibull")]
    [InlineData("auto")]
    [InlineData("cure:weibull")]
    public void Saved_modes_predict_as_they_did(string models)
    {
        var builder = new FleetBuilder();
        Twelve(builder: builder, group: "one");
        var fleet = Twelve(builder: builder, group: "other", count: 9);
        var fits = fleet.Fit(models);
        var loaded = Reloaded(fits);
        Assert.Equal(fits.Resolve("one").Fit!.SurvivalInterval(7), loaded.Resolve("one").Fit!.SurvivalInterval(7));
        Assert.Equal(fits.Pooled.Best!.Distribution!.Hazard(7), loaded.Resolve("unseen").Fit!.Distribution!.Hazard(7));
        Assert.Equal(fits.GetWarnings(Token), loaded.GetWarnings(Token));
        Assert.Equal(fits.Foresee(fleet, 3).Modes["b"].Total.Expected, loaded.Foresee(fleet, 3).Modes["b"].Total.Expected);
        Assert.Throws<InvalidDataException>(() => Reloaded(fits, json => json.Replace("\"name\":\"b\"", "\"name\":\"a\"")));
    }

    [Fact]
    public void Shards_merge_mode_by_mode()
    {
        FleetFit[] shards = [Twelve(group: "one").Fit("weibull"), Twelve(group: "other").Fit("weibull")];
        Near.Relative(Math.Exp(-HazardOfA(7) - HazardOfB(7)), FleetFit.Merge(shards).Find("other")!.Best!.Distribution!.Survival(7), 1e-6);
        Assert.Contains("modes", Assert.Throws<ArgumentException>(() => FleetFit.Merge([shards[0], shards[1].Modes["a"]])).Message);
    }

    [Fact]
    public void A_mode_that_a_group_has_not_seen_is_borrowed_with_a_warning()
    {
        var builder = new FleetBuilder();
        builder.Add("young", Observation.Failed(18), new() { Mode = "a" });
        var fits = Twelve(builder: builder, group: "old").Fit("exponential");
        Near.Relative(1.0 / 18 + 3.0 / 100, fits.Resolve("young").Fit!.Distribution!.Hazard(1), 1e-8);
        Assert.Contains(fits.GetWarnings(Token), warning => warning.Contains("'b' has no estimate in 1 group"));
    }

    [Fact]
    public void What_does_not_split_by_mode_is_refused_and_leaves_no_trace()
    {
        var builder = new FleetBuilder();
        Twelve(builder: builder);
        string Refusal(Observation life, UnitDetails details) => Assert.Throws<ArgumentException>(() => builder.Add(life, details)).Message;
        Assert.Contains("every failure", Refusal(Observation.Failed(1), default));
        Assert.Contains("exact age", Refusal(new(1, 2), new() { Mode = "a" }));
        Assert.Contains("right truncation", Refusal(Observation.Failed(1), new() { Mode = "a", SeenBy = 3 }));
        Assert.Equal(12, builder.Build().Modes["b"].Pooled.UnitCount);
    }
}

using System.Text;
using System.Text.Json;
using static LgReliability.Tests.Stress;

namespace LgReliability.Tests;

/// <summary>Expected values are from R: survreg, drop1 and predict, or optim on the likelihood written out.</summary>
public class RegressionTests
{
    public static TheoryData<string> ModelNames => ["weibull", "gamma", "lg", "lindley", "el"];

    [Theory]
    [InlineData(
        "weibull",
        -243.628474429,
        0.53570592441,
        -1.62333794991,
        0.218149159727,
        0.279301628607,
        4179.8731026,
        1690.41319981,
        10335.5434966
    )]
    [InlineData(
        "lognormal",
        -243.033103774,
        0.496682688847,
        -1.72770132364,
        0.249819308102,
        0.342603283106,
        4367.8319903,
        1574.75964112,
        12114.836955
    )]
    [InlineData(
        "loglogistic",
        -243.608891283,
        0.500654446444,
        -1.75668150808,
        0.247760664216,
        0.330180536422,
        4530.40381167,
        1650.16296372,
        12437.8980428
    )]
    [InlineData(
        "exponential",
        -258.952561487,
        0.543998525205,
        -1.65967265019,
        0.612098852133,
        0.818756381435,
        1503.86991105,
        125.282521116,
        18052.196661
    )]
    public void Fits_and_lives_in_use_are_those_of_survreg(string model, double height, params double[] expected)
    {
        var fit = Capacitors.Regress(model);
        Near(height, fit.LogLikelihood, 1e-10);
        Near(2 * (fit.Parameters.Count + 2) - 2 * height, fit.Aic, 1e-10);
        Assert.Equal(Eyring, fit.Regression!.Coefficients.Keys);
        foreach (var (value, actual) in expected.Zip(fit.Regression.Coefficients.Values.Concat(fit.Regression.CoefficientErrors.Values)))
            Near(value, actual, 1e-6);
        Near(expected[4..], fit.At(150, 100).QuantileInterval(0.1), 1e-5);
        Assert.Equal(model, fit.At(150, 100).Distribution!.Model.Name);
        Assert.Null(fit.Regression.Intercept);
        Assert.Equal(model is "weibull" or "exponential", fit.Regression.HazardRatios.Count > 0);
    }

    [Fact]
    public void Effects_and_tests_are_those_of_R()
    {
        var fit = Capacitors.Regress("weibull");
        var regression = fit.Regression!;
        Near(Math.Exp(1.92229085806), fit.Parameters["scale"], 1e-5);
        Near([96.3204580857, 12.6438946785, 733.7636765993], regression.HazardRatioInterval("log:volts"), 1e-5);
        Near([20.21181046807, 6.89017873509, 59.28979466331], regression.AccelerationInterval([180, 350], [150, 100]));
        Near(
            [-1.62333794991, -2.20894519666, -1.0511258714],
            regression.CoefficientInterval("log:volts", method: IntervalMethod.Profile),
            1e-4
        );
        Assert.Equal([5.255659, 20.320795], regression.TestTerms().Select(test => Math.Round(test.Statistic, 6)));
        Near(12.9565909129, regression.TestCommonShape()!.Statistic, 1e-7);
        Assert.Equal(7, regression.TestCommonShape()!.DegreesOfFreedom);
        Assert.Equal("celsius = 180, volts = 350", regression.GetLevels()[^1].Name);
        Assert.Equal(["celsius = 150 lies outside the tested range, 170 to 180"], regression.FindExtrapolations(150, 350));
    }

    [Fact]
    public void A_profile_at_use_conditions_is_that_of_the_fit_whose_origin_they_are()
    {
        var moved = Fleet(
            ["a", "b"],
            CapacitorRows.Select(row => (row.Life, new CovariateValue[] { row.Conditions[0].Number - 150, row.Conditions[1].Number - 100 }))
        );
        var expected = moved.Regress("weibull").ParameterInterval("scale", method: IntervalMethod.Profile);
        var actual = Fleet(["celsius", "volts"], CapacitorRows)
            .Regress("weibull")
            .At(150, 100)
            .QuantileInterval(1 - Math.Exp(-1), method: IntervalMethod.Profile);
        Near([expected.Estimate, expected.Lower, expected.Upper], actual, 1e-3);
        Assert.Equal(IntervalMethod.Profile, actual.Method);
    }

    [Fact]
    public void A_category_has_a_coefficient_for_each_level_but_the_first_and_is_one_term()
    {
        var fit = Fleet(["celsius", "category:volts"], CapacitorRows.Reverse()).Regress("weibull");
        Assert.Equal(["celsius", "volts=250", "volts=300", "volts=350"], fit.Regression!.Coefficients.Keys);
        Near(-0.9106944889772, fit.Regression.Coefficients["volts=300"], 1e-6);
        Assert.Equal(
            (23.390549, 3),
            fit.Regression.TestTerms().Select(test => (Math.Round(test.Statistic, 6), test.DegreesOfFreedom)).Last()
        );
        Assert.Contains("'400' of 'volts' was not in the data", Assert.Throws<ArgumentException>(() => fit.At(170, "400")).Message);
    }

    [Fact]
    public void Full_one_hot_columns_are_a_category()
    {
        static CovariateValue[] Encoded(CovariateValue[] row) =>
            [.. ((int[])[200, 250, 300, 350]).Select(volts => new CovariateValue(row[1].Number == volts ? 1 : 0)), row[0]];
        var fit = Fleet(["a", "b", "c", "d", "celsius"], CapacitorRows.Select(row => (row.Life, Encoded(row.Conditions))))
            .Regress("weibull");
        Assert.Equal(["b", "c", "d", "celsius"], fit.Regression!.Coefficients.Keys);
        Near(-0.9106944889772, fit.Regression.Coefficients["c"], 1e-6);
        Assert.Contains("was not in the data", Assert.Throws<ArgumentException>(() => fit.At(0, 0, 0, 0, 170)).Message);
    }

    [Fact]
    public void Intervals_entries_and_counts_enter_the_likelihood()
    {
        var rows = CapacitorRows.Select((row, i) =>
        {
            double time = row.Life.Lower,
                entry = (i + 1) % 3 == 0 ? Math.Floor(0.6 * time) : 0,
                lower = row.Life.IsRunning ? time : ((i + 1) % 5) switch { 1 => entry, 2 => 0.8 * time, _ => time };
            return (new Observation(lower, row.Life.Upper, 1 + (i + 1) % 4, entry), row.Conditions);
        });
        var fit = Fleet(Eyring, rows).Regress("gamma");
        Near(-413.387000813, fit.LogLikelihood, 1e-9);
        Near(-1.83933999769, fit.Regression!.Coefficients["log:volts"], 1e-5);
        Near(0.274976843966, fit.Regression.CoefficientErrors["log:volts"], 1e-4);
    }

    [Theory]
    [InlineData("lg", -244.77320081323, -1.6059181104)]
    [InlineData("scaled:lg", -244.77320081323, -1.6059181104)]
    [InlineData("shift:lognormal", -242.99528039861, -1.71565967079)]
    [InlineData("cure:weibull", -243.62847442858, -1.62333794203)]
    [InlineData("fix:shape=2:weibull", -245.8057286265, -1.6388062129)]
    public void Derived_models_and_one_without_a_scale_reach_the_maximum_of_optim(string model, double height, double coefficient)
    {
        var fit = Capacitors.Regress(model);
        Near(height, fit.LogLikelihood, 1e-9);
        Near(coefficient, fit.Regression!.Coefficients["log:volts"], 1e-6);
        Assert.True(fit.At(150, 100).QuantileInterval(0.1) is { Lower: > 0, Upper: < double.PositiveInfinity });
    }

    [Fact]
    public void A_large_fleet_keeps_a_cure_fraction_and_a_threshold()
    {
        var rows = Draw(new(5), 20_000, 2, [1], 1e9);
        var cured = Fleet(["x"], rows.Select((row, i) => i % 4 == 0 ? (Observation.Running(2000), row.Conditions) : row))
            .Regress("cure:lg");
        Assert.Equal(0.25, cured.At(1).Distribution!.Survival(double.PositiveInfinity), 1e-3);

        var late = rows.Select(row => (Observation.Failed(row.Life.Lower + 50 * Math.Exp(row.Conditions[0].Number)), row.Conditions));
        Near(50 * Math.E, Fleet(["x"], late).Regress("shift:weibull").At(1).Parameters["threshold"], 0.02);
    }

    [Fact]
    public void The_penalty_is_on_standardised_coefficients_and_is_no_part_of_the_log_likelihood()
    {
        var fit = Capacitors.Regress("weibull", penalty: 100);
        Near(-245.220877189, fit.LogLikelihood, 1e-7);
        Near(-1.1465595809, fit.Regression!.Coefficients["log:volts"], 1e-5);
        Assert.Empty(fit.Regression.TestTerms());
    }

    [Fact]
    public void A_plugin_with_only_the_required_members_gives_the_same_regression()
    {
        var fit = Capacitors.Fit([new PaperWeibull()]).Groups[0].Best!;
        Near(-243.628474429, fit.LogLikelihood, 1e-9);
        Near([4179.8731026, 1690.41319981, 10335.5434966], fit.At(150, 100).QuantileInterval(0.1), 1e-3);
    }

    [Theory]
    [MemberData(nameof(ModelNames))]
    public void No_result_depends_on_the_unit_of_time_or_on_the_origin_and_scale_of_a_covariate(string model)
    {
        static CovariateValue[] Moved(CovariateValue[] row) => [row[0].Number * 1.8 + 1e6, row[1].Number * -1e-9];
        var fit = Fleet(["a", "b"], CapacitorRows).Regress(model);
        var other = Fleet(
                ["a", "b"],
                CapacitorRows.Select(row => (new Observation(row.Life.Lower * 3600, row.Life.Upper * 3600), Moved(row.Conditions)))
            )
            .Regress(model);
        Assert.Equal(fit.LogLikelihood!.Value - 32 * Math.Log(3600), other.LogLikelihood!.Value, 1e-5);
        Near(fit.Regression!.Coefficients["a"], 1.8 * other.Regression!.Coefficients["a"], 1e-4);
        Near(3600 * fit.At(150, 100).Distribution!.Quantile(0.1), other.At(Moved([150, 100])).Distribution!.Quantile(0.1), 1e-3);
        Assert.Equal(model is "lg" or "lindley" or "el", fit.Regression.Intercept is not null);
    }

    [Theory]
    [MemberData(nameof(ModelNames))]
    public void Saved_regressions_predict_bit_for_bit(string model)
    {
        var fits = Fleet(["arrhenius:celsius", "category:volts"], CapacitorRows).Fit([ModelCatalog.Default[model]]);
        using var stream = new MemoryStream();
        fits.Save(stream);
        var loaded = FleetFit.Load(new MemoryStream(stream.ToArray()), ModelCatalog.Default);
        var (before, after) = (fits.Groups[0].Best!, loaded.Groups[0].Best!);
        Assert.Equal(fits.Covariates, loaded.Covariates);
        Assert.Equal(before.Aic, after.Aic);
        Assert.Equal(before.Regression!.CoefficientInterval("volts=350"), after.Regression!.CoefficientInterval("volts=350"));
        Assert.Equal(before.At(150, "250").QuantileInterval(0.1), after.At(150, "250").QuantileInterval(0.1));
        Assert.InRange(after.At(150, "250").QuantileInterval(0.1).Lower, 100, 2000);

        byte[] damaged = Encoding.UTF8.GetBytes(Encoding.UTF8.GetString(stream.ToArray()).Replace("\"covariate\":1", "\"covariate\":7"));
        Assert.Contains(
            "design",
            Assert.Throws<InvalidDataException>(() => FleetFit.Load(new MemoryStream(damaged), ModelCatalog.Default)).Message
        );
    }

    [Fact]
    public void Each_group_has_its_own_regression()
    {
        var builder = new FleetBuilder { Covariates = Array.ConvertAll(Eyring, Covariate.Parse) };
        foreach (var (life, conditions) in CapacitorRows)
        {
            builder.Add("squared", new(life.Lower * life.Lower, life.Upper * life.Upper), new() { Conditions = conditions });
            builder.Add("plain", life, new() { Conditions = conditions });
        }

        var fits = builder.Build().Fit([ModelCatalog.Default["weibull"]]);
        Near(-1.62333794991, fits.Find("plain")!.Best!.Regression!.Coefficients["log:volts"], 1e-6);
        Near(2 * -1.62333794991, fits.Find("squared")!.Best!.Regression!.Coefficients["log:volts"], 1e-6);
        Assert.Equal(128, fits.Pooled.Best!.UnitCount);
    }

    [Fact]
    public void A_large_fleet_gives_the_fit_of_its_rows_with_counts()
    {
        var fit = Fleet(Eyring, Enumerable.Repeat(CapacitorRows, 400).SelectMany(rows => rows)).Regress("weibull");
        Near(400 * -243.628474429, fit.LogLikelihood, 1e-10);
        Near(0.279301628607 / 20, fit.Regression!.CoefficientErrors["log:volts"], 1e-6);
    }

    [Fact]
    public void Two_hundred_covariates_are_recovered_on_a_small_stack()
    {
        double[] truth = [.. Enumerable.Range(0, 200).Select(i => 0.1 * Math.Sin(i))];
        var fleet = Fleet(Names(200), Draw(new(1), 3000, 2, truth, 200));
        LifeRegression? regression = null;
        var thread = new Thread(() => regression = fleet.Regress("weibull").Regression, 512 << 10);
        thread.Start();
        thread.Join();
        double squares = Names(200)
            .Zip(truth, (name, value) => Math.Pow((regression!.Coefficients[name] - value) / regression.CoefficientErrors[name], 2))
            .Average();
        Assert.InRange(squares, 0.7, 1.4);
    }

    [Fact]
    public void The_tests_of_shape_and_of_fit_keep_their_level_and_find_a_real_difference()
    {
        var random = new Random(2);
        LifetimeFit[] fits =
        [
            .. Enumerable.Range(0, 200).Select(_ => Fleet(Names(2), Draw(random, 30, 2, [2, -1], 300)).Regress("weibull")),
        ];
        Assert.InRange(fits.Count(fit => fit.Regression!.TestCommonShape()?.PValue < 0.05), 2, 18);
        Assert.InRange(fits.Count(fit => fit.TestLackOfFit()?.PValue < 0.05), 1, 18);

        var mixed = Fleet(
            ["x"],
            ((int[])[1, 4]).SelectMany(shape => Draw(random, 40, shape, [], 300).Select(row => (row.Life, new CovariateValue[] { shape })))
        );
        Assert.Contains(mixed.Fit([ModelCatalog.Default["weibull"]]).GetWarnings(), warning =>
            warning.Contains("differs between the levels")
        );
    }

    [Fact]
    public void Nothing_predicts_without_the_conditions()
    {
        var fits = Capacitors.Fit([ModelCatalog.Default["weibull"]]);
        var fit = fits.Groups[0].Best!;
        Assert.Contains("with At", Assert.Throws<InvalidOperationException>(() => fit.Distribution!.Survival(1)).Message);
        Assert.Null(fit.MeasureGoodnessOfFit());
        Assert.Contains("celsius, volts", Assert.Throws<InvalidOperationException>(() => fit.QuantileInterval(0.1)).Message);
        Assert.Throws<InvalidOperationException>(() => fit.TestValues(new Dictionary<string, double> { ["shape"] = 1 }));
        Assert.Throws<ArgumentException>(() => fit.At(150));
        Assert.Throws<ArgumentException>(() => fits.Forecast(TestData.Fleet("samples/generator-fans.csv"), 1));
        Assert.Contains("auto", Assert.Throws<ArgumentException>(() => Capacitors.Forecast(1)).Message);
        Assert.Throws<ArgumentException>(() => Capacitors.Fit(fits.Models, new() { Pooling = Pooling.Partial }));
        Assert.Throws<ArgumentException>(() => Capacitors.Backtest());
        Assert.Contains("\"log:volts\":-1.6233", JsonSerializer.Serialize(fits));
    }

    /// <summary>Weibull as the LG paper writes it, where a stretch of time is no straight move of the coordinates.</summary>
    private sealed class PaperWeibull : IDistributionModel
    {
        public string Name => "paper-weibull";

        public IReadOnlyList<Parameter> Parameters { get; } = [Parameter.Positive("gamma"), Parameter.Positive("theta")];

        public double LogSurvival(double time, ParameterValues values) => -values[1] * Math.Pow(time, values[0]);

        public double LogHazard(double time, ParameterValues values) => Math.Log(values[0] * values[1]) + (values[0] - 1) * Math.Log(time);

        public IEnumerable<double[]> StartingValues(LifetimeSample sample) => [[1, 1 / sample.MeanLife]];
    }
}

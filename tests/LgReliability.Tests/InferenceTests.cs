namespace LgReliability.Tests;

/// <summary>Unless said otherwise, expected values are from R 4.2 and survival 3.5: survreg, and optimize with uniroot for the profiles.</summary>
public class InferenceTests
{
    private static readonly LifetimeFit Fans = Models.Fit("samples/generator-fans.csv", "weibull");

    [Fact]
    public void Wald_intervals_match_survreg()
    {
        Holds((0.69762913636, 1.60587848026), Fans.ParameterInterval("shape", 0.9), IntervalMethod.Wald);
        Holds((12220.6687479, 56586.4340473), Fans.ParameterInterval("scale", 0.9), IntervalMethod.Wald);
        Holds((74.8244203372, 1551.52397002), Fans.QuantileInterval(0.01), IntervalMethod.Wald);
        Holds((1686.2073720399, 5836.93314452), Fans.QuantileInterval(0.1), IntervalMethod.Wald);
        Holds((8524.7508560615, 40584.04227346), Fans.QuantileInterval(0.5), IntervalMethod.Wald);
        Holds((1.81887243709e-05, 7.33595382327e-05), Fans.HazardInterval(5000), IntervalMethod.Wald);
        Near.Relative(-0.0957276112239 * 1.05844584995 * 26296.8451742, Fans.GetCovariance()![0, 1], 1e-6);
    }

    [Fact]
    public void Profile_intervals_match_R()
    {
        Holds((0.605974189512, 1.657940856502), Fans.ParameterInterval("shape", method: IntervalMethod.Profile), IntervalMethod.Profile);
        Holds((1420.24657677, 5662.48431408), Fans.QuantileInterval(0.1, method: IntervalMethod.Profile), IntervalMethod.Profile);
    }

    [Fact]
    public void The_symmetric_interval_is_the_papers_and_may_leave_the_domain()
    {
        var fit = Models.Fit("samples/vinyl-chloride.csv", "lg");
        var symmetric = fit.ParameterInterval("p", method: IntervalMethod.Symmetric);
        Near.Absolute(0.6346 + 1.96 * 0.3079, symmetric.Upper, 1e-3);
        Near.Absolute(0.6346 - 1.96 * 0.3079, symmetric.Lower, 1e-3);
        Assert.InRange(fit.ParameterInterval("p").Upper, 0.9, 0.99);
    }

    [Fact]
    public void Survival_intervals_hold_with_five_failures_in_1588()
    {
        var fit = Models.Fit("hard/five-failures-in-1588.csv", "weibull");
        var wald = fit.SurvivalInterval(720);
        Near.Absolute(0.745159, wald.Estimate, 1e-6);
        Near.Relative(1.35e-7, wald.Lower, 0.01);
        Near.Absolute(0.99455, wald.Upper, 1e-5);
        Near.Absolute(0.98024, fit.SurvivalInterval(720, 0.9, IntervalMethod.Profile).Upper, 1e-5);
        Assert.Equal(new ConfidenceInterval(1, 1, 1, 0.95, IntervalMethod.Wald), fit.SurvivalInterval(0));
    }

    [Fact]
    public void On_a_boundary_the_interval_is_a_profile_and_open_towards_the_edge()
    {
        var fit = Models.Fit("samples/capacitor.csv", "lg", "170C-350V");
        Holds((0, 0.0130067501445), fit.ParameterInterval("theta"), IntervalMethod.Profile);
        Holds((-198.595113894, 1), fit.ParameterInterval("p"), IntervalMethod.Profile);
        Assert.Null(fit.GetCovariance());
        Assert.Equal(0, Models.Fit("samples/bank-waiting.csv", "el").ParameterInterval("alpha").Upper);
    }

    [Theory, InlineData(new[] { 950.0, 1000, 1040, 1010, 990 }), InlineData(new[] { 448.0, 288, 25, 123, 71 })]
    public void ELs_profile_interval_holds_that_of_its_Weibull_edge(double[] times)
    {
        var (el, weibull) = (Models.Complete(times).Fit(Models.Named("el")), Models.Complete(times).Fit(Models.Named("weibull")));
        var (outer, inner) = (el.QuantileInterval(0.1), weibull.QuantileInterval(0.1, method: IntervalMethod.Profile));
        Assert.Equal(FitStatus.Boundary, el.Status);
        Assert.True(outer.Lower <= inner.Lower * 1.0001 && outer.Upper >= inner.Upper / 1.0001, $"{outer} does not hold {inner}");
    }

    [Fact]
    public void An_estimate_that_overflows_claims_no_certainty()
    {
        var interval = Models.Complete(100, 101).Fit(Models.Named("weibull")).SurvivalInterval(2000);
        Assert.Equal((0, 0, 1), (interval.Estimate, interval.Lower, interval.Upper));
    }

    [Fact]
    public void The_profile_is_open_where_the_false_summit_is_high_enough()
    {
        // At this level the limit law lies inside the region, so theta has no lower bound.
        var theta = Models.Fit("samples/generator-fans.csv", "lg").ParameterInterval("theta", 0.9999, IntervalMethod.Profile);
        Assert.Equal(0, theta.Lower);
        Assert.InRange(theta.Upper, theta.Estimate, 1);
    }

    [Theory, InlineData("samples/bank-waiting.csv", 0.248), InlineData("samples/vinyl-chloride.csv", 2.034)]
    public void LG_against_Lindley(string file, double statistic)
    {
        var lg = Models.Fit(file, "lg");
        var test = lg.TestAgainst(Models.Fit(file, "lindley"));
        Near.Absolute(statistic, test.Statistic, 5e-4);
        Near.Absolute(MathNet.Numerics.SpecialFunctions.Erfc(Math.Sqrt(statistic / 2)), test.PValue, 5e-4);
        Near.Absolute(statistic, lg.TestValues(new Dictionary<string, double> { ["p"] = 0 }).Statistic, 5e-4);
        Assert.Throws<ArgumentException>(() => lg.TestAgainst(Models.Fit(file, "weibull")));
    }

    [Fact]
    public void Weibull_within_EL_has_half_the_usual_p_value()
    {
        // From the reference fits: −55.30720 and −55.44962.
        const string Vinyl = "samples/vinyl-chloride.csv";
        var el = Models.Fit(Vinyl, "el");
        foreach (
            var test in new[]
            {
                el.TestAgainst(Models.Fit(Vinyl, "weibull")),
                el.TestValues(new Dictionary<string, double> { ["alpha"] = 0 }),
            }
        )
        {
            Assert.True(test.IsOnEdge);
            Near.Absolute(0.2848, test.Statistic, 1e-3);
            Near.Absolute(0.5936 / 2, test.PValue, 1e-3);
        }

        Assert.Equal(1, Models.Fit("samples/bank-waiting.csv", "el").TestAgainst(Models.Fit("samples/bank-waiting.csv", "weibull")).PValue);
    }

    [Fact]
    public void Stated_values_match_survreg_with_a_fixed_scale()
    {
        Near.Relative(8.43628318402, Fans.TestValues(new Dictionary<string, double> { ["shape"] = 2 }).Statistic, 1e-8);
        var both = Fans.TestValues(new Dictionary<string, double> { ["shape"] = 1.05844584995, ["scale"] = 26296.8451742 });
        Assert.Equal((0, 2), (both.Statistic, both.DegreesOfFreedom));
        Assert.Contains(
            "shape > 0",
            Assert.Throws<ArgumentException>(() => Fans.TestValues(new Dictionary<string, double> { ["shape"] = 0 })).Message
        );
    }

    [Fact]
    public void The_capacitor_groups_differ()
    {
        var test = TestData.Fleet("samples/capacitor.csv").Fit("weibull").TestGroupsDiffer("weibull")!;
        Assert.Equal(14, test.DegreesOfFreedom);
        Near.Relative(45.7125496773, test.Statistic, 1e-8);

        // 60,000 such life tests simulated with NumPy give p = 0.0027, where χ² says 0.00003. Ours rests on 200.
        Assert.InRange(test.PValue, 0.0027 / 3, 0.0027 * 3);
    }

    [Fact]
    public void A_group_without_an_estimate_is_left_out_of_the_test_by_name()
    {
        var rows = TestData.Observations("samples/capacitor.csv").Append(("tied", Observation.Failed(5, 3)));
        var test = rows.ToFleet().Fit("weibull").TestGroupsDiffer("weibull")!;
        Near.Relative(45.7125496773, test.Statistic, 1e-8);
        Assert.Contains("8 usable of 9", test.Hypothesis);
    }

    [Fact]
    public void The_expected_information_matches_the_textbook_Weibull_one()
    {
        var options = new FitOptions { Information = InformationKind.Expected };
        var fit = TestData.Sample("samples/bank-waiting.csv").Fit(Models.Named("weibull"), options);
        var (shape, scale) = (fit.Parameters["shape"], fit.Parameters["scale"]);
        double basic = 6 / (Math.PI * Math.PI);
        Near.Relative(shape * Math.Sqrt(basic / 100), fit.StandardErrors["shape"], 1e-5);
        Near.Relative(scale / shape * Math.Sqrt((1 + basic * Math.Pow(1 - 0.5772156649, 2)) / 100), fit.StandardErrors["scale"], 1e-5);

        var censored = Fans.Sample!.Fit(Fans.Model, options);
        Assert.Equal((InformationKind.Expected, InformationKind.Observed), (fit.Information, censored.Information));
        Assert.Contains("complete data", censored.Message);
    }

    [Fact]
    public void The_bootstrap_matches_the_tables_for_a_normal_with_estimated_parameters()
    {
        // D'Agostino and Stephens (1986), table 4.9: the p-value of the modified A².
        var fit = Models.Fit("samples/bank-waiting.csv", "lognormal");
        double modified = fit.MeasureGoodnessOfFit()!.AndersonDarling * (1 + 0.75 / 100 + 2.25 / 1e4);
        var bootstrap = fit.BootstrapGoodnessOfFit(2000, seed: 1, TestContext.Current.CancellationToken)!;
        Assert.InRange(modified, 0.34, 0.6);
        Near.Absolute(Math.Exp(0.9177 - 4.279 * modified - 1.38 * modified * modified), bootstrap.AndersonDarling, 0.03);
        Assert.True(bootstrap.KolmogorovSmirnov < fit.MeasureGoodnessOfFit()!.KolmogorovSmirnovPValue);
        Assert.Equal(
            bootstrap.CramerVonMises,
            fit.BootstrapGoodnessOfFit(2000, seed: 1, TestContext.Current.CancellationToken)!.CramerVonMises
        );
    }

    [Fact]
    public void An_interval_that_cannot_be_given_says_why()
    {
        Assert.Contains(
            "no unit has failed",
            Assert.Throws<InvalidOperationException>(() => Models.Fit("hard/no-failures.csv", "lg").SurvivalInterval(1)).Message
        );
        Assert.Contains(
            "without",
            Assert.Throws<InvalidOperationException>(() => new LifetimeFit(Fans.Result.WithoutData("stored")).SurvivalInterval(1, method: IntervalMethod.Profile)).Message
        );
        Assert.Throws<ArgumentOutOfRangeException>(() => Fans.SurvivalInterval(1, 95));
        Assert.Contains("shape, scale", Assert.Throws<ArgumentException>(() => Fans.ParameterInterval("beta")).Message);
    }

    private static void Holds((double Lower, double Upper) want, ConfidenceInterval got, IntervalMethod method)
    {
        Near.Relative(want.Lower, got.Lower, 1e-5, "the lower bound");
        Near.Relative(want.Upper, got.Upper, 1e-5, "the upper bound");
        Assert.Equal(method, got.Method);
    }
}

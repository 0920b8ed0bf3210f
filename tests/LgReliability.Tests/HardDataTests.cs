namespace LgReliability.Tests;

/// <summary>The traps in the likelihoods, each for its kind.</summary>
public class HardDataTests
{
    private static readonly string[] OneParameter = ["lindley", "exponential"];

    [Theory]
    [InlineData("no-failures", false, "no unit has failed")]
    [InlineData("all-left-censored", false, "left-censored")]
    [InlineData("all-tied", true, "no spread")]
    [InlineData("only-failure-is-last", true, "no spread")]
    [InlineData("one-interval", true, "no spread")]
    public void Data_without_an_estimate_say_why(string name, bool oneParameterFits, string reason) =>
        Assert.All(ModelCatalog.Default.Models, model =>
        {
            var fit = TestData.Sample($"hard/{name}.csv").Fit(model);
            Assert.Equal(oneParameterFits && OneParameter.Contains(model.Name) ? FitStatus.Converged : FitStatus.NoEstimate, fit.Status);
            Assert.True(fit.HasEstimate || fit.Message!.Contains(reason), fit.Message);
        });

    [Fact]
    public void Intervals_that_share_an_age_determine_no_spread()
    {
        var sample = new LifetimeSample([new(1, 10), new(5, 20), new(0, 7), Observation.Running(4)]);
        Assert.Equal(FitStatus.NoEstimate, sample.Fit(Models.Named("weibull")).Status);
    }

    [Theory, InlineData("weibull"), InlineData("lognormal"), InlineData("loglogistic"), InlineData("gamma")]
    public void Inspections_whose_failed_share_falls_with_age_give_no_interior_estimate(string model)
    {
        var sample = new LifetimeSample([
            Observation.FailedBefore(1, 6),
            Observation.Running(1, 4),
            Observation.FailedBefore(9, 3),
            Observation.Running(9, 7),
        ]);
        var fit = sample.Fit(Models.Named(model));
        Assert.True(fit.Status is FitStatus.NoEstimate or FitStatus.Boundary && fit.Message!.Contains('→'), $"{fit.Status}: {fit.Message}");
    }

    [Theory, MemberData(nameof(Models.Names), MemberType = typeof(Models))]
    public void A_failure_at_time_zero_needs_a_finite_density_there(string model)
    {
        var fit = Models.Complete(0, 1, 2, 4, 7).Fit(Models.Named(model));
        Assert.Equal(model is "lg" or "lindley" or "exponential", fit.HasEstimate);
        Assert.True(fit.HasEstimate || fit.Message!.Contains("as an interval"), fit.Message);
    }

    [Theory, MemberData(nameof(Models.Names), MemberType = typeof(Models))]
    public void A_unit_running_at_zero_is_kept_and_adds_nothing(string model)
    {
        var rows = TestData.Observations("samples/vinyl-chloride.csv").Select(row => row.Observation).ToList();
        var fit = new LifetimeSample([.. rows, Observation.Running(0, 5)]).Fit(Models.Named(model));
        Assert.Equal(39, fit.UnitCount);
        Near.Absolute(new LifetimeSample(rows).Fit(fit.Model).LogLikelihood!.Value, fit.LogLikelihood, 1e-9);
    }

    [Theory, InlineData("el"), InlineData("lg"), InlineData("weibull")]
    public void Units_that_were_never_watched_add_nothing_in_any_chunk_of_a_large_sample(string model)
    {
        // EL has an interior maximum on the first, and LG's θt is in the thousands on the second.
        double[] lives = model == "el"
            ? [1, 2, 4, 9, 30, 100, 600, 700, 800, 850, 900, 1000, 1050, 1100]
            : [998.5, 999.4, 1000, 1000.6, 1001.5];

        // Some chunks get entries, but no failure and no other age above 0.
        var fit = new LifetimeSample([
            .. lives.Select(life => Observation.Failed(life)),
            .. Enumerable.Repeat(Observation.Running(0), 300_000),
            .. Enumerable.Repeat(Observation.Running(997, entry: 997), 300_000),
        ]).Fit(Models.Named(model));
        Assert.Equal(FitStatus.Converged, fit.Status);
        Near.Absolute(Models.Complete(lives).Fit(fit.Model).LogLikelihood!.Value, fit.LogLikelihood, 1e-6);
    }

    // The highest of 12 Nelder-Mead searches by SciPy. The others end on the edge, up to 2,245 lower.
    [Theory]
    [InlineData(1000, 2, 5000, true, -5365.7284425, 0.02841255)]
    [InlineData(3000, 3, 9999, false, -15247.2820793, 0.05094312)]
    [InlineData(20_000, 3, 99_999, true, -103331.8350215, 0.04696016)]
    public void One_very_old_unit_does_not_hide_the_maximum(int units, double shape, double age, bool failed, double height, double theta)
    {
        var fit = new LifetimeSample([
            .. Enumerable.Range(0, units).Select(i => Observation.Failed(100 * Math.Pow(-Math.Log(1 - (i + 0.5) / units), 1 / shape))),
            failed ? Observation.Failed(age) : Observation.Running(age),
        ]).Fit(Models.Named("lg"));
        Near.Absolute(height, fit.LogLikelihood, 1e-6);
        Near.Relative(theta, fit.Parameters["theta"], 1e-5);
    }

    [Theory, InlineData(1e-3), InlineData(1e-5), InlineData(1e-6), InlineData(5e-7)]
    public void Data_so_tight_that_p_overflows_still_predict(double spread)
    {
        // So far from 0, LG is a logistic law, and symmetric data put its median at their centre.
        var fit = Models.Complete([.. new[] { -1.5, -0.6, 0, 0.6, 1.5 }.Select(z => 1000 * (1 + spread * z))]).Fit(Models.Named("lg"));
        Assert.Equal(FitStatus.Converged, fit.Status);
        Assert.Equal(double.NegativeInfinity, fit.Parameters["p"]);
        Assert.Contains("too extreme for a double", fit.Message);
        Near.Absolute(0.5, fit.Distribution!.Survival(1000), 1e-4);
        Near.Relative(1000, fit.Distribution.Mean, spread / 100);
    }

    [Fact]
    public void A_boundary_LG_fit_is_the_limit_law_with_its_heavy_tail()
    {
        var fit = Models.Fit("samples/capacitor.csv", "lg", "170C-350V");
        Assert.Equal([1, 0], fit.Parameters.Values);
        Assert.Equal(double.PositiveInfinity, fit.Distribution!.Variance);

        // ∫ dt/(1 + ct + ct²/2), with the reference's c.
        double c = 5.3816933270680884e-06,
            root = Math.Sqrt(2 * c - c * c);
        Near.Relative(2 / root * (Math.PI / 2 - Math.Atan(c / root)), fit.Distribution.Mean, 1e-6);
    }

    [Fact]
    public void A_narrow_summit_near_theta_1_is_found_beside_the_edge()
    {
        // A dense scan of the profile has −170.3849 on the edge, and −170.3756 at theta = 1.12.
        const double Step = 0.04563538359169006;
        var fit = new LifetimeSample([
            .. new[] { 30, 16, 9, 12, 1 }.Select((count, i) => new Observation(i * Step, (i + 1) * Step, count)),
            Observation.Running(0.18255978852019691, 51),
        ]).Fit(Models.Named("lg"));
        Assert.Equal(FitStatus.Converged, fit.Status);
        Assert.InRange(fit.LogLikelihood!.Value, -170.3756, -170.37);
    }

    [Fact]
    public void A_level_ridge_that_bends_is_no_summit()
    {
        // At 40 digits, ln L rises along the ridge to −9.2437001 as sigma → ∞.
        var sample = new LifetimeSample([
            new(2303.9024591041543, 3348.4846280110432, 1, 1734.91631945647),
            Observation.Running(5806.623200334056, 1, 985.2077080646737),
            Observation.Failed(344.03838820865724, 1, 294.6630148101295),
            Observation.FailedBefore(4344.208622056764, 1, 163.75695519973596),
        ]);
        var fit = sample.Fit(Models.Named("lognormal"));
        Assert.Equal(FitStatus.Boundary, fit.Status);
        Near.Absolute(-9.2437001, fit.LogLikelihood, 1e-4);
    }

    [Fact]
    public void EL_never_reports_a_spike_even_on_tied_or_close_last_failures()
    {
        var times = TestData.Observations("samples/vinyl-chloride.csv").Select(row => row.Observation.Lower).ToList();
        foreach (double[] extra in new double[][] { [8, 8, 8, 8, 8], [7.99], [7.9, 7.95] })
            Assert.InRange(Models.Complete([.. times, .. extra]).Fit(Models.Named("el")).Parameters["gamma"], 0.5, 10);
    }

    [Fact]
    public void Interval_probabilities_keep_their_digits_in_both_tails()
    {
        var life = Models.Make("weibull", "shape=40 scale=1");
        Near.Relative(40 * Math.Log(1e-9), life.LogProbabilityBetween(0, 1e-9), 1e-12);
        Near.Relative(40 * Math.Log(1e-9) + Math.Log(1 - Math.Pow(0.99, 40)), life.LogProbabilityBetween(0.99e-9, 1e-9), 1e-12);
        Near.Relative(-Math.Pow(1.5, 40), life.LogProbabilityBetween(1.5, 1.6), 1e-12);
        double width = 1.01 + 1e-13 - 1.01;
        Near.Relative(
            Math.Log(40 * Math.Pow(1.01, 39) * width) - Math.Pow(1.01, 40),
            life.LogProbabilityBetween(1.01, 1.01 + width),
            1e-10
        );
    }

    [Fact]
    public void Entry_ages_give_the_exponential_its_textbook_rate()
    {
        var sample = new LifetimeSample([
            Observation.Failed(10, 2, entry: 4),
            Observation.Running(20, 3, entry: 15),
            Observation.Failed(3),
        ]);
        Near.Relative(3.0 / (2 * 6 + 3 * 5 + 3), sample.Fit(Models.Named("exponential")).Parameters["rate"], 1e-12);
        Assert.Equal(new Observation(4, 9, 1, 4), Observation.FailedBefore(9, entry: 4));
    }

    [Theory]
    [InlineData(-1, -1, 1, 0, "lower")]
    [InlineData(double.NaN, 1, 1, 0, "lower")]
    [InlineData(double.PositiveInfinity, double.PositiveInfinity, 1, 0, "lower")]
    [InlineData(2, 1, 1, 0, "upper")]
    [InlineData(2, double.NaN, 1, 0, "upper")]
    [InlineData(2, 2, -1, 0, "count")]
    [InlineData(2, 2, 1, 2, "entry")]
    [InlineData(2, 5, 1, 3, "entry")]
    [InlineData(0, double.PositiveInfinity, 1, 3, "entry")]
    public void A_bad_observation_names_its_fault(double lower, double upper, long count, double entry, string name) =>
        Assert.Equal(name, Assert.Throws<ArgumentException>(() => new Observation(lower, upper, count, entry)).ParamName);
}

using LgReliability.Conformance;

namespace LgReliability.Tests;

/// <summary>Fits are held against SciPy's Nelder-Mead on the likelihoods as defined, and properties against their formulas.</summary>
public class DerivedModelTests
{
    private static readonly ModelCatalog OldStyle = new([new RequiredMembersOnly(Models.Named("weibull"))]);

    private static readonly LifetimeSample TwoPopulations = Models.Complete([.. Ideal(60, 4, 100), .. Ideal(30, 1.5, 10)]);

    private static readonly LifetimeSample TwoCauses = Models.Complete(
        [.. Ideal(80, 0.6, 300).Select((age, i) => Math.Min(age, Ideal(80, 6, 100)[i * 37 % 80]))]
    );

    public static TheoryData<string> Names =>
        [
            .. ModelCatalog.Default.Choose("wide").Skip(8).Select(model => model.Name),
            "scaled:el",
            "scaled:weibull",
            "shift:exponential",
            "cure:shift:gamma",
            "mix:cure:weibull:lg",
            "race:exponential:lognormal",
            "fix:shape=2:gamma",
        ];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_contract_holds(string name) =>
        Assert.All(ConformanceCheck.Run(Models.Named(name)), check => Assert.True(check.Fault is null, $"{check.Rule}: {check.Fault}"));

    [Theory]
    [InlineData("cure:weibull", -134.7874238, 1.334158, 5786.954244, 0.305823)]
    [InlineData("shift:weibull", -316.7347472, 1.297738, 9.936679, 0.695609)]
    [InlineData("mix:weibull:weibull", -427.1197889, 1.478373, 10.162581, 4.048761, 100.032552, 0.334751)]
    [InlineData("race:weibull:weibull", -378.4461554, 5.838713, 99.976323, 0.586351, 337.018454)]
    public void The_maximum_is_found_over_either_contract_with_the_parts_in_order(string name, double logLikelihood, params double[] values)
    {
        var sample = name[0] switch
        {
            'c' => TestData.Sample("samples/generator-fans.csv"),
            's' => TestData.Sample("samples/bank-waiting.csv"),
            'm' => TwoPopulations,
            _ => TwoCauses,
        };
        foreach (var catalog in new[] { ModelCatalog.Default, OldStyle })
        {
            var fit = sample.Fit(catalog[name]);
            Assert.Equal(FitStatus.Converged, fit.Status);
            Near.Absolute(logLikelihood, fit.LogLikelihood, 1e-6);
            Assert.All(values.Zip(fit.Parameters.Values), pair => Near.Relative(pair.First, pair.Second, 1e-4));
        }
    }

    [Fact]
    public void Twins_that_changed_places_keep_their_own_errors()
    {
        // The search takes the early failures first, and their cause has the later median. With other names nothing is exchanged.
        var twins = TwoCauses.Fit(Models.Named("race:weibull:weibull")).StandardErrors.Values;
        var others = TwoCauses.Fit(Models.Named("race:weibull:fix:power=1:expweibull"));
        double[] errors = [.. others.StandardErrors.Values];
        errors = others.Parameters["shape1"] > 1 ? errors : [.. errors[2..], .. errors[..2]];
        Assert.All(twins.Zip(errors), pair => Near.Relative(pair.Second, pair.First, 1e-5));
    }

    [Theory]
    [InlineData("samples/bank-waiting.csv")]
    [InlineData("samples/vinyl-chloride.csv")]
    [InlineData("samples/generator-fans.csv")]
    public void Scaled_lg_moves_only_by_the_Jacobian_between_hours_and_days(string file)
    {
        var hours = Models.Fit(file, "scaled:lg");
        var inDays = TestData.Observations(file).Select(row => new Observation(row.Observation.Lower / 24, row.Observation.Upper / 24));
        var days = new LifetimeSample(inDays).Fit(Models.Named("scaled:lg"));
        Near.Absolute(hours.LogLikelihood!.Value + hours.FailureCount * Math.Log(24), days.LogLikelihood, 1e-6);
        Near.Relative(hours.Distribution!.Quantile(0.1) / 24, days.Distribution!.Quantile(0.1), 1e-4);
        Assert.True(hours.LogLikelihood >= Models.Fit(file, "lg").LogLikelihood - 1e-6);
    }

    [Theory]
    [InlineData("cure:weibull", "fraction", 1)]
    [InlineData("scaled:weibull", "timeScale", 1)]
    [InlineData("race:weibull:weibull", "scale2", double.PositiveInfinity)]
    [InlineData("mix:weibull:weibull", "share", 1)]
    [InlineData("cure:scaled:weibull", "fraction", 1)]
    public void A_derivation_that_the_data_do_not_need_ends_on_its_edge_and_survives_saving(string name, string parameter, double limit)
    {
        var fleet = Fleet.FromColumns([38.0, 50, 55], [true, true, true]);
        var fits = fleet.Fit($"{name},weibull");
        using var file = new MemoryStream();
        fits.Save(file);
        file.Position = 0;
        var (plain, loaded) = (fits.Pooled["weibull"], FleetFit.Load(file, ModelCatalog.Default).Pooled[name]);
        Assert.Equal((FitStatus.Boundary, limit), (loaded.Status, loaded.Parameters[parameter]));
        Assert.Equal(plain.Distribution!.Survival(30), loaded.Distribution!.Survival(30));
        var (wald, ridge) = (plain.QuantileInterval(0.1), loaded.QuantileInterval(0.1));
        Assert.InRange(ridge.Lower, wald.Lower / 10, wald.Lower * 1.001);
        Assert.InRange(ridge.Upper, wald.Upper / 1.001, wald.Upper * 10);
    }

    [Fact]
    public void A_tie_or_a_cluster_is_never_taken_for_a_part()
    {
        var sample = Models.Complete([.. Ideal(60, 2, 100), 250, 250, 250, 80.001, 80.002, 80.003]);
        foreach (string name in new[] { "mix:weibull:weibull", "mix:lognormal:lognormal", "race:weibull:weibull" })
        {
            var life = sample.Fit(Models.Named(name)).Distribution!;
            Assert.InRange(life.Cdf(251) - life.Cdf(249), 0, 0.01);
            Assert.InRange(life.Cdf(80.1) - life.Cdf(79.9), 0, 0.01);
        }
    }

    [Fact]
    public void A_threshold_that_runs_into_the_first_failure_is_a_named_reason_unless_the_density_there_is_finite()
    {
        double[] ages = [.. Ideal(30, 0.6, 10).Select(wait => 5 + wait)];
        var spike = Models.Complete(ages).Fit(Models.Named("shift:weibull"));
        Assert.Equal(FitStatus.NoEstimate, spike.Status);
        Assert.Contains("as the threshold nears the first failure", spike.Message);

        var bounded = Models.Complete(ages).Fit(Models.Named("shift:exponential"));
        Assert.Equal(FitStatus.Boundary, bounded.Status);
        Near.Relative(ages[0], bounded.Parameters["threshold"], 1e-11);
        Near.Relative(1 / (ages.Average() - ages[0]), bounded.Parameters["rate"], 1e-8);
    }

    [Fact]
    public void Under_cure_the_mean_and_the_late_quantiles_are_infinite()
    {
        var life = Models.Make("cure:exponential", "rate=2 fraction=0.3");
        Near.Relative(0.7, life.Survival(double.PositiveInfinity), 1e-15);
        Near.Relative(Math.Log(3) / 2, life.Quantile(0.2), 1e-13);
        Near.Relative(0.3 * Math.Exp(-8) / (0.7 + 0.3 * Math.Exp(-8)), life.FailureProbability(4, 1000), 1e-9);
        Near.Relative(0.3 * 2 / 3, life.MomentGeneratingFunction(-1), 1e-9);
        double[] infinite =
        [life.Mean, life.Variance, life.Median, life.MeanResidualLife(1), life.MedianResidualLife(1), life.OrderStatisticMoment(1, 5, 1)];
        Assert.All(infinite, value => Assert.Equal(double.PositiveInfinity, value));
        Assert.Equal((null, ShapeKind.Decreasing), (life.Gini, life.HazardShape.Kind));
        Assert.Contains("30.58% of the units can fail, so the mean life", Models.Fit("samples/generator-fans.csv", "cure:weibull").Message);
    }

    [Fact]
    public void Properties_see_a_threshold_and_both_humps()
    {
        var shifted = Models.Make("shift:weibull", "shape=0.5 scale=1 threshold=10");
        Near.Relative(100 + 2 * 10 * 2 + 24, shifted.Moment(2), 1e-9);
        Near.Relative(10 + 2.0 / 9, shifted.OrderStatisticMoment(1, 3, 1), 1e-9);
        Near.Relative(2 * 0.75 / 12, shifted.Gini, 1e-9);
        Near.Relative(10, shifted.Mode, 1e-12);
        Assert.Equal((1, 0, 0), (shifted.Survival(9), shifted.Hazard(9), shifted.Lorenz(9)));
        Near.Relative(3 + 2, shifted.MeanResidualLife(7), 1e-6);
        Near.Relative(10, ReplacementPlan.Optimize(shifted, 1, 20).Age, 1e-6);

        var mixed = Models.Make("mix:gamma:gamma", "shape1=400 rate1=400 shape2=900 rate2=0.9 share=0.002");
        double mean = 0.002 + 0.998 * 1000;
        Near.Relative(0.002 * 401 / 400 + 0.998 * 900 * 901 / 0.81 - mean * mean, mixed.Variance, 1e-8);
        Near.Relative(399.0 / 400, mixed.Mode, 1e-7);
    }

    [Fact]
    public void Intervals_before_a_threshold_and_past_the_fraction_keep_the_bound_that_the_data_give()
    {
        var before = Models.Fit("samples/bank-waiting.csv", "shift:weibull").SurvivalInterval(0.3);
        Assert.Equal((1, 1), (before.Estimate, before.Upper));
        Assert.InRange(before.Lower, 0.9, 0.99);
        var past = Models.Fit("samples/generator-fans.csv", "cure:weibull").QuantileInterval(0.5);
        Assert.Equal(double.PositiveInfinity, past.Estimate);
        Assert.InRange(past.Lower, 1000, 20_000);
    }

    [Fact]
    public void A_mixtures_profile_goes_past_the_spikes_beside_it()
    {
        // By SciPy's SLSQP, the deviance at a B10 of 1400 is 3.774, and that of a single Weibull 2.5.
        var fit = Models.Fit("samples/generator-fans.csv", "mix:weibull:weibull");
        Assert.InRange(fit.QuantileInterval(0.1, 0.95, IntervalMethod.Profile).Lower, 1300, 1400);
        var share = fit.ParameterInterval("share", 0.95, IntervalMethod.Profile);
        Assert.Equal((0, 1), (share.Lower, share.Upper));
    }

    [Fact]
    public void A_large_sample_has_the_fit_of_its_distinct_rows()
    {
        var large = Models.Complete([.. Enumerable.Repeat(TwoPopulations.Failures.Times.ToArray(), 60).SelectMany(ages => ages)]);
        Near.Relative(60 * -427.1197889, large.Fit(Models.Named("mix:weibull:weibull")).LogLikelihood, 1e-8);
    }

    [Theory]
    [InlineData("cure:weibul", "'weibul' is no model")]
    [InlineData("cure:auto", "'auto' is no model")]
    [InlineData("mix:weibull", "a part is missing")]
    [InlineData("cure:weibull:lg", "'lg' is one part too many")]
    [InlineData("cure:cure:cure:cure:weibull", "over 3 derivations")]
    [InlineData("mix:el:mix:el:el", "over 10 parameters")]
    [InlineData("fix:shape:weibull", "NAME=VALUE")]
    [InlineData("fix:shape=-1:weibull", "shape > 0")]
    [InlineData("fix:rate=1:exponential", "nothing left to fit")]
    [InlineData("fix:beta=1:weibull", "It has: shape, scale")]
    public void A_bad_name_is_refused_with_its_cause(string name, string cause)
    {
        Assert.Null(ModelCatalog.Default.Find(name));
        Assert.Contains(cause, Assert.Throws<KeyNotFoundException>(() => ModelCatalog.Default[name]).Message);
    }

    /// <summary>Evenly spaced quantiles of a Weibull.</summary>
    internal static double[] Ideal(int count, double shape, double scale) =>
        [.. Enumerable.Range(0, count).Select(i => scale * Math.Pow(-Math.Log(1 - (i + 0.5) / count), 1 / shape))];
}

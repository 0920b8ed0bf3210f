namespace LgReliability.Tests;

/// <summary>With its shape β known, a Weibull's scale is (Σ t^β / r)^(1/β): r is the failures, or −ln(1 − level) for the bound.</summary>
public class FixedParameterTests
{
    [Theory]
    [InlineData(2)]
    [InlineData(0.3)]
    [InlineData(40)]
    public void The_scale_has_its_closed_form_before_and_after_saving(double shape)
    {
        const string Fans = "samples/generator-fans.csv";
        var fits = TestData.Fleet(Fans).Fit([Models.Named("weibull").Fix("Shape", shape)]);
        double scale = Scale(Fans, shape, 12);
        foreach (var fit in new[] { fits.Pooled.Best!, Reloaded(fits).Pooled.Best! })
        {
            Assert.Equal(FormattableString.Invariant($"fix:shape={shape}:weibull"), fit.Model.Name);
            Near.Relative(scale, Assert.Single(fit.Parameters).Value, 1e-8);
            Near.Relative(scale / shape / Math.Sqrt(12), fit.StandardErrors["scale"], 1e-6);
            Near.Relative(Math.Exp(-Math.Pow(0.9, shape)), fit.Distribution!.Survival(0.9 * scale), 1e-7);
        }
    }

    [Theory]
    [InlineData(0.95)]
    [InlineData(0.632)]
    public void Without_failures_there_is_the_Weibayes_bound_before_and_after_saving(double level)
    {
        const string None = "hard/no-failures.csv";
        var fits = TestData.Fleet(None).Fit("fix:shape=2:weibull");
        double scale = Scale(None, 2, -Math.Log(1 - level));
        foreach (var fit in new[] { fits.Pooled.Fits[0], Reloaded(fits).Pooled.Fits[0] })
        {
            Assert.Equal((FitStatus.NoEstimate, true), (fit.Status, fit.HasIntervals));
            Assert.Contains("scale = 598.673", fit.Message);
            var life = fit.QuantileInterval(0.1, level);
            var (survival, hazard) = (fit.SurvivalInterval(300, level), fit.HazardInterval(300, level));
            Assert.Equal((IntervalMethod.Weibayes, double.PositiveInfinity, 1, 0), (life.Method, life.Upper, survival.Upper, hazard.Lower));
            Near.Relative(scale, fit.ParameterInterval("scale", level).Lower, 1e-9);
            Near.Relative(scale * Math.Sqrt(-Math.Log(0.9)), life.Lower, 1e-9);
            Near.Relative(Math.Exp(-Math.Pow(300 / scale, 2)), survival.Lower, 1e-9);
            Near.Relative(600 / scale / scale, hazard.Upper, 1e-9);
        }
    }

    [Theory]
    [InlineData("fix:scale=1000:weibull")]
    [InlineData("fix:shape=2:cure:weibull")]
    public void Without_failures_there_is_no_bound_unless_one_parameter_orders_the_lives(string name) =>
        Assert.False(Models.Fit("hard/no-failures.csv", name).HasIntervals);

    private static double Scale(string file, double shape, double failures) =>
        Math.Pow(
            TestData.Observations(file).Sum(row => row.Observation.Count * Math.Pow(row.Observation.Lower, shape)) / failures,
            1 / shape
        );

    private static FleetFit Reloaded(FleetFit fits)
    {
        using var file = new MemoryStream();
        fits.Save(file);
        file.Position = 0;
        return FleetFit.Load(file, ModelCatalog.Default);
    }
}

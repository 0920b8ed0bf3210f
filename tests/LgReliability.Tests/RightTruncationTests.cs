namespace LgReliability.Tests;

public class RightTruncationTests
{
    // SciPy's Nelder-Mead on the sum of ln f(t) − ln(S(entry) − S(seen by)).
    private const double Maximum = -122.4539656;

    [Theory]
    [InlineData(1)]
    [InlineData(1200)]
    public void Each_unit_is_conditioned_on_its_own_window(int copies)
    {
        var fit = Returns(copies).Fit("weibull").Pooled.Best!;
        Near.Relative(copies * Maximum, fit.LogLikelihood, 1e-8);
        Near.Relative(1.67858, fit.Parameters["shape"], 1e-5);
        Near.Relative(33.292602, fit.Parameters["scale"], 1e-5);
    }

    [Theory]
    [InlineData("lg", -122.5740237)]
    [InlineData("exponential", -125.2949068)]
    [InlineData("shift:weibull", -122.4513211)]
    public void A_model_with_a_likelihood_or_a_search_of_its_own_allows_for_it(string name, double logLikelihood) =>
        Near.Absolute(logLikelihood, Returns(1).Fit(name).Pooled.Best!.LogLikelihood, 1e-6);

    [Fact]
    public void Groups_keep_their_windows_apart_and_together()
    {
        var fits = Returns(copies: 2, areGroups: true).Fit("weibull");
        Assert.All(fits.Groups, group => Near.Absolute(Maximum, group.Best!.LogLikelihood, 1e-6));
        Assert.Equal(0, fits.TestGroupsDiffer("weibull")!.Statistic);
    }

    [Fact]
    public void Whatever_cannot_allow_for_it_says_so()
    {
        var fleet = Returns(copies: 2, areGroups: true);
        var fits = fleet.Fit("lg");
        Assert.Null(fits.Pooled.Best!.TestLackOfFit());
        Assert.Null(fits.Pooled.Best.MeasureGoodnessOfFit());
        Assert.Contains("no lack-of-fit test", Assert.Single(fits.GetWarnings()));
        Assert.Contains("right truncation", fleet.Fit("auto").Groups[0].Fits[0].Message);
        Assert.Contains("right truncation", fleet.Fit("lg", new() { Method = "em" }).Pooled.Fits[0].Message);
        Assert.Contains("right truncation", LogRankTest.Compare(fleet).Message);
        Assert.Contains("right truncation", Assert.Throws<ArgumentException>(() => fleet.Backtest()).Message);
        Assert.Throws<ArgumentException>(() => SurvivalCurve.Estimate(fleet.Pooled));
        var regression = new FleetBuilder { Covariates = [new("volts")] };
        var details = new UnitDetails { SeenBy = 2, Conditions = [5] };
        Assert.Contains("right truncation", Assert.Throws<ArgumentException>(() => regression.Add(Observation.Failed(1), details)).Message);
    }

    [Theory]
    [InlineData("exponential", "cannot tell what share")]
    [InlineData("cure:weibull", "cannot tell what fraction")]
    public void Returns_alone_that_do_not_thin_out_determine_no_life(string name, string reason)
    {
        var builder = new FleetBuilder();
        for (int i = 1; i <= 20; i++)
            builder.Add(Observation.Failed(Math.Sqrt(i / 20.0)), new() { SeenBy = 1 });
        var fit = builder.Build().Pooled.Fit(Models.Named(name));
        Assert.Equal(FitStatus.NoEstimate, fit.Status);
        Assert.Contains(reason, fit.Message);
    }

    [Theory]
    [InlineData(5, 5, 4)]
    [InlineData(3, double.PositiveInfinity, 4)]
    [InlineData(3, 3, double.NaN)]
    [InlineData(0, 0, 0)]
    public void A_unit_that_had_not_failed_by_then_is_refused(double lower, double upper, double seenBy) =>
        Assert.Throws<ArgumentException>(() => new FleetBuilder().Add(new Observation(lower, upper), new() { SeenBy = seenBy }));

    private static Fleet Returns(int copies, bool areGroups = false)
    {
        var builder = new FleetBuilder();
        for (int copy = 0; copy < copies; copy++)
        {
            foreach (var (i, age) in DerivedModelTests.Ideal(40, 1.5, 50)[..30].Index())
            {
                var details = new UnitDetails { SeenBy = i % 5 == 0 ? null : 70 + 10 * (i % 2) };
                builder.Add(areGroups ? $"{copy}" : "all", Observation.Failed(age, entry: i % 3 == 0 ? age / 2 : 0), details);
            }
        }

        return builder.Build();
    }
}

namespace LgReliability.Tests;

public class ElWallTests
{
    [Fact]
    public void A_late_cluster_of_failures_does_not_condemn_the_fleet()
    {
        // 40 of 2,000 units fail evenly over 1,000 days, and a bad batch adds 10 in the last 100.
        var sample = new LifetimeSample([
            .. Enumerable.Range(0, 40).Select(i => Observation.Failed(12.5 + 25 * i)),
            .. Enumerable.Range(0, 10).Select(i => Observation.Failed(905 + 10 * i)),
            Observation.Running(1000, 1950),
        ]);
        var fit = sample.Fit(Models.Named("el"));

        // Even at the last 100 days' rate, 14 in 1,950, another 500 days would take under 4%.
        var life = fit.Distribution!;
        Assert.InRange(1 - life.Survival(1500) / life.Survival(1000), 0.005, 0.04);
        Assert.True(fit.LogLikelihood >= sample.Fit(Models.Named("weibull")).LogLikelihood - 1e-9);
    }

    [Fact]
    public void Steep_wear_out_that_the_data_have_seen_is_kept()
    {
        var truth = Models.Make("el", "alpha=-0.1 theta=0.001 gamma=12");
        var sample = new LifetimeSample(
            Enumerable
                .Range(0, 2000)
                .Select(i => truth.Quantile((i + 0.5) / 2000))
                .Select(time => time < 900 ? Observation.Failed(time) : Observation.Running(900))
        );
        var fit = sample.Fit(Models.Named("el"));
        Assert.Equal(FitStatus.Converged, fit.Status);
        Near.Relative(12, fit.Parameters["gamma"], 0.02);
    }
}

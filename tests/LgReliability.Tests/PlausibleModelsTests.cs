namespace LgReliability.Tests;

public class PlausibleModelsTests
{
    [Fact]
    public void An_interval_across_models_spans_them_all()
    {
        // R's survreg, as AIC and the median with its interval. The weights are 0.48, 0.33 and 0.18.
        //   exponential 272.35, 19895.63 (11298.92, 35033.10); lognormal 273.10, 25418.67 (9153.67, 70584.65);
        //   Weibull 274.31, 18600.24 (8524.751, 40584.04).
        var group = TestData.Fleet("samples/generator-fans.csv").Fit("weibull,lognormal,exponential").Groups[0];
        var median = group.AcrossModels(fit => fit.QuantileInterval(0.5))!.Value;
        Near.Relative(19895.63, median.Estimate, 1e-5);
        Near.Relative(8524.751, median.Lower, 1e-5);
        Near.Relative(70584.65, median.Upper, 1e-5);
        Near.Relative(40584.04, group.AcrossModels(fit => fit.Model.Name == "lognormal" ? null : fit.QuantileInterval(0.5))?.Upper, 1e-5);
    }

    [Fact]
    public void A_model_far_behind_is_not_plausible()
    {
        // The reference has AIC 638.6 for gamma, 640.1 for Lindley and 660.0 for the exponential.
        var group = TestData.Fleet("samples/bank-waiting.csv").Fit("exponential,lindley,gamma").Groups[0];
        Assert.Equal(["gamma", "lindley"], group.GetPlausibleFits().Select(fit => fit.Model.Name));
    }

    [Theory]
    [InlineData("samples/bank-waiting.csv")]
    [InlineData("hard/no-failures.csv")]
    public void A_model_that_fails_the_test_or_has_no_estimate_gives_no_interval(string file)
    {
        var group = TestData.Fleet(file).Fit("exponential").Groups[0];
        Assert.Empty(group.GetPlausibleFits());
        Assert.Null(group.AcrossModels(fit => fit.QuantileInterval(0.5)));
    }
}

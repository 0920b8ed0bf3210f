using System.Text.Json.Nodes;

namespace LgReliability.Tests;

/// <summary>Saved fits of format version 2, a file for each kind of content. tests/data/README.md says how they were made.</summary>
public class Version2FixtureTests
{
    [Fact]
    public void Plain_fits_keep_their_unit_and_a_boundarys_intervals()
    {
        // The limit law, with the c of reference/fits.json.
        var fits = Load("plain");
        var bounds = fits.Find("170C-350V")!["lg"].SurvivalInterval(500);
        Near.Relative(1 / (1 + 5.3816933270680884e-06 * (500 + 125_000)), bounds.Estimate, 1e-6);
        Assert.Equal((TimeUnit.Hours, IntervalMethod.Ridge, 8), (fits.Unit, bounds.Method, fits.Groups.Count));
        Assert.True(bounds is { Lower: > 0.1 and < 0.5, Upper: > 0.7 and < 0.99 });
        Assert.Contains(fits.Models, model => model.Name == "cure:weibull");
    }

    [Fact]
    public void A_curve_has_the_hazard_that_its_numbers_say()
    {
        // The anchor is the 25th knot, and the 15th lies at 1/e of it.
        var stored = JsonNode.Parse(File.ReadAllText(PathOf("auto")))!["groups"]![0]!["fits"]![0]!["curve"]!;
        double anchor = (double)stored["anchor"]!;
        var fit = Load("auto").Groups[0].Best!;
        Near.Relative(Math.Exp((double)stored["logRates"]![24]!) / anchor, fit.Distribution!.Hazard(anchor), 1e-12);
        Near.Relative(Math.Exp((double)stored["logRates"]![14]!) / anchor, fit.Distribution.Hazard(anchor / Math.E), 1e-12);
        Assert.InRange(fit.HazardInterval(anchor).Upper / fit.Distribution.Hazard(anchor), 1.5, 10);
    }

    [Fact]
    public void A_regression_is_that_of_survreg()
    {
        var fit = Load("covariates").Groups[0].Best!;
        Near.Relative(-0.02890466268918, fit.Regression!.Coefficients["celsius"], 1e-6);
        Near.Relative(0.00103979268603, fit.Regression.CoefficientErrors["volts"], 1e-5);
        Near.Relative(1309.91765752, fit.At(170, 200).Distribution!.Median, 1e-6);
    }

    [Fact]
    public void Modes_have_their_failures_over_the_running_time()
    {
        // Two failures of seals and one of a shaft, in 20 hours.
        var fits = Load("modes");
        Near.Relative(0.1, fits.Modes["seal"].Groups[0].Best!.Parameters["rate"], 1e-9);
        Near.Relative(Math.Exp(-1.5), fits.Resolve(null).Fit!.Distribution!.Survival(10), 1e-9);
    }

    [Fact]
    public void Weibayes_keeps_its_bound() =>
        Near.Relative(Math.Sqrt(500 / -Math.Log(0.05)), Load("weibayes").Groups[0].Fits[0].ParameterInterval("scale").Lower, 1e-6);

    [Fact]
    public void A_warning_outlives_the_data() => Assert.Contains("exponential does not fit", Assert.Single(Load("warning").GetWarnings()));

    private static string PathOf(string kind) => TestData.PathOf($"fixtures/fits-v2-{kind}.json");

    private static FleetFit Load(string kind) => FleetFit.Load(PathOf(kind), ModelCatalog.Default);
}

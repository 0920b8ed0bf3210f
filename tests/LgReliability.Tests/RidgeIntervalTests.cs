namespace LgReliability.Tests;

/// <summary>Bounds under a boundary fit that need no data.</summary>
public class RidgeIntervalTests
{
    [Theory]
    [InlineData("samples/capacitor.csv", "170C-350V", "lg")]
    [InlineData("samples/bank-waiting.csv", null, "el")]
    [InlineData("hard/heavy-tail.csv", null, "gompertz")]
    public void They_are_close_to_the_profile_and_survive_saving(string file, string? group, string model)
    {
        using var catalog = ModelCatalog.Load(TestData.Built("samples/Gompertz"));
        var fits = TestData.Fleet(file).Fit([catalog[model]], null, TestContext.Current.CancellationToken);
        var fit = fits.Find(group)![model];
        using var stream = new MemoryStream(System.Text.Encoding.UTF8.GetBytes(StorageTests.Text(fits)));
        var loaded = FleetFit.Load(stream, catalog).Find(group)![model];
        Assert.Equal(FitStatus.Boundary, fit.Status);
        foreach (var (share, level) in new[] { (0.05, 0.95), (0.5, 0.8), (0.5, 0.95), (0.9, 0.95), (0.9, 0.99) })
        {
            double age = fit.Distribution!.Quantile(share);
            var (ridge, profile) = (fit.HazardInterval(age, level, IntervalMethod.Ridge), fit.HazardInterval(age, level));
            Assert.Equal((IntervalMethod.Ridge, IntervalMethod.Profile), (ridge.Method, profile.Method));
            Assert.Equal(ridge, loaded.HazardInterval(age, level));

            // Within a station the bound is Wald's, which is symmetric where the profile is not.
            double width = Math.Log(profile.Upper / profile.Lower);
            Near.Absolute(Math.Log(profile.Lower), Math.Log(ridge.Lower), 0.15 * width, $"lower at {share}");
            Near.Absolute(Math.Log(profile.Upper), Math.Log(ridge.Upper), 0.15 * width, $"upper at {share}");
        }
    }

    [Fact]
    public void A_boundary_fit_of_version_1_says_that_it_has_none()
    {
        var fits = FleetFit.Load(TestData.PathOf("fixtures/fits-v1.json"), ModelCatalog.Default);
        var fit = fits.Find("170C-350V")!["lg"];
        Assert.Equal((false, true), (fit.HasIntervals, fits.Find("170C-200V")!["lg"].HasIntervals));
        Assert.Throws<InvalidOperationException>(() => fit.SurvivalInterval(500, method: IntervalMethod.Ridge));
    }
}

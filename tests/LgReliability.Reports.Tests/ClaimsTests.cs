using System.Text.RegularExpressions;
using static LgReliability.Reports.Tests.ReportTests;

namespace LgReliability.Reports.Tests;

/// <summary>What a report on fits says, and what it must not.</summary>
public class ClaimsTests
{
    private const string Advice = "can pay|can help|does not help";

    [Theory]
    [InlineData(3, 200, "the hazard rises")]
    [InlineData(0.5, 200, "the hazard falls with age")]
    [InlineData(1, 200, "do not show that the hazard changes")]
    [InlineData(1.3, 8, "do not show that the hazard changes")]
    public void Ageing_is_named_only_where_the_data_show_it(double shape, int count, string words)
    {
        // The second report has no exponential to be compared with.
        Assert.Contains(words, ReportOn(Weibull(shape, count), "weibull,gamma,exponential").Findings[1]);
        Assert.Contains(words, ReportOn(Weibull(shape, count), "weibull").Findings[1]);
    }

    [Theory]
    [InlineData(3, "The hazard is higher at age")]
    [InlineData(0.5, "The hazard is lower at age")]
    [InlineData(1, "do not show that the hazard changes")]
    public void An_auto_fit_has_no_ranking_and_names_only_changes_that_clear_its_band(double shape, string words)
    {
        var report = ReportOn(Weibull(shape, 300), "auto");
        Assert.Contains(words, report.Findings[1]);
        Assert.DoesNotMatch("Akaike|NaN", Page(report));
    }

    [Fact]
    public void Where_plausible_models_part_no_advice_is_given()
    {
        // Gamma's hazard rises for ever, and the lognormal's, 3.7 points behind, falls after its peak.
        string finding = Fit("samples/bank-waiting.csv").ToReport().Findings[1];
        Assert.Contains("leave its direction open", finding);
        Assert.DoesNotMatch(Advice, finding);
    }

    [Fact]
    public void A_rejected_model_gives_neither_advice_nor_numbers()
    {
        // Two tight clusters of 101 ages: the 21st of the 202 is 120.
        var report = ReportOn(Enumerable.Range(100, 101).SelectMany(age => new[] { age, 5000.0 + age }), "weibull,lognormal");
        Assert.StartsWith("No model describes these data", report.Findings[0]);
        Assert.StartsWith("By Kaplan–Meier, a tenth fail by age 120 ", report.Findings[1]);
        Assert.DoesNotMatch(Advice, Page(report));
        Assert.Contains(", rejected", report.Plots["survival"]);
    }

    [Fact]
    public void The_bearing_cages_get_a_median_that_spans_the_models_and_is_marked()
    {
        // R's survreg gives Weibull's median the interval 2143 to 45259.
        var report = Fit("data/bearing-cage.csv").ToReport();
        var median = Regex.Match(Page(report), @"B50 life.*\n.*>([\d.]+) (?:to ([\d.e]+)|or more)</span>\n.*beyond the oldest unit");
        Assert.InRange(TestData.Number(median.Groups[1].Value), 0, 2143);
        Assert.True(!median.Groups[2].Success || TestData.Number(median.Groups[2].Value) >= 45259);
        Assert.EndsWith("which no unit has reached.", report.Findings[2]);
        Assert.Contains("beyond the oldest unit", report.Plots["survival"]);
    }

    [Fact]
    public void The_pooled_drives_speak_without_a_model()
    {
        // R's survfit, with log-log bands.
        string words = Fit("data/backblaze-2017.csv").ToReport().ToString();
        Assert.Contains("By Kaplan–Meier, a tenth fail by age 1233 (95% interval: 1192 to 1293).", words);
        Assert.StartsWith("The groups differ (log-rank test, p < 0.001)", words);
        Assert.DoesNotMatch(Advice, words);
    }

    [Fact]
    public void The_overview_carries_the_interval_across_models()
    {
        var fits = Fit("samples/capacitor.csv");
        string page = Page(fits.ToReport(new() { PlottedGroups = [] }));
        string row = Regex.Match(page, @"\[""170C-200V"",8,4,""\w+ \\u002B\d"",(.*?),null\]").Groups[1].Value;
        double[] cells = [.. row.Split(',').Select(TestData.Number)];
        foreach (var own in fits.Find("170C-200V")!.GetPlausibleFits().Select(fit => fit.QuantileInterval(0.1)))
            Assert.True(cells[1] <= 1.001 * own.Lower && cells[2] >= 0.999 * own.Upper);
    }

    /// <summary>Ages at even steps of the probability, so that the sample is the law without its noise.</summary>
    private static IEnumerable<double> Weibull(double shape, int count) =>
        Enumerable.Range(0, count).Select(i => 100 * Math.Pow(-Math.Log(1 - (i + 0.5) / count), 1 / shape));

    private static Report ReportOn(IEnumerable<double> ages, string models) =>
        Fleet
            .FromColumns([.. ages], [.. ages.Select(_ => true)])
            .Fit(models.Split(',').Select(name => ModelCatalog.Default[name]), null, TestContext.Current.CancellationToken)
            .ToReport();
}

using System.Xml.Linq;
using static LgReliability.Reports.Tests.ReportTests;

namespace LgReliability.Reports.Tests;

/// <summary>The reports on forecasts and backtests.</summary>
public class FutureTests
{
    private const string Hostile = "</svg></script><img src=x>&\uFFFF";

    [Fact]
    public void A_forecast_says_what_to_expect_and_how_much_lies_beyond_the_data()
    {
        // The rate is 4/400, and the 4 running units are the oldest: 4(1 − 1/e) = 2.53.
        var builder = new FleetBuilder { Unit = TimeUnit.Days };
        builder.Add(Observation.Failed(20, 4));
        builder.Add(Observation.Running(80, 4));
        var report = Forecast(builder.Build(), "exponential", 100, periods: 4).ToReport();
        Assert.StartsWith("Expect 2.53 failures within 100 days (95% interval: ", report.Findings[0]);
        Assert.Contains("100% of the expected failures lie at ages beyond the oldest unit.", report.Cautions);
        Assert.Equal(["forecast", "periods"], report.Plots.Keys);
        Assert.Contains("<polygon", report.Plots["forecast"]);
    }

    [Fact]
    public void One_period_gets_no_band_and_no_unit_in_service_gets_no_plot()
    {
        var single = Forecast(TestData.Fleet("samples/generator-fans.csv"), "auto", 500, 1);
        Assert.DoesNotContain("<polygon", single.ToReport().Plots["forecast"]);
        Assert.Empty(Forecast(TestData.Fleet("samples/bank-waiting.csv"), "auto", 5, 3).ToReport().Plots);
    }

    [Fact]
    public void A_forecast_from_a_rejected_model_is_no_finding()
    {
        double[] ages = [.. Enumerable.Range(100, 200).Select(age => (double)age)];
        var report = Forecast(Fleet.FromColumns(ages, [.. ages.Select(age => age < 200)]), "exponential", 50, 2).ToReport();
        Assert.StartsWith("A model that does not fit the data gives", Assert.Single(report.Findings));
    }

    [Fact]
    public void A_backtest_says_how_often_the_interval_held_and_names_stay_text()
    {
        // Misses of ln 2 and ln 8: the typical factor is 4.
        static BacktestCase Case(string? of, double came) =>
            new() { Group = of, Model = Hostile, Cut = 9, Horizon = 1, Running = 40, Actual = came, Expected = 15, Lower = 3, Upper = 30 };
        BacktestCase[] cases = [Case(null, 7), Case(Hostile, 1)];
        var report = new FleetBacktest { Level = 0.9, Cases = cases, Summary = BacktestSummary.Of(cases), Notes = [Hostile] }.ToReport();
        Assert.EndsWith(
            "the 90% interval held in 1 of 2 cases, and for the total in 1 of 1 case. "
                + "Its forecasts were typically off by a factor of 4.00, mostly too high.",
            report.Findings[0]
        );
        Assert.DoesNotContain("<img", Page(report));
        Assert.Equal(["cuts", "cases"], report.Plots.Keys);
        Assert.All(report.Plots.Values, svg => Assert.Contains("<img src=x>&", XElement.Parse(svg).Value));
    }

    [Fact]
    public void A_backtest_without_a_case_gives_the_reason()
    {
        var report = TestData.Fleet("hard/no-failures.csv").Backtest(null, null, TestContext.Current.CancellationToken).ToReport();
        Assert.Contains("0 failures", Assert.Single(report.Cautions));
        Assert.Contains("No forecast could be tested", Page(report));
    }

    [Fact]
    public void Both_are_the_same_in_every_culture()
    {
        var fleet = TestData.Fleet("samples/capacitor.csv");
        AssertSameInEveryCulture(() => Forecast(fleet, "auto", 100.5, 3).ToReport());
        AssertSameInEveryCulture(() =>
            fleet.Backtest(null, new() { CutAges = [400.5, 9000.5] }, TestContext.Current.CancellationToken).ToReport());
    }

    private static FleetForecast Forecast(Fleet fleet, string model, double horizon, int periods) =>
        fleet
            .Fit([ModelCatalog.Default[model]], null, TestContext.Current.CancellationToken)
            .Forecast(fleet, horizon, new() { Periods = periods }, TestContext.Current.CancellationToken);
}

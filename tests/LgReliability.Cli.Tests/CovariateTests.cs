namespace LgReliability.Cli.Tests;

/// <summary>Expected values are from survreg, drop1 and predict in R.</summary>
public sealed class CovariateTests : IDisposable
{
    private const string Capacitors = "samples/capacitor.csv";
    private const string Eyring = "--group none --covariate arrhenius:celsius --covariate log:volts";
    private const string InUse = "--use celsius=150 --use volts=100";
    private const string Sites = "time,site,load\n3,b,1\n5,b,2\n4,b,4\n9,a,1\n14,a,3\n11,a,2\n";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_test_is_carried_to_the_conditions_of_use()
    {
        var outcome = Lgrel.OnFile($"fit {{0}} {Eyring} {InUse} --model weibull --quantile 0.1 --format json", Capacitors);
        var fit = outcome.Json()["fits"]![0]!;
        Near.Relative(-1.62333794991, fit["coefficients"]!["log:volts"].Number(), 1e-6);
        Near.Relative(0.218149159727, fit["coefficientErrors"]!["arrhenius:celsius"].Number(), 1e-6);
        Near.Relative(96.3204580857, fit["hazardRatios"]!["log:volts"].Number(), 1e-5);
        Near.Relative(1690.41319981, fit["intervals"]!["B10"]!["lower"].Number(), 1e-5);
        Near.Relative(59.28979466331, fit["accelerationFactors"]![7]!["upper"].Number(), 1e-5);
        Assert.Equal(350, fit["accelerationFactors"]![7]!["conditions"]!["volts"].Number());
        Assert.Equal(["term", "term", "shape"], outcome.Json()["tests"]!.AsArray().Select(test => (string?)test!["kind"]));
        Near.Relative(20.320795, outcome.Json()["tests"]![1]!["statistic"].Number(), 1e-6);
        Assert.Contains("volts = 100 lies outside the tested range, 200 to 350", outcome.Error);
        Assert.Matches("weibull +B10 +4180 +1690 to 10336", Lgrel.OnFile($"fit {{0}} {Eyring} {InUse}", Capacitors).Succeeded());
    }

    [Fact]
    public void Saved_fits_bring_their_covariates_to_every_command()
    {
        string[] paths = [TestData.PathOf(Capacitors), _folder["fits.json"]];
        Lgrel.Run($"fit {{0}} {Eyring} --model weibull --save {{1}}", "", paths).Succeeded();
        foreach (string how in (string[])[$"{Eyring} --model weibull", "--group none --using {1}"])
        {
            Near.Relative(1365.53468191, TestData.Number(Lgrel.Run($"score {{0}} {how}", "", paths).Csv()[0]["MedianLife"]), 1e-6);
            var forecast = Lgrel.Run($"forecast {{0}} {how} --horizon 100 --format json", "", paths).Json();
            Near.Relative(8.26784362393, forecast["total"]!["expected"].Number(), 1e-6);

            // By optimize, on the cost of the Weibull that survreg gives there.
            var plan = Lgrel.Run($"replace {{0}} {how} {InUse} --planned-cost 1 --unplanned-cost 10 --format json", "", paths).Json();
            Near.Relative(3457.0625, plan["groups"]![0]!["age"].Number(), 1e-4);
        }

        var described = Lgrel.Run($"describe --using {{1}} {InUse} --quantile 0.1 --format json", "", paths).Json();
        Near.Relative(4179.8731026, described["quantiles"]![0]!["time"].Number(), 1e-5);
        Lgrel.Run("describe --using {1}", "", paths).Refused("--use celsius=VALUE --use volts=VALUE");
        Assert.Contains("celsius = 20 lies outside", Lgrel.Run("score - --using {1}", "time,volts,celsius\n1,200,20\n", paths).Error);
    }

    [Fact]
    public void A_forecast_says_what_stands_in_for_auto()
    {
        var outcome = Lgrel.OnFile($"forecast {{0}} {Eyring} --horizon 100", Capacitors);
        Assert.Contains("lognormal", outcome.Succeeded());
        Assert.Contains("auto takes no covariates", outcome.Error);
        Lgrel.OnFile($"forecast {{0}} {Eyring} --horizon 100 --model auto", Capacitors).Refused("auto takes no covariates");
    }

    [Fact]
    public void A_text_column_is_a_category_whose_unseen_level_is_named()
    {
        // The ratio of the two sites' mean lives.
        var row = Lgrel.Run("fit - --covariate site --model exponential --format csv --save {0}", Sites, _folder["fits.json"]).Csv()[0];
        Near.Relative(Math.Log(12.0 / 34), TestData.Number(row["coefficients.site=b"]), 1e-7);
        const string Others = "time,site\n1,a\n1,c\n";
        Lgrel.Run("score - --using {0}", Others, _folder["fits.json"]).Refused("row 2", "'c' of 'site' was not in the data");
        Lgrel.Run("forecast - --horizon 1 --using {0}", Others, _folder["fits.json"]).Refused("'c' of 'site' was not in the data");
        var scored = Lgrel.Run("score - --using {0} --unseen empty", Others, _folder["fits.json"]).Csv();
        Assert.Equal(["group", "none"], scored.Select(cells => cells["FitSource"]));
    }

    [Theory]
    [InlineData("7,a,", "load", "line 8, column 'load': the empty cell is a missing value")]
    [InlineData("7,NA,1", "site", "line 8, column 'site': 'NA' is a missing value")]
    [InlineData("7,a,0", "log:load", "line 8, column 'load': '0' has no logarithm")]
    [InlineData("7,a,-300", "arrhenius:load", "'-300' is not above absolute zero")]
    [InlineData("7,a,high", "load", "use category:load")]
    [InlineData("", "weight", "has no column 'weight'")]
    [InlineData("", "load --covariate load", "given twice")]
    [InlineData("", "time --time time", "two roles")]
    [InlineData("", "load --quantile 0.1", "--use load=VALUE")]
    [InlineData("", "load --covariate site --use load=1", "--use site=VALUE")]
    [InlineData("", "load --use site=a", "'site' is not among")]
    [InlineData("", "site --use site=c", "'c' of 'site' was not in the data")]
    [InlineData("", "log:load --use load=0", "a logarithm needs a number above 0")]
    [InlineData("", "load --pooling partial", "Partial pooling takes no covariates")]
    public void Bad_input_gets_its_reason(string row, string flags, string reason) =>
        Lgrel.Run($"fit - --model weibull --covariate {flags}", Sites + row).Refused(reason);

    [Theory]
    [InlineData("fit")]
    [InlineData("score")]
    public void Levels_that_look_alike_are_pointed_out(string command) =>
        Assert.Contains(
            "separate levels of 'site': 'a' and 'A.'",
            Lgrel.Run($"{command} - --model weibull --covariate site", Sites + "7,A.,1").Error
        );

    [Fact]
    public void Groups_that_are_the_levels_of_stress_are_pointed_out()
    {
        var outcome = Lgrel.OnFile("fit {0} --covariate log:volts --model weibull", Capacitors);
        Assert.Contains("'log:volts' is the same for every unit", outcome.Succeeded());
        Assert.Contains("--group none", outcome.Error);
    }
}

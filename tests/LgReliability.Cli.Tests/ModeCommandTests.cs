namespace LgReliability.Cli.Tests;

/// <summary>Expected values are from survreg and survfit in R's survival.</summary>
public class ModeCommandTests
{
    private const string Twelve = "time,event,cause\n2,1,a\n3,1,b\n3,1,a\n3,0,\n5,1,b\n6,0,\n6,1,a\n8,1,a\n9,0,\n11,1,b\n12,1,a\n14,0,\n";

    private static double Survival(double age) =>
        Math.Exp(-Math.Pow(age / 12.701026397478, 1.666719330794) - Math.Pow(age / 16.456530798833, 1.808367128377));

    [Theory]
    [InlineData("")]
    [InlineData("--event none")]
    public void Each_fit_has_its_mode(string flags)
    {
        var json = Lgrel.Run($"fit - --mode cause --model weibull --at 7 --tests --format json {flags}", Twelve).Json();
        Assert.Equal("b", (string?)json["fits"]![1]!["mode"]);
        Near.Absolute(-12.289451634494, json["fits"]![1]!["logLikelihood"].Number(), 1e-8);
        Near.Relative(Survival(7), json["units"]![0]!["intervals"]!["S(7)"]!["estimate"].Number(), 1e-6);
        Near.Relative(
            16.456530798833 * Math.Pow(-Math.Log(0.9), 1 / 1.808367128377),
            json["modes"]![0]!["b10Without"]!["estimate"].Number(),
            1e-6
        );
        Assert.Equal(["a", "b"], Lgrel.Run("fit - --mode cause --model weibull --format csv", Twelve).Csv().Select(row => row["mode"]));
        Assert.Matches("a +5 +62.5% +weibull", Lgrel.Run("fit - --mode cause --model weibull", Twelve).Succeeded());
    }

    [Fact]
    public void A_mode_column_is_taken_only_with_its_flag() =>
        Assert.Null(Lgrel.Run("fit - --model weibull --format json", Twelve.Replace("cause", "mode")).Json()["modes"]);

    [Fact]
    public void Scores_and_plans_take_the_product_whether_fitted_or_saved()
    {
        using var folder = new TempFolder();
        Lgrel.Run("fit - --mode cause --model weibull --save {0}", Twelve, folder["fits.json"]).Succeeded();
        foreach (string flags in (string[])["--mode cause --model weibull", "--using {0}"])
        {
            var scored = Lgrel.Run($"score - {flags}", Twelve, folder["fits.json"]);
            Near.Relative(Survival(14), TestData.Number(scored.Csv()[^1]["Survival"]), 1e-6);
            Assert.Contains("independent", scored.Error);
            var plan = Lgrel
                .Run($"replace - {flags} --planned-cost 1 --unplanned-cost 9 --format json", Twelve, folder["fits.json"])
                .Json();
            double mean = Enumerable.Range(0, 10_000).Sum(i => Survival((i + 0.5) / 100)) / 100;
            Near.Relative(9 / mean, plan["groups"]![0]!["runToFailureCostRate"].Number(), 1e-5);
        }
    }

    [Fact]
    public void The_curve_gives_incidences()
    {
        var json = Lgrel.Run("curve - --mode cause --at 10 --format json", Twelve).Json();
        Near.Relative(0.32708333333333, json["steps"]!.AsArray()[^1]!["incidence"].Number(), 1e-12);
        Near.Relative(0.37291666666667, json["modes"]![0]!["incidence"].Number(), 1e-12);
        Assert.Equal(2, Lgrel.Run("curve - --mode cause --summary --format csv", Twelve).Csv().Count);
    }

    [Theory]
    [InlineData("")]
    [InlineData("--model weibull --renew")]
    public void A_forecast_is_split(string flags)
    {
        var json = Lgrel.Run($"forecast - --mode cause --horizon 4 --periods 2 --format json {flags}", Twelve).Json();
        Near.Relative(json["total"]!["expected"].Number()!.Value, json["modes"]!.AsArray().Sum(mode => mode!["expected"].Number()), 1e-12);
        var rows = Lgrel.Run($"forecast - --mode cause --horizon 4 --format csv {flags}", Twelve).Csv();
        Assert.Equal(["", "a", "b"], rows.Select(row => row["mode"]));
    }

    [Theory]
    [InlineData("fit - --model weibull", "B10 without it")]
    [InlineData("forecast - --horizon 4", "Expected failures by mode")]
    public void Reports_rank_the_modes_and_keep_their_names_as_text(string command, string part)
    {
        using var folder = new TempFolder();
        Lgrel.Run($"{command} --mode cause --report {{0}}", Twelve.Replace(",a\n", ",<script>x\n"), folder["page.html"]).Succeeded();
        string page = File.ReadAllText(folder["page.html"]);
        Assert.All([part, "independent", "&lt;script&gt;x"], (string words) => Assert.Contains(words, page));
        Assert.DoesNotContain("<script>x", page);
    }

    [Theory]
    [InlineData("fit -", "time,event,cause\n2,1,a\n3,1,\n", "line 3, column 'cause'")]
    [InlineData("fit -", "lower,upper,cause\n2,2,a\n3,4,b\n", "without an exact age")]
    [InlineData("score - --model weibull", "time,event,cause\n1,1,a\n2,1,a\n3,1,b\n", "the mode 'b' has no estimate")]
    public void What_cannot_be_answered_is_named(string command, string file, string cause) =>
        Lgrel.Run($"{command} --mode cause", file).Refused(cause);
}

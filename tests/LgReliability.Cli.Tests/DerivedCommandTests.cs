namespace LgReliability.Cli.Tests;

public class DerivedCommandTests
{
    private const string Running = "time,event\n300,0\n400,0\n";

    private const string Returns = "lower,upper,count,limit\n0,1,3,3\n1,2,1,3\n2,3,1,3\n";

    [Fact]
    public void A_fixed_shape_reaches_the_scores()
    {
        var rows = Lgrel.Run("score - --model weibull --fix shape=2", Running + "500,1\n").Csv();
        Near.Relative(Math.Exp(-300.0 * 300 / 500_000), TestData.Number(rows[0]["Survival"]), 1e-9);
    }

    [Fact]
    public void Without_failures_a_fixed_shape_gives_the_Weibayes_bound()
    {
        var fit = Lgrel.Run("fit - --model weibull --fix shape=2 --level 0.9 --format json", Running).Json()["fits"]![0]!;
        Assert.Equal(("fix:shape=2:weibull", "no-estimate"), ($"{fit["model"]}", $"{fit["status"]}"));
        Near.Relative(500 / Math.Sqrt(Math.Log(10)), fit["intervals"]!["scale"]!["lower"].Number(), 1e-9);
        Assert.Contains("329.5 to infinite  weibayes", Lgrel.Run("fit - --model weibull --fix shape=2 --level 0.9", Running).Succeeded());
    }

    [Fact]
    public void Seen_by_reaches_the_fit_and_the_scores_and_only_by_its_flag()
    {
        // The three cells have the odds 1 : x : x², so their mean index, 3/5, gives 7x² + 2x − 3 = 0 for x = exp(−rate).
        double x = (Math.Sqrt(88) - 2) / 14;
        var fit = Lgrel.Run("fit - --model exponential --seen-by limit --format json", Returns).Json()["fits"]![0]!;
        Near.Relative(-Math.Log(x), fit["parameters"]!["rate"].Number(), 1e-8);
        var rows = Lgrel.Run("score - --model exponential --seen-by limit", Returns).Csv();
        Near.Relative(x, TestData.Number(rows[0]["Survival"]), 1e-8);
        var plain = Lgrel.Run("score - --model exponential", Returns.Replace("limit", "seen_by")).Csv();
        Near.Relative(3.0 / 8, TestData.Number(plain[0]["Survival"]), 1e-8);
    }

    [Fact]
    public void A_wide_ranking_screens_its_models_in_a_score_too()
    {
        const string Lull = "time,event,count\n1,1,1\n2,1,1\n3,1,1\n1000,0,50\n";
        Assert.Equal("cure:weibull", Lgrel.Run("score - --model wide,cure:weibull", Lull).Csv()[0]["FitModel"]);
        Assert.DoesNotContain(":", Lgrel.Run("score - --model wide", Lull).Csv()[0]["FitModel"]);
    }

    [Fact]
    public void The_warning_about_the_unit_of_time_names_the_cure() =>
        Assert.Contains("scaled:lindley", Lgrel.Run("score - --model lindley", "time,count\n99,20\n100,20\n101,20\n").Error);

    [Theory]
    [InlineData("fit - --seen-by by", "time,event,by\n5,1,4\n", "line 2", "no earlier than the failure")]
    [InlineData("fit - --seen-by by", "time,event,by\n3,1,\n5,0,9\n", "line 3", "still running")]
    [InlineData("fit - --seen-by by --covariate x", "time,x,by\n3,1,5\n", "--seen-by", "covariates")]
    [InlineData("fit - --seen-by by --mode x", "time,x,by\n3,a,5\n", "--seen-by", "failure modes")]
    [InlineData("curve - --seen-by limit", Returns, "right truncation")]
    [InlineData("forecast - --horizon 1 --seen-by limit", Returns, "right truncation", "name a model")]
    [InlineData("backtest - --seen-by limit", Returns, "right truncation")]
    [InlineData("fit - --model lognormal --fix shape=2", Running, "'shape'", "'sigma'")]
    [InlineData("fit - --fix shape=0", Running, "shape > 0")]
    [InlineData("fit - --model cure:weibul", Running, "'weibul' is no model")]
    [InlineData("simulate --model cure:exponential --param rate=1 --param fraction=0.3", "", "70%", "--censor-at")]
    public void What_cannot_be_done_is_refused_with_its_reason(string arguments, string input, params string[] parts) =>
        Lgrel.Run(arguments, input).Refused(parts);
}

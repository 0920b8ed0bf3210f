namespace LgReliability.Cli.Tests;

public sealed class BacktestCommandTests : IDisposable
{
    private const string Log = """
        start,end,event,count
        2020-01-01,2020-01-21,1,4
        2020-01-01,2020-02-15,1,3
        2020-01-11,2020-06-01,0,20
        2020-02-10,2020-02-12,1,9
        """;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_dated_log_is_cut_on_a_date_for_auto_and_the_named_models()
    {
        var json = Lgrel.Run("backtest - --cut 2020-01-31 --horizon 20 --model exponential --format json --report {0}", Log, _folder["b.html"])
            .Json();
        Assert.Equal(["auto", "exponential"], json["summary"]!.AsArray().Select(one => (string?)one!["model"]));
        Assert.Equal(["model", "cases", "coverage", "error", "bias"], json["summary"]![0]!.AsObject().Select(field => field.Key));

        // By the cut: 4 failures in 4 · 20 + 3 · 30 + 20 · 20 days.
        var plain = json["cases"]![1]!;
        Assert.Equal(("2020-01-31", 20, 3), ((string?)plain["cut"], plain["horizon"].Number(), plain["actual"].Number()));
        Near.Relative(23 * (1 - Math.Exp(-20 * 4 / 570.0)), plain["expected"].Number(), 1e-6);
        Assert.Contains("2020-01-31", File.ReadAllText(_folder["b.html"]));
    }

    [Fact]
    public void Without_flags_it_chooses_the_cuts()
    {
        var rows = Lgrel.OnFile("backtest {0} --format csv", "samples/bank-waiting.csv").Csv();
        double[] ages = [.. TestData.Observations("samples/bank-waiting.csv").Select(row => row.Observation.Lower).Order()];
        Assert.Equal([ages[29], ages[39], ages[49], ages[59], ages[69]], rows.Select(row => TestData.Number(row["cut"])));
        Assert.Equal($"{ages.Count(age => age > ages[29] && age <= 1.5 * ages[29])}", rows[0]["actual"]);
        Assert.Matches(@"auto +5 ", Lgrel.OnFile("backtest {0}", "samples/bank-waiting.csv").Succeeded());
    }

    [Theory]
    [InlineData("--cut 2021-01-01", "Cut on 2021-01-01: no unit is in service")]
    [InlineData("--cut 2019-01-01", "no unit is in service")]
    [InlineData("--cut 2020-01-31 --horizon 1e300", "before the horizon")]
    [InlineData("--cut 31/01/2020", "a date such as 2024-03-31")]
    [InlineData("--cut 2020-01-31 --cut 30", "not both")]
    public void What_cannot_be_done_is_refused_with_its_reason(string flags, string reason) =>
        Lgrel.Run($"backtest - {flags}", Log).Refused(reason);
}

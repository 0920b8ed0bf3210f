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

    [Fact]
    public void A_chart_is_cut_between_the_months_of_the_calendar()
    {
        // Summed from the chart's cells: a row for each shipment, whose ages start in the next month.
        const string Chart = "samples/warranty-returns.csv";
        var cells = TestData.Rows(Chart);
        double Returns(int shipments, int from, int end) =>
            cells.Take(shipments)
                .Sum(row => Enumerable.Range(from, end - from).Sum(month => TestData.Number($"0{row[$"2024-{month:00}"]}")));
        int[] months = [5, 6, 7, 8, 9, 10, 11];
        string cuts = string.Join(' ', months.Select(month => $"--cut 2024-{month:00}-01"));
        Assert.Equal(
            months.Select(month => (
                $"2024-{month:00}-01",
                cells.Take(month - 2).Sum(row => TestData.Number(row["shipped"])) - Returns(month - 2, 2, month),
                Returns(month - 2, month, month + 2)
            )),
            Lgrel.OnFile($"backtest {{0}} {cuts} --horizon 2 --format csv", Chart)
                .Csv()
                .Select(row => (row["cut"], TestData.Number(row["running"]), TestData.Number(row["actual"])))
        );
        Assert.All(Lgrel.OnFile("backtest {0} --format csv", Chart).Csv(), row => Assert.EndsWith("-01", row["cut"]));
    }

    [Theory]
    [InlineData("--cut 2024-09-30 --horizon 3", "take 2024-09-01 or 2024-10-01")]
    [InlineData("--cut 3.9 --horizon 5", "take 3 or 4")]
    [InlineData("--cut 2024-07-01 --horizon 5.9", "take a horizon of 6")]
    public void A_chart_is_not_cut_within_a_period(string flags, string cure) =>
        Lgrel.OnFile($"backtest {{0}} {flags}", "samples/warranty-returns.csv").Refused(cure);

    [Theory]
    [InlineData("--cut 2021-01-01", "Cut on 2021-01-01: no unit is in service")]
    [InlineData("--cut 2019-01-01", "no unit is in service")]
    [InlineData("--cut 2020-01-31 --horizon 1e300", "before the horizon")]
    [InlineData("--cut 31/01/2020", "a date such as 2024-03-31")]
    [InlineData("--cut 2020-01-31 --cut 30", "not both")]
    public void What_cannot_be_done_is_refused_with_its_reason(string flags, string reason) =>
        Lgrel.Run($"backtest - {flags}", Log).Refused(reason);
}

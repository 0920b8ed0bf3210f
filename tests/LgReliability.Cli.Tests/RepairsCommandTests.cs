namespace LgReliability.Cli.Tests;

public class RepairsCommandTests
{
    private const string Ages = "system,time,event,cost\nA,10,1,5\nA,10,1,1\nB,30,0,\nA,20,1,4\nA,40,0,0\nC,40,0,\n";

    /// <summary>By hand: two repairs among three systems, and then one more.</summary>
    private static void AssertSteps(Outcome outcome) =>
        Assert.Equal(
            ["10 3 0.666", "20 3 1"],
            outcome.Csv().Select(row => $"{row["time"]} {row["atRisk"]} {string.Concat(row["meanCount"].Take(5))}")
        );

    [Fact]
    public void Ages_give_counts_and_costs()
    {
        AssertSteps(Lgrel.Run("repairs - --format csv", Ages));
        var json = Lgrel.Run("repairs - --system system --cost cost --model exponential --horizon 11 --format json", Ages).Json();
        Near.Relative(10.0 / 3, json["steps"]![1]!["meanCost"].Number(), 1e-14);
        Near.Relative(Math.Sqrt(400 + 100 + 100) / 9, json["steps"]![1]!["costStandardError"].Number(), 1e-13);
        Near.Relative(3 * Math.Log(3.0 / 110) - 3, json["fits"]![0]!["logLikelihood"].Number(), 1e-10);
        Near.Relative(0.9, json["total"]!["expected"].Number(), 1e-6);
        Assert.Equal("no-evidence", (string?)json["groups"]![0]!["trend"]);
        Assert.Contains("3 systems, 3 repairs", Lgrel.Run("repairs - --cost cost", Ages).Succeeded());
        Assert.Equal("3", Lgrel.Run("repairs - --horizon 5 --summary --format csv", Ages).Csv()[0]["running"]);
    }

    [Theory]
    [InlineData(
        "",
        "system,installed,date,event\nA,2024-01-01,2024-01-11,repair\nA,2024-01-01,2024-01-11,repair\nA,2024-01-01,2024-01-21,repair\n"
            + "A,2024-01-01,2024-03-01,end\nB,2024-02-01,2024-03-01,end\nC,2024-01-15,2024-03-01,end\n"
    )]
    [InlineData(
        "--as-of 2024-03-01",
        "system,installed,repaired\nA,2024-01-01,2024-01-11\nA,2024-01-01,2024-01-11\nA,2024-01-01,2024-01-21\n"
            + "B,2024-02-01,\nC,2024-01-15,\n"
    )]
    [InlineData(
        "",
        "system,start,end,last_seen\nA,2024-01-01,2024-01-11,2024-03-01\nA,2024-01-01,2024-01-11,2024-03-01\n"
            + "A,2024-01-01,2024-01-21,2024-03-01\nB,2024-02-01,,2024-03-01\nC,2024-01-15,,2024-03-01\n"
    )]
    [InlineData("--system id", "id,start,stop,status,count\nA,0,10,1,2\nA,10,20,1,1\nA,20,40,0,1\nB,0,30,0,1\nC,0,40,0,0\n")]
    public void Other_layouts_give_the_same_steps(string flags, string file) =>
        AssertSteps(Lgrel.Run($"repairs - --format csv {flags}", file));

    [Theory]
    [InlineData("A,5,1,1\nB,9,0,", "'A' has no end")]
    [InlineData("A,5,0,\nA,9,1,1", "line 3: the system 'A' has a repair at the age 9, after its end")]
    [InlineData("A,5,0,\nA,9,0,", "'A' has a second end")]
    [InlineData("A,5,1,\nA,9,0,", "line 2, column 'cost'")]
    [InlineData("A,5,1,1\nA,9,0,3", "'A' has a cost at its end")]
    [InlineData("A,5,1,1\n,9,0,", "line 3, column 'system'")]
    public void A_bad_history_is_named(string rows, string cause) =>
        Lgrel.Run("repairs - --cost cost", $"system,time,event,cost\n{rows}\n").Refused(cause);

    [Fact]
    public void The_report_has_the_curve_and_the_histories_and_keeps_names_as_text()
    {
        using var folder = new TempFolder();
        string path = Path.Combine(folder.Path, "page.html");
        Lgrel.Run("repairs - --cost cost --horizon 5 --report {0}", Ages.Replace("A,", "<b>,"), path).Succeeded();
        string page = File.ReadAllText(path);
        Assert.All(
            ["Mean cumulative repairs", "Mean cumulative cost", "Histories", "&lt;b&gt;", "Expect"],
            (string part) => Assert.Contains(part, page)
        );
    }

    [Fact]
    public void The_valve_seats_get_worse()
    {
        var json = Lgrel.OnFile("repairs {0} --format json", "data/repairs/valve-seats.csv").Json();
        Near.Relative(1.5426875135570297, json["steps"]!.AsArray()[^1]!["meanCount"].Number(), 1e-10);
        Near.Relative(0.3116560747505628, json["steps"]!.AsArray()[^1]!["standardError"].Number(), 1e-8);
        Assert.Equal("getting-worse", (string?)json["groups"]![0]!["trend"]);
    }
}

using System.Text.Json.Nodes;

namespace LgReliability.Cli.Tests;

/// <summary>Expected values are from the reference files, from R, or worked by hand for the exponential.</summary>
public class CommandTests
{
    private const string Tiny = "group,time,event\na,2,1\na,6,1\nb,12,0\n";
    private const string Fans = "samples/generator-fans.csv";

    [Fact]
    public void Fit_writes_the_fixed_JSON_names()
    {
        var fits = Lgrel.OnFile("fit {0} --model lg --format json", "samples/capacitor.csv").Json()["fits"]!.AsArray();
        var first = fits[0]!.AsObject();
        Assert.Subset(
            first.Select(field => field.Key).ToHashSet(),
            "group model status message n failures logLikelihood aic aicc bic parameters standardErrors ks ksPValue ad cm"
                .Split(' ')
                .ToHashSet()
        );
        Assert.Equal(
            "170C-200V lg converged 8 4  ",
            $"{first["group"]} {first["model"]} {first["status"]} {first["n"]} {first["failures"]} {first["message"]} {first["ks"]}"
        );
        Assert.All([(-31.63, "logLikelihood"), (67.25, "aic"), (69.65, "aicc"), (67.41, "bic")], want =>
            Near.Absolute(want.Item1, first[want.Item2].Number(), 0.005)
        );
        Near.Relative(346.0 * 346.0, first["covariance"]![0]![0].Number(), 0.005);
        Assert.Null(fits.Single(fit => $"{fit!["status"]}" == "boundary")!["standardErrors"]!["p"]);
    }

    [Fact]
    public void The_table_ranks_by_AIC_and_shows_the_distances()
    {
        string[] lines = Lgrel.OnFile("fit {0} --model lg,lindley,exponential", "samples/bank-waiting.csv").Succeeded().Split('\n');
        Assert.Equal(["lindley", "lg", "exponential"], lines[2..5].Select(line => line.Split(' ')[0]));
        Assert.Matches(@"637\.83 +641\.83 +641\.95 +647\.04 .* 0\.0566 +0\.9055 +0\.3985 +0\.0488 +p -0\.2427 ± 0\.528", lines[3]);
    }

    [Fact]
    public void Intervals_and_tests_name_their_method()
    {
        var json = Lgrel
            .OnFile(
                "fit {0} --model weibull,exponential --intervals profile --b-lives --at 5000 --tests --test shape=2 --format json",
                Fans
            )
            .Json();
        var intervals = json["fits"]!.AsArray().Single(fit => $"{fit!["model"]}" == "weibull")!["intervals"]!;
        Assert.Equal(["shape", "scale", "S(5000)", "h(5000)", "B1", "B10", "B50"], intervals.AsObject().Select(field => field.Key));
        Assert.Equal("profile", $"{intervals["B10"]!["method"]}");
        Near.Relative(1420.24657677, intervals["B10"]!["lower"].Number(), 1e-5);
        Assert.Equal(["submodel", "values", "lack-of-fit", "lack-of-fit"], json["tests"]!.AsArray().Select(test => $"{test!["kind"]}"));
        Near.Relative(8.43628318402, json["tests"]![1]!["statistic"].Number(), 1e-8);
    }

    [Fact]
    public void CSV_has_a_column_for_every_models_parameters()
    {
        var rows = Lgrel.OnFile("fit {0} --model weibull,exponential --level 0.9 --format csv", Fans).Csv();
        Assert.Equal("", rows[0]["parameters.shape"]);
        Near.Relative(1.60587848026, TestData.Number(rows[1]["intervals.shape.upper"]), 1e-6);
    }

    [Fact]
    public void EM_the_expected_information_and_the_bootstrap_can_be_chosen()
    {
        var fit = Lgrel
            .OnFile("fit {0} --model lg --method em --information expected --bootstrap 50 --format json", "samples/vinyl-chloride.csv")
            .Json()["fits"]![0]!;
        Assert.Equal("em expected 50", $"{fit["method"]} {fit["information"]} {fit["bootstrap"]!["replicates"]}");
        Near.Absolute(0.6346, fit["parameters"]!["p"].Number(), 1e-4);
    }

    [Fact]
    public void Score_adds_columns_and_carries_the_rest_along()
    {
        var rows = Lgrel
            .Run(
                "score - --model exponential --horizon 8 --remaining-life",
                "group;time;event;Survival\n007;2,0;1;x\n007;6;1;y\nb;12;0;z\n"
            )
            .Csv();
        Assert.Equal(
            "group,time,event,Survival.1,Survival,Hazard,FitSource,FailureProbability,MeanRemainingLife,MedianRemainingLife",
            string.Join(',', rows[0].Keys)
        );
        Assert.Equal(
            ["007 2 x group", "007 6 y group", "b 12 z pooled"],
            rows.Select(row => $"{row["group"]} {row["time"]} {row["Survival.1"]} {row["FitSource"]}")
        );
        Assert.All(
            [
                ("Survival", Math.Exp(-1.2)),
                ("Hazard", 0.1),
                ("FailureProbability", 1 - Math.Exp(-0.8)),
                ("MeanRemainingLife", 10),
                ("MedianRemainingLife", 10 * Math.Log(2)),
            ],
            want => Near.Relative(want.Item2, TestData.Number(rows[2][want.Item1]), 1e-10)
        );
    }

    [Theory, InlineData(""), InlineData("--pooling partial")]
    public void Every_drive_gets_a_finite_score(string flags)
    {
        var rows = Lgrel.OnFile($"score {{0}} {flags}", "data/backblaze-2017.csv").Csv();
        Assert.Equal(103_040, rows.Sum(row => TestData.Number(row["count"])));
        Assert.All(rows, row =>
            Assert.True(TestData.Number(row["Survival"]) is >= 0 and <= 1 && double.IsFinite(TestData.Number(row["Hazard"])))
        );
    }

    [Fact]
    public void Saved_fits_score_forecast_describe_and_merge()
    {
        using var folder = new TempFolder();
        string[] files = [folder["one.json"], folder["two.json"], folder["all.json"]];
        Lgrel.Run("fit - --model exponential --save {0}", Tiny, files).Succeeded();
        Lgrel.Run("fit - --model exponential --save {1}", "group,time\nc,5\n", files).Succeeded();
        Lgrel.Run("merge {0} {1} --output {2}", "", files).Succeeded();
        Assert.Equal(Lgrel.Run("score - --model exponential", Tiny).Succeeded(), Lgrel.Run("score - --using {0}", Tiny, files).Succeeded());

        var scored = Lgrel.Run("score - --using {2}", "group,age\nc,5\nnew,10\na,\n", files);
        Assert.Equal(
            ["0.2 group", "0.1 pooled", " group"],
            scored.Csv().Select(row => $"{(row["Hazard"] == "" ? "" : Math.Round(TestData.Number(row["Hazard"]), 12))} {row["FitSource"]}")
        );
        Assert.Contains("missing on 1 row", scored.Error);
        Near.Relative(4, Lgrel.Run("describe --using {2} --group a --format json", "", files).Json()["mean"].Number(), 1e-12);
        Near.Relative(
            1 - Math.Exp(-1),
            Lgrel.Run("forecast - --using {2} --horizon 5 --format json", "group,time,event\nc,1,0\n", files).Json()["total"]!
                ["expected"]
                .Number(),
            1e-12
        );

        Lgrel.Run("score - --using {2} --unseen error", "group,age\nnew,10\n", files).Refused("'new'");
        Lgrel.Run("score - --using {2}", "age\n10\n", files).Refused("--group");
        File.WriteAllText(files[2], File.ReadAllText(files[2])[..90]);
        Lgrel.Run("score - --using {2}", Tiny, files).Refused("all.json", "cut short");
    }

    [Fact]
    public void Forecast_writes_the_fixed_JSON_names()
    {
        var json = Lgrel.OnFile("forecast {0} --model weibull --horizon 2000 --format json", Fans).Json();
        Near.Relative(4.11469199155, json["total"]!["expected"].Number(), 1e-7);
        Assert.InRange(4.1, json["total"]!["lower"].Number()!.Value, json["groups"]![0]!["upper"].Number()!.Value);
        Assert.Equal(58, json["groups"]![0]!["running"].Number());
    }

    [Fact]
    public void Replace_says_plainly_when_it_does_not_pay()
    {
        Assert.Contains(
            "planned replacement does not pay",
            Lgrel.OnFile("replace {0} --model exponential --planned-cost 1 --unplanned-cost 10", Fans).Succeeded()
        );
        string worn = Lgrel.Run("simulate --model weibull --param shape=2.5 --param scale=1000 -n 20000 --censor-at 1200").Succeeded();
        Near.Relative(
            354.574,
            Lgrel.Run("replace - --model weibull --planned-cost 1 --unplanned-cost 10 --format json", worn).Json()["groups"]![0]!
                ["age"]
                .Number(),
            0.02
        );
    }

    [Fact]
    public void Curve_gives_Kaplan_Meier() =>
        Near.Relative(0.468011561338, TestData.Number(Lgrel.OnFile("curve {0} --format csv", Fans).Csv()[^1]["lower"]), 1e-9);

    [Fact]
    public void Describe_writes_the_fixed_JSON_names_and_tells_infinite_from_undefined()
    {
        var json = Lgrel
            .Run("describe --model lg --param p=0.3 --param theta=0.7 --at 0.4958 --at 0 --at inf --quantile 0.1 --mgf -0.7 --format json")
            .Json();
        (JsonNode?, double)[] expected =
        [
            (json["mean"], 1.9257466706993163),
            (json["gini"], 0.4740351075553337),
            (json["quantiles"]![0]!["time"], 0.24350644875311261),
            (json["mgf"]![0]!["mgf"], 0.41057357608261846),
            (json["at"]![0]!["meanReversedResidualLife"], 0.25080377334777737),
            (json["at"]![0]!["lorenz"], 0.025446400548417725),
            (json["at"]![2]!["hazard"], 0.7),
        ];
        Assert.All(expected, pair => Near.Relative(pair.Item2, pair.Item1.Number(), 1e-9));
        Assert.Equal("increasing", $"{json["hazardShape"]}");
        Assert.Matches(
            @"variance +infinite\nskewness +undefined",
            Lgrel.Run("describe --model loglogistic --param shape=1.5 --param scale=1").Succeeded()
        );
    }

    [Fact]
    public void Simulate_is_seeded_and_censors()
    {
        const string Command = "simulate --model exponential --param rate=1 -n 2000 --groups 2 --censor-uniform 2 --seed";
        var rows = Lgrel.Run($"{Command} 1").Csv();
        Assert.Equal(Lgrel.Run($"{Command} 1"), Lgrel.Run($"{Command} 1"));
        Assert.NotEqual(Lgrel.Run($"{Command} 1"), Lgrel.Run($"{Command} 2"));
        Assert.Equal([2000, 2000], rows.CountBy(row => row["group"]).Select(group => group.Value));
        Near.Absolute((1 - Math.Exp(-2)) / 2, rows.Count(row => row["event"] == "0") / 4000.0, 0.025);
    }

    [Fact]
    public void Models_lists_plugins_and_problems_and_checks_them()
    {
        using var folder = new TempFolder();
        folder.Write("Broken.dll", "no");
        string[] folders = [TestData.Built("samples/Gompertz"), folder.Path];
        Assert.Matches(
            @"gompertz .*Gompertz\.dll +(\d+) of \1\b",
            Lgrel.Run("models --plugins {0} --check --model gompertz", "", folders).Succeeded()
        );
        Assert.Matches(@"not loaded: .*Broken\.dll", Lgrel.Run("models --plugins {0} --plugins {1}", "", folders).Succeeded());
        Assert.Equal(1, Lgrel.Run("models --plugins {1} --check --model lindley", "", folders).ExitCode);
    }

    [Fact]
    public void Names_stay_text_in_a_spreadsheet_and_cannot_disturb_a_terminal()
    {
        const string Nasty = "group,time,note\n=1+1,1,-5\n[red]\u001B[2J\u202E,2,@cmd\n";
        string[] lines = Lgrel.Run("score - --model exponential", Nasty).Succeeded().Split('\n');
        Assert.StartsWith("\"'=1+1\",1,-5,", lines[1]);
        Assert.Contains(",\"'@cmd\",", lines[2]);
        Assert.Contains(@"[red]\u001B[2J\u202E", Lgrel.Run("fit -", Nasty).Succeeded());
        Assert.Contains(@"[red]\u001B[2J\u202E", Lgrel.Run("score - --model exponential --format table", Nasty).Succeeded());
    }

    [Theory]
    [InlineData("fit", "fit --help")]
    [InlineData("fit - --nonsense", "--nonsense")]
    [InlineData("fit missing.csv", "missing.csv does not exist")]
    [InlineData("fit - --model wiebull", "weibull")]
    [InlineData("fit - --level 95", "between 0 and 1")]
    [InlineData("fit - --method em --model weibull", "'em'")]
    [InlineData("fit - --plugins nowhere", "'nowhere' does not exist")]
    [InlineData("fit - --save nowhere/fits.json", "folder does not exist")]
    [InlineData("fit - --test beta=2", "'beta'")]
    [InlineData("fit - --test p=2", "p < 1")]
    [InlineData("forecast - --horizon -1", "above 0")]
    [InlineData("describe --param p=1.5 --param theta=1", "p is 1.5, but the allowed range is p < 1")]
    [InlineData("describe --param p=0.5", "--param theta=VALUE")]
    [InlineData("describe --param p=0,5 --param theta=1", "takes a number")]
    public void A_mistake_exits_with_2_and_says_what_is_wrong(string arguments, string cause) => Lgrel.Run(arguments, Tiny).Refused(cause);

    [Fact]
    public void Data_without_failures_are_fitted_with_reasons_but_cannot_be_scored()
    {
        Assert.Contains("no unit has failed", Lgrel.OnFile("fit {0}", "hard/no-failures.csv").Succeeded());
        Lgrel.OnFile("score {0}", "hard/no-failures.csv").Refused("no unit has failed");
        Lgrel.OnFile("forecast {0} --horizon 1", "hard/no-failures.csv").Refused("no unit has failed");
    }

    [Fact]
    public void An_output_never_replaces_the_input()
    {
        using var folder = new TempFolder();
        Lgrel.Run("fit {0} --save {0}", "", folder.Write("units.csv", Tiny)).Refused("named twice");
        Assert.Equal(Tiny, File.ReadAllText(folder["units.csv"]));
    }
}

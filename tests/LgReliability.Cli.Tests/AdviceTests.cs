namespace LgReliability.Cli.Tests;

/// <summary>What the commands say where an answer would mislead, or a refusal needs its cure.</summary>
public class AdviceTests
{
    private const string Repairs = "machine,time,event\nA,10,1\nA,25,1\nA,40,0\nB,30,1\nB,35,0\nC,40,0\n";
    private const string Dated = "start,end\n2020-01-01,2020-03-01\n2020-01-01,2020-05-01\n2020-01-01,2020-09-01\n2020-02-01,\n";

    private static string Heated(string name) => $"time,event,{name}\n90,1,300\n70,1,300\n99,0,300\n20,1,350\n31,1,350\n12,1,350\n";

    [Theory]
    [InlineData("kelvin", "kelvin", "K - 273.15")]
    [InlineData("Temp (K)", "3", "K - 273.15")]
    [InlineData("tempK", "tempk", "K - 273.15")]
    [InlineData("Fahrenheit", "fahrenheit", "(°F - 32) / 1.8")]
    [InlineData("oven °F", "3", "(°F - 32) / 1.8")]
    public void Arrhenius_refuses_another_scale(string name, string term, string cure) =>
        Lgrel.Run($"fit - --model weibull --covariate arrhenius:{term}", Heated(name)).Refused("takes °C", cure);

    [Theory]
    [InlineData("tank")]
    [InlineData("shelf")]
    [InlineData("kelvinator (°C)")]
    public void Arrhenius_takes_other_names(string name) =>
        Assert.Contains("arrhenius:", Lgrel.Run("fit - --model weibull --covariate arrhenius:3", Heated(name)).Succeeded());

    [Theory]
    [InlineData(90, "", 1000, "no unit has been seen that young (none before age 90)")]
    [InlineData(5, "", 10, "no unit was watched before age 5,")]
    [InlineData(90, "0,3,0\n", 10, "no unit was watched from age 3 to 90,")]
    [InlineData(90, "0,90,0\n", 10, null)]
    public void A_replacement_age_names_the_ages_that_nobody_watched(int entry, string more, int cost, string? caution)
    {
        string file = $"entry,time,event\n{more}{string.Concat(Enumerable.Range(0, 8).Select(i => $"{entry},{95 + 10 * i},1\n"))}",
            command = $"replace - --model weibull --planned-cost 1 --unplanned-cost {cost}";
        Assert.Equal(caution is not null, (bool?)Lgrel.Run($"{command} --format json", file).Json()["groups"]![0]!["beyondData"]);
        Assert.Contains(caution ?? "%\n", Lgrel.Run(command, file).Succeeded().ReplaceLineEndings("\n"));
    }

    [Theory]
    [InlineData("2020-08-01")]
    [InlineData("2020-01-15")]
    public void Rows_after_the_as_of_date_are_not_to_be_skipped(string date)
    {
        var outcome = Lgrel.Run($"forecast - --horizon 9 --as-of {date}", Dated);
        outcome.Refused("until 2020-09-01", "--as-of", "backtest");
        Assert.DoesNotContain("skip", outcome.Error);
    }

    [Theory]
    [InlineData("fit - --model weibull")]
    [InlineData("forecast - --horizon 5")]
    [InlineData("score - --model weibull --horizon 5")]
    public void A_repair_log_read_as_lifetimes_is_pointed_to_its_command(string command)
    {
        var outcome = Lgrel.Run(command, Repairs);
        outcome.Succeeded();
        Assert.Contains("lgrel repairs --system machine", outcome.Error);
    }

    [Theory]
    [InlineData("A,40,0", "A,4,0")]
    [InlineData("A,25,1", "A,25,0")]
    [InlineData("C,40,0", "C,40,1")]
    public void Parts_that_share_a_machine_are_no_repair_log(string row, string other) =>
        Assert.DoesNotContain("repairs", Lgrel.Run("fit - --model weibull", Repairs.Replace(row, other)).Error);

    [Fact]
    public void A_minor_model_that_makes_an_end_of_the_interval_is_named()
    {
        const string Command = "repairs {0} --horizon 365 --summary", File = "data/repairs/valve-seats.csv";
        Assert.Matches(@"upper end .* minor model, el .* is 1\d to [67]\d\.", Lgrel.OnFile(Command, File).Error);
        Assert.DoesNotContain("minor model", Lgrel.OnFile($"{Command} --model weibull,exponential,gamma", File).Error);
    }

    [Fact]
    public void A_warranty_has_its_unit_and_may_cover_no_unit()
    {
        const string Command = "forecast - --model exponential --horizon 9 --as-of 2020-10-01 --warranty";
        var outcome = Lgrel.Run($"{Command} 2", Dated);
        Assert.Contains("before the age of 2 days", outcome.Succeeded());
        Assert.Contains("No unit is still under warranty", outcome.Error);
        Assert.DoesNotContain("under warranty", Lgrel.Run($"{Command} 365", Dated).Error);
    }

    [Fact]
    public void Auto_has_no_parameter_to_fix() =>
        Lgrel.Run("forecast - --horizon 5 --fix shape=2", Heated("load")).Refused("auto, the default, has no parameters", "--model");

    [Theory]
    [InlineData("", true)]
    [InlineData("--covariate load", false)]
    public void A_report_recommends_auto_only_where_it_applies(string flags, bool applies)
    {
        using var folder = new TempFolder();
        Lgrel.Run($"forecast - --model weibull --horizon 5 --report {{0}} {flags}", Heated("load"), folder["page.html"]).Succeeded();
        Assert.Equal(applies, File.ReadAllText(folder["page.html"]).Contains("auto allows"));
    }

    [Theory]
    [InlineData("A,9,0", "no system has been repaired")]
    [InlineData("A,9,1\nA,9,0", "every repair is at one age")]
    [InlineData("A,0,1\nA,4,1\nA,9,0", "a system was repaired at age 0")]
    public void A_rate_without_an_estimate_speaks_of_systems_and_repairs(string rows, string reason)
    {
        var fits = Lgrel.Run("repairs - --format json", $"system,time,event\n{rows}\n").Json()["fits"]!.AsArray();
        string messages = string.Join('\n', fits.Select(fit => (string?)fit!["message"]));
        Assert.Contains(reason, messages);
        Assert.DoesNotMatch(@"\bunit|failure", messages);
    }
}

namespace LgReliability.Cli.Tests;

/// <summary>Expected values are from survfit and survdiff in R's survival 3.5.</summary>
public class CurveTests
{
    private const string Fans = "samples/generator-fans.csv";

    [Fact]
    public void The_summary_has_what_was_asked_for()
    {
        var rows = Lgrel.OnFile("curve {0} --summary --quantile 0.1 --horizon 8000 --at 2070 --format csv", Fans).Csv();
        Assert.Equal(
            ["quantile 0.1 2080 ", "quantile 0.5  ", "restricted-mean 8000 6968. ", "survival 2070 0.907 55"],
            rows.Select(row => $"{row["quantity"]} {row["at"]} {string.Concat(row["estimate"].Take(5))} {row["atRisk"]}")
        );
        Assert.Matches("median +not reached +8750 or more", Lgrel.OnFile("curve {0}", Fans).Succeeded());
        Lgrel.OnFile("curve {0} --at 5 --format csv", Fans).Refused("--summary");
    }

    [Fact]
    public void Groups_are_compared()
    {
        var json = Lgrel.OnFile("curve {0} --format json", "samples/capacitor.csv").Json();
        Near.Relative(0.0124675861151, json["logRank"]!["pValue"].Number(), 1e-8);
        Assert.Equal(8, json["steps"]![0]!["atRisk"].Number());
        Assert.Contains("chi-square 17.89 on 7 df", Lgrel.OnFile("curve {0} --summary", "samples/capacitor.csv").Succeeded());
    }

    [Fact]
    public void Turnbull_leaves_no_step_that_the_maximum_lacks() =>
        Assert.Equal(49, Lgrel.OnFile("curve {0} --format csv", "reports/turnbull-unsettled.csv").Csv().Count);
}

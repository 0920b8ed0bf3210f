using System.Text;
using System.Xml.Linq;

namespace LgReliability.Reports.Tests;

/// <summary>The figures in the sentences are those of survreg in R.</summary>
public class StressReportTests
{
    private const string Hostile = "<script>&\"x";

    [Fact]
    public void The_report_leads_with_the_life_in_use_and_says_how_far_that_is()
    {
        var report = Fit(["arrhenius:celsius", "log:volts"], (celsius, volts) => [celsius, volts]).ToReport(new() { Use = [150, 100] });
        Assert.Equal(
            "At celsius = 150, volts = 100, a tenth fail by age 4368 (95% interval under Lognormal: 1575 to 12115).",
            report.Findings[0]
        );
        Assert.Contains("The activation energy, from 'celsius', is 0.497 eV (95% interval: 0.00705 to 0.986).", report.Findings);
        Assert.Contains(report.Cautions, caution => caution.Contains("volts = 100 lies outside the tested range, 200 to 350"));
        Assert.Equal(["life-stress", "life-stress-2", "probability", "residuals", "residual-probability"], report.Plots.Keys);
        Assert.All(report.Plots.Values, plot =>
            Assert.Contains(XElement.Parse(plot).Descendants(), mark => mark.Name.LocalName == "ellipse")
        );
        Assert.Contains("6.274 to 73.4", Page(report));
    }

    [Fact]
    public void Names_stay_text_and_a_group_without_the_level_in_use_says_so()
    {
        var fits = Fit([$"category:{Hostile}"], (celsius, volts) => [$"{Hostile}{volts + celsius}"], (celsius, _) => $"{celsius}");
        var report = fits.ToReport(new() { Use = [$"{Hostile}370"] });
        Assert.DoesNotContain(Hostile, Page(report));
        Assert.All(report.Plots.Values, plot => XElement.Parse(plot));
        Assert.StartsWith("At ", report.ForGroup("170").Findings[0]);
        Assert.Contains(report.ForGroup("180").Cautions, caution => caution.Contains("was not in the data"));
    }

    [Fact]
    public void Saved_fits_give_the_findings_without_plots()
    {
        using var file = new MemoryStream();
        Fit(["log:volts"], (_, volts) => [volts]).Save(file);
        var loaded = FleetFit.Load(new MemoryStream(file.ToArray()), ModelCatalog.Default);
        var report = loaded.ToReport(new() { Use = [100] });
        Assert.Contains("Life goes as &#39;volts&#39; to the power", Page(report));
        Assert.Empty(report.Plots);
        Assert.Contains(report.Cautions, caution => caution.Contains("saved without their data"));
        Assert.Throws<ArgumentException>(() => loaded.ToReport(new() { Use = [100, 1] }));
    }

    private static FleetFit Fit(
        string[] terms,
        Func<double, double, CovariateValue[]> conditions,
        Func<double, double, string>? group = null
    )
    {
        var builder = new FleetBuilder { Covariates = Array.ConvertAll(terms, Covariate.Parse) };
        foreach (var ((_, life), row) in TestData.Observations("samples/capacitor.csv").Zip(TestData.Rows("samples/capacitor.csv")))
        {
            var (celsius, volts) = (TestData.Number(row["celsius"]), TestData.Number(row["volts"]));
            builder.Add(group?.Invoke(celsius, volts) ?? "all", life, new() { Conditions = conditions(celsius, volts) });
        }

        return builder.Build().Fit([ModelCatalog.Default["lognormal"]]);
    }

    private static string Page(Report report)
    {
        using var stream = new MemoryStream();
        report.WriteTo(stream);
        return Encoding.UTF8.GetString(stream.ToArray());
    }
}

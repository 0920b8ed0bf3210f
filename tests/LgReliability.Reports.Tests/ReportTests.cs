using System.Globalization;
using System.Text;
using System.Xml.Linq;

namespace LgReliability.Reports.Tests;

public sealed class ReportTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void One_call_writes_the_page_with_the_findings_that_a_host_gets_as_text()
    {
        var fits = Fit("samples/bank-waiting.csv");
        fits.WriteReport(_folder["page.html"]);
        string page = File.ReadAllText(_folder["page.html"]);
        Assert.Contains("<title>Lifetimes</title>", page);
        Assert.StartsWith("Gamma fits best", fits.ToReport().Findings[0]);
        Assert.Contains($"<p>{fits.ToReport().Findings[0]}</p>", page);
    }

    [Fact]
    public void Each_plot_is_an_svg_document_with_its_own_key()
    {
        var plots = Fit("samples/bank-waiting.csv").ToReport().Plots;
        Assert.Equal(["survival", "hazard", "probability", "density"], plots.Keys);
        XNamespace svg = "http://www.w3.org/2000/svg";
        foreach (var root in plots.Values.Select(XElement.Parse))
        {
            Assert.Equal(svg + "svg", root.Name);
            Assert.Contains("Gamma", root.Descendants(svg + "text").Select(text => text.Value));
            Assert.NotEmpty(root.Descendants(svg + "polyline"));
        }
    }

    [Fact]
    public void Any_group_has_a_report_of_its_own()
    {
        var report = Fit("samples/capacitor.csv").ToReport(new() { Source = "caps", PlottedGroups = [] });
        Assert.DoesNotContain("<details", Page(report));
        string page = Page(report.ForGroup("170C-200V"));
        Assert.Contains("<h1>Lifetimes of 170C-200V in caps</h1>", page);
        Assert.Contains("4 failures in 8 units", page);
        Assert.Contains("'170C-200V'", Assert.Throws<KeyNotFoundException>(() => report.ForGroup("170c")).Message);
    }

    [Theory]
    [InlineData("samples/capacitor.csv")]
    [InlineData("hard/tiny-times.csv")]
    [InlineData("hard/five-failures-in-1588.csv")]
    public void It_is_the_same_in_every_culture(string file)
    {
        var fits = Fit(file);
        AssertSameInEveryCulture(() => fits.ToReport());
    }

    [Theory]
    [InlineData("samples/capacitor.csv", Pooling.None)]
    [InlineData("samples/capacitor.csv", Pooling.Partial)]
    [InlineData("samples/generator-fans.csv", Pooling.None)]
    [InlineData("hard/five-failures-in-1588.csv", Pooling.None)]
    public void Saved_fits_get_their_curves_and_a_caution_that_the_data_are_gone(string file, Pooling pooling)
    {
        Fit(file, pooling).Save(_folder["fits.json"]);
        var report = FleetFit.Load(_folder["fits.json"], ModelCatalog.Default).ToReport();
        Assert.Contains(report.Cautions, caution => caution.Contains("without their data"));
        Assert.Equal(["survival", "hazard"], report.Plots.Keys);
        Assert.DoesNotMatch("NaN|Kaplan", Page(report));
    }

    [Fact]
    public void Bad_options_are_refused_and_a_cancelled_page_leaves_the_file_as_it_was()
    {
        var fits = Fit("samples/capacitor.csv");
        Assert.Contains("95", Assert.Throws<ArgumentException>(() => fits.ToReport(new() { Level = 95 })).Message);
        Assert.Contains("500", Assert.Throws<ArgumentException>(() => fits.ToReport(new() { PlottedGroups = new string[501] })).Message);
        string path = _folder.Write("page.html", "before");
        Assert.ThrowsAny<OperationCanceledException>(() => fits.ToReport().Write(path, new CancellationToken(canceled: true)));
        Assert.Equal("before", File.ReadAllText(path));
    }

    internal static FleetFit Fit(string file, Pooling pooling = Pooling.None) =>
        TestData.Fleet(file).Fit(ModelCatalog.Default.Models, new() { Pooling = pooling }, TestContext.Current.CancellationToken);

    internal static string Page(Report report)
    {
        using var stream = new MemoryStream();
        report.WriteTo(stream, TestContext.Current.CancellationToken);
        return Encoding.UTF8.GetString(stream.ToArray());
    }

    /// <summary>The odd culture is made by hand, so that the test needs no ICU.</summary>
    internal static void AssertSameInEveryCulture(Func<Report> make)
    {
        var odd = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (odd.NumberFormat.NumberDecimalSeparator, odd.NumberFormat.NumberGroupSeparator, odd.NumberFormat.NegativeSign) = (",", ".", "~");
        odd.DateTimeFormat.ShortDatePattern = "dd.MM.yyyy";
        string In(CultureInfo culture)
        {
            CultureInfo.CurrentCulture = culture;
            var report = make();
            return Page(report) + report + string.Concat(report.Plots.Values);
        }

        string oddly = In(odd);
        Assert.Equal(In(CultureInfo.InvariantCulture), oddly);
    }
}

using System.Text.RegularExpressions;

namespace LgReliability.Cli.Tests;

public sealed partial class ReportTests : IDisposable
{
    private const string Hostile = "</script><img src=x onerror=document.title='owned'>";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void It_opens_with_the_finding_and_has_every_plot()
    {
        // The reference has AIC 638.60 for gamma and 640.07 for Lindley, and a gamma shape of 2.
        string page = Report(File.ReadAllText(TestData.PathOf("samples/bank-waiting.csv")));
        Assert.Contains("Gamma fits best, but the data cannot tell it from Lindley, which is 1.5 AIC points behind.", page);
        Assert.Contains("In every plausible model, the hazard rises", page);
        Assert.Equal(
            ["Survival", "Hazard", "Weibull probability plot", "Density"],
            Headings().Matches(page).Select(match => match.Groups[1].Value)
        );
        Assert.DoesNotMatch("(src|href)=\"[^#]|url\\([^#]", page);
    }

    [Theory]
    [InlineData("hard/no-failures.csv", "No model could be fitted: no unit has failed")]
    [InlineData("hard/five-failures-in-1588.csv", "only 5 failures")]
    [InlineData("hard/intervals-across-decades.csv", "Turnbull")]
    [InlineData("hard/all-tied.csv", "no-estimate")]
    [InlineData("hard/one-interval.csv", "only 1 failure")]
    [InlineData("hard/tight-cluster.csv", "hazard rises")]
    [InlineData("hard/tiny-times.csv", "Kaplan–Meier")]
    [InlineData("samples/capacitor.csv", "The groups differ")]
    public void Hard_data_get_a_page_that_says_so(string file, string words)
    {
        string page = Report(File.ReadAllText(TestData.PathOf(file)));
        Assert.Contains(words, page);
        Assert.DoesNotContain("NaN", page);
    }

    [Theory]
    [InlineData("", "a b c")]
    [InlineData("--plot c --plot a", "c a")]
    [InlineData("--plot all", "b a c")]
    [InlineData("--plot none", "")]
    public void The_user_chooses_the_plotted_groups(string flags, string plotted)
    {
        string page = Report("group,time,count\nb,1,2\nb,3,2\na,2,3\na,5,3\nc,1,1\nc,4,1\n", $"--model exponential {flags}");
        Assert.Equal(plotted, string.Join(' ', Regex.Matches(page, "<summary>(.)").Select(match => match.Groups[1].Value)));
    }

    [Fact]
    public void A_forecast_gets_its_band_and_keeps_its_results()
    {
        string fans = TestData.PathOf("samples/generator-fans.csv");
        string output = Lgrel.Run("forecast {0} --horizon 2000 --format json --report {1}", "", fans, _folder["page.html"]).Succeeded();
        Assert.Equal(Lgrel.Run("forecast {0} --horizon 2000 --format json", "", fans).Succeeded(), output);
        Assert.Contains("Shaded: the 95% interval at each time.", File.ReadAllText(_folder["page.html"]));
    }

    [Fact]
    public void A_choice_of_plots_that_cannot_be_met_is_refused()
    {
        Lgrel.Run("fit - --plot a", "group,time\na,1\n").Refused("--plot", "--report");
        Lgrel.Run("fit - --report {0} --plot z", "group,time\na,1\n", _folder["page.html"]).Refused("no group 'z'", "'a'");
        Assert.False(File.Exists(_folder["page.html"]));
    }

    [Fact]
    public void In_a_browser_ten_thousand_groups_sort_and_names_stay_text()
    {
        string? browser = Environment
            .GetEnvironmentVariable("PATH")!
            .Split(Path.PathSeparator)
            .SelectMany(folder => new[] { "chromium", "chromium-browser" }.Select(name => Path.Combine(folder, name)))
            .FirstOrDefault(File.Exists);
        Assert.SkipWhen(browser is null, "Chromium is not on the PATH.");

        string rows = string.Concat(Enumerable.Range(1, 9999).Select(i => $"unit {i},{i}\nunit {i},{(i < 9999 ? 3 : 30) * i}\n"));
        string page = Report($"group,time\n{rows}{Hostile},1\n{Hostile},2\n{Hostile},4\n", "--model exponential");
        Assert.InRange(page.Length, 0, 1_500_000);

        // The probe does what a reader would: looks at the first row, then sorts by B10 twice.
        const string Probe = """
            <script>
            const top1 = () => document.querySelector("#overview tbody td").textContent, first = top1(), b10 = document.querySelectorAll("#overview th button")[4];
            b10.click(); const least = top1(); b10.click();
            document.body.dataset.probe = [first.length, least, top1(), document.querySelectorAll("#overview tbody tr").length, document.images.length, document.querySelector("svg").getBBox().width > 0].join("|");
            </script>
            """;
        string[] asRoot = Environment.IsPrivilegedProcess ? ["--no-sandbox"] : [];
        var outcome = ChildProcess.Run(
            browser!,
            [
                .. asRoot,
                .. "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update --disable-sync --dump-dom".Split(
                    ' '
                ),
                $"--user-data-dir={_folder["profile"]}",
                new Uri(_folder.Write("probe.html", page.Replace("</body>", Probe))).AbsoluteUri,
            ]
        );
        Assert.Contains($"data-probe=\"{Hostile.Length}|unit 1|unit 9999|25|0|true\"", outcome.Succeeded());
        Assert.Contains("<title>Lifetimes of standard input</title>", outcome.Output);
    }

    [GeneratedRegex("<h4>(.*?)</h4><svg")]
    private static partial Regex Headings();

    private string Report(string records, string flags = "")
    {
        Lgrel.Run($"fit - --report {{0}} {flags}", records, _folder["page.html"]).Succeeded();
        return File.ReadAllText(_folder["page.html"]);
    }
}

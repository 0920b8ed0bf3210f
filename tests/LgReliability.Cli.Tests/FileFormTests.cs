using System.Text;
using Parquet.Serialization;

namespace LgReliability.Cli.Tests;

/// <summary>One table through every form, to the same fit. The exponential rates are worked by hand: failures over total time.</summary>
public class FileFormTests
{
    internal const string Plain = """
        group,time,event,count
        007,1234.5,1,1
        007,2500,1,2
        007,3100.25,0,3
        Bär & Co,640.5,1,1
        Bär & Co,12000,0,4
        Bär & Co,980,1,1

        """;

    private const string Fit = "fit - --model exponential --format json";

    private static readonly string Semicolons = Plain.Replace(',', ';');

    private static readonly Dictionary<string, (string Text, string Flags)> Forms = new()
    {
        ["plain"] = (Plain, ""),
        ["tabs"] = (Plain.Replace(',', '\t'), ""),
        ["bars"] = (Plain.Replace(',', '|'), ""),
        ["semicolons"] = (Semicolons, ""),
        ["decimal commas"] = (Semicolons.Replace('.', ','), ""),
        ["quoted decimal commas"] = (
            Plain.Replace("1234.5", "\"1234,5\"").Replace("3100.25", "\"3100,25\"").Replace("640.5", "\"640,5\""),
            ""
        ),
        ["thousands commas"] = (Plain.Replace("1234.5", "\"1,234.5\"").Replace("12000", "\"12,000\""), ""),
        ["thousands points, settled by a later row"] = (
            Semicolons.Replace('.', ',').Replace("007;1234,5;1;1\n007;2500;1;2", "007;2.500;1;2\n007;1.234,5;1;1"),
            ""
        ),
        ["thousands spaces"] = (Semicolons.Replace('.', ',').Replace("12000", "12\u00A0000"), ""),
        ["exponents and wide digits"] = (Plain.Replace("2500", "2.5E+03").Replace("980", "９８０"), ""),
        ["CRLF"] = (Plain.Replace("\n", "\r\n"), ""),
        ["CR"] = (Plain.Replace('\n', '\r').TrimEnd(), ""),
        ["titles"] = ($"Fleet report, spring\nTime,12:30\n\n{Plain}", ""),
        ["sep line"] = ($"sep=;\n{Semicolons}", ""),
        ["empty rows"] = (Plain.Replace("1,2\n", "1,2\n\n  \n,,,\n") + ",,,\n", ""),
        ["stray spaces and case"] = (Plain.Replace(",", " , ").Replace("time", "TIME").Replace("group", "Group"), ""),
        ["all quoted"] = (string.Join('\n', Plain.TrimEnd().Split('\n').Select(line => $"\"{line.Replace(",", "\", \"")}\"")), ""),
        ["units and totals"] = (Plain.Replace("count\n", "count\n,(h),-,-\n") + "Total,20355.25,4,12\n", ""),
        ["header repeated"] = (Plain.Replace("0,3\n", "0,3\ngroup,time,event,count\n"), ""),
        ["usual names"] = (Plain.Replace("time,event,count", "Age (hours),Status,Quantity"), ""),
        ["named by flags"] = (
            Plain.Replace("group,time,event,count", "Typ,Lauf zeit,Ausfall,n"),
            "--group typ --time Lauf_zeit --event 3 --count n"
        ),
        ["named by numbers"] = (Plain.Replace("group,time,event,count", "a,b,c,d"), "--group 1 --time 2 --event 3 --count 4"),
        ["still running"] = (Events("no", "yes").Replace("event", "Still running"), ""),
        ["true and false"] = (Events("TRUE", "false"), ""),
        ["T and F"] = (Events("T", "F"), ""),
        ["yes and no"] = (Events("Yes", "no"), ""),
        ["F and S"] = (Events("F", "S"), ""),
        ["words"] = (Events("Failed", "suspended"), ""),
        ["censored"] = (Events("0", "1").Replace("event", "Censored"), ""),
        ["censored, in words"] = (Events("failed", "censored").Replace("event", "censored"), ""),
        ["R's coding"] = (Events("2", "1"), "--failure-value 2"),
        ["inch marks"] = (Plain.Replace("\n", ",3.5\" disk\n").Replace("count,3.5\" disk", "count,note"), ""),
        ["a note over two lines"] = (
            Plain.Replace("count\n", "count,note\n").Replace("1,2\n", "1,2,\"one, \"\"two\"\"\n007,5,1,1\"\n"),
            ""
        ),
        ["intervals"] = (
            "group,lower,upper,count\n007,1234.5,1234.5,1\n007,2500,2500,2\n007,3100.25,,3\nBär & Co,640.5,640.5,1\nBär & Co,12000,NA,2\nBär & Co,12000,inf,2\nBär & Co,980,980,1",
            ""
        ),
    };

    public static TheoryData<string> FormNames => [.. Forms.Keys];

    [Theory, MemberData(nameof(FormNames))]
    public void Every_text_form_gives_the_same_fit(string form) => IsTheFit(Lgrel.Run($"{Fit} {Forms[form].Flags}", Forms[form].Text));

    [Theory]
    [
        InlineData("utf-8", true),
        InlineData("utf-16", true),
        InlineData("utf-16", false),
        InlineData("utf-16BE", true),
        InlineData("utf-16BE", false)
    ]
    [InlineData("utf-32", true), InlineData("windows-1252", false)]
    public void Every_encoding_gives_the_same_fit(string name, bool hasMark)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        var encoding = Encoding.GetEncoding(name);
        IsTheFit(Lgrel.Run(Fit, [.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Plain)]));
    }

    [Theory, InlineData("xlsx", "fleet"), InlineData("xls", "1")]
    public void Workbooks_give_the_same_fit(string kind, string sheet) =>
        IsTheFit(Lgrel.Run($"{Fit} --sheet {sheet}", File.ReadAllBytes(TestData.PathOf($"fixtures/workbook.{kind}"))));

    [Fact]
    public async Task Parquet_gives_the_same_fit()
    {
        var rows = Plain
            .TrimEnd()
            .Split('\n')
            .Skip(1)
            .Select(line => line.Split(','))
            .Select(cells => new ParquetRow
            {
                Group = cells[0],
                Time = TestData.Number(cells[1]),
                Failed = cells[2] == "1",
                Count = (int)TestData.Number(cells[3]),
                Tags = [1, 2],
            });
        using var stream = new MemoryStream();
        await ParquetSerializer.SerializeAsync(
            rows,
            stream,
            new() { RowGroupSize = 4 },
            cancellationToken: TestContext.Current.CancellationToken
        );
        IsTheFit(Lgrel.Run(Fit, stream.ToArray()));
        Lgrel.Run(Fit, stream.ToArray()[..^20]).Refused("Parquet");
    }

    [Fact]
    public void The_locale_changes_nothing()
    {
        using var folder = new TempFolder();
        IsTheFit(
            ChildProcess.Run(
                "dotnet",
                [Lgrel.Dll, "fit", folder.Write("units.csv", Plain), "--model", "exponential", "--format", "json"],
                ("LC_ALL", "de_DE.UTF-8")
            )
        );
    }

    [Theory]
    [
        InlineData("1.5\n2.5\n4\n", ""),
        InlineData("1.5, 2.5, 4", ""),
        InlineData("1.5 2.5 4\n", ""),
        InlineData("1,5\n2,5\n4", "--decimal comma")
    ]
    [
        InlineData("Laufzeit\n1,5\n2,5\n4", ""),
        InlineData("My numbers\n\ntime\nhours\n1.5\n2.5\n4", ""),
        InlineData("time event\n1.5 1\n2.5 1\n4 1", "--delimiter space")
    ]
    public void A_bare_list_is_a_list_of_failures(string text, string flags) =>
        Near.Relative(3 / 8.0, Lgrel.Run($"{Fit} {flags}", text).Json()["fits"]![0]!["parameters"]!["rate"].Number(), 1e-12);

    // The ages are 10 and 1.5 days to failure, and 30 days running.
    [Theory]
    [InlineData("start,end\n2024-01-01,2024-01-11\n2024-02-01,2024-02-02T12:00:00Z\n2024-03-01,", "", 1)]
    [InlineData("Installed;Removed\n01.01.2024;11.01.2024\n01.02.2024;02.02.2024 12:00\n01.03.2024;", "--date-order dmy --unit hours", 24)]
    [InlineData("start,end,status\n01/01/2024,11/01/2024,F\n01/02/2024,02/02/2024 12:00,F\n01/03/2024,31/03/2024,S", "", 1)]
    [InlineData("start,end,status\n1/1/24,1/11/24,F\n2/1/24,2/2/24 12:00 PM,F\n3/1/24,3/31/24,S", "--unit weeks", 1 / 7.0)]
    [InlineData("start,end\n1 Jan 2024,11-Jan-24\n\"February 1, 2024\",2024-02-02 14:00+02:00\n20240301,NA", "", 1)]
    [InlineData("start,end\n1 Sept 2023,11 Sept 2023\n2024-02-01,2024-02-02 12:00\n2024-03-01,9999-12-31", "", 1)]
    [InlineData("xlsx", "--sheet Dates", 1), InlineData("xls", "--sheet Dates", 1)]
    public void Dates_become_ages(string text, string flags, double unitsPerDay)
    {
        byte[] bytes = text.StartsWith('x')
            ? File.ReadAllBytes(TestData.PathOf($"fixtures/workbook.{text}"))
            : Encoding.UTF8.GetBytes(text);
        Near.Relative(
            2 / (41.5 * unitsPerDay),
            Lgrel.Run($"{Fit} --as-of 2024-03-31 {flags}", bytes).Json()["fits"]![0]!["parameters"]!["rate"].Number(),
            1e-12
        );
    }

    private static string Events(string failed, string running) =>
        string.Join(
            '\n',
            Plain
                .TrimEnd()
                .Split('\n')
                .Select(line => line.Split(','))
                .Select(cells => $"{cells[0]},{cells[1]},{cells[2] switch { "1" => failed, "0" => running, var name => name }},{cells[3]}")
        );

    private static void IsTheFit(Outcome outcome)
    {
        var fits = outcome.Json()["fits"]!.AsArray();
        Assert.Equal(["007 6 3", "Bär & Co 6 2"], fits.Select(fit => $"{fit!["group"]} {fit["n"]} {fit["failures"]}"));
        Near.Relative(3 / (1234.5 + 5000 + 9300.75), fits[0]!["parameters"]!["rate"].Number(), 1e-12);
        Near.Relative(2 / (640.5 + 48000 + 980), fits[1]!["parameters"]!["rate"].Number(), 1e-12);
        Assert.Contains("5 failures and 7 running units", outcome.Error);
    }

    public sealed class ParquetRow
    {
        public string Group { get; set; } = "";

        public double? Time { get; set; }

        public bool Failed { get; set; }

        public int Count { get; set; }

        public List<int> Tags { get; set; } = [];
    }
}

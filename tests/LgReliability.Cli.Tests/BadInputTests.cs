using System.IO.Compression;
using System.Text;
using CsCheck;

namespace LgReliability.Cli.Tests;

public class BadInputTests
{
    private const string Fit = "fit - --model exponential --format json";

    [Theory]
    [InlineData("time,event\n1,1\n-2,0", "", "standard input, line 3, column 'time': '-2' is negative")]
    [InlineData("time,event\n1,1\n\n,0", "", "line 4, column 'time': the empty cell is a missing value")]
    [InlineData("time,event\ninf,0", "", "'inf' is infinite")]
    [InlineData("time,event\n1e999,0", "", "is not a number")]
    [InlineData("time,event\n1,1\n2,2", "", "'2' is no known event|--failure-value")]
    [InlineData("time,status\n1,1\n2,2\n3,1", "--skip-bad-rows", "holds '1', '2'|--failure-value")]
    [InlineData("time,status\n1,a\n2,b", "--failure-value c", "does not occur|'a', 'b'")]
    [InlineData("time,cens\n1,1\n2,0", "", "could mean failed or still running|--failure-value")]
    [InlineData("time,Status (0=failed 1=running)\n1,1\n2,0", "", "--failure-value")]
    [InlineData("time,Still working\n1,yes\n2,no", "--event 2", "--failure-value")]
    [InlineData("Age (days),Entry (years)\n400,1", "", "different units")]
    [InlineData("10O\n200\n300", "", "line 1, column 'time': '10O'")]
    [InlineData("NA\n200\n300", "", "line 1|missing value")]
    [InlineData("Laufzeit,Ursache,Ausfall\n1,seal,1\n2,age,1\n3,seal,0", "", "no time column among 'Laufzeit'")]
    [InlineData("start,end\n1900-01-01,2024-01-01", "", "placeholder")]
    [InlineData("time,count\n1,2.5", "", "'2.5' is not a whole number")]
    [InlineData("entry,time\n5,4", "", "column 'entry': '5' is after")]
    [InlineData("lower,upper\n5,4\nNA,", "", "2 bad rows|'4' is below the lower end")]
    [InlineData("lower,upper,event\n1,2,0", "", "contradicts the interval")]
    [InlineData("hours,duration\n1,2", "", "'hours', 'duration'|--time")]
    [InlineData("time,time\n1,2", "", "2 columns that could be the time")]
    [InlineData("time,status,failed\n1,1,1", "", "'status', 'failed'|--event")]
    [InlineData("time,lower,upper\n1,1,2", "", "--time, or with --lower")]
    [InlineData("a,b\n1,2", "", "no time column among 'a', 'b'|--time")]
    [InlineData("time\n1", "--event status", "no column 'status'")]
    [InlineData("time;event\n1.234;1\n500;1", "", "could be 1.234 or 1234|--decimal")]
    [InlineData("time\tevent\n1.234\t1\n500\t1", "", "--decimal")]
    [InlineData("time;event\n1,5;1\n2.5;1", "", "'2.5' is not a number with a decimal comma")]
    [InlineData("time,event\n1,5,1", "", "3 cells, and the header has 2")]
    [InlineData("12,1\n15,0", "", "no header|--decimal comma")]
    [InlineData("12 100\n15 200", "", "no header")]
    [InlineData("time count\n12 100", "", "--delimiter space")]
    [InlineData("group,time\n\"a,1\nb,2", "", "line 2|quote")]
    [InlineData("group,time\n\"a,1\n\"b,2", "", "line 2|quote")]
    [InlineData("start,end\n01/02/2024,03/04/2024", "", "1 February 2024 or 2 January 2024|--date-order")]
    [InlineData("start,end\n13/02/2024,03/14/2024", "", "'03/14/2024' is not a date with the day first")]
    [InlineData("start,end\n2024-01-01,", "", "--as-of")]
    [InlineData("start,end\n2024-02-01,2024-01-01", "", "is before the start")]
    [InlineData("start,end\n2024-02-01,2024-02-30", "", "is not a date")]
    [InlineData("time\n2024-02-01", "", "for dates, use --start")]
    [InlineData("days\n1", "--unit hours", "never rescaled")]
    [InlineData("time,event\n", "", "no rows")]
    [InlineData("", "", "is empty")]
    [InlineData("time\n1\0", "", "zero bytes")]
    public void Bad_or_ambiguous_input_is_refused_with_its_cause(string text, string flags, string parts) =>
        Lgrel.Run($"{Fit} {flags}", text).Refused(parts.Split('|'));

    [Theory]
    [InlineData("time\n1\n3", "every row counts as a failure")]
    [InlineData("Serial,Hours,State\na,1,F\nb,3,S", "time = 'Hours', event = 'State' (not used: 'Serial'); 1 failure and 1 running unit")]
    [InlineData("group,time\nPump,1\nPUMP.,3", "'Pump' and 'PUMP.'")]
    [InlineData("group,time\nBär,1\nBa\u0308r,3", "look alike")]
    [InlineData("group,time\na,1\n,3", "empty on 1 row")]
    [InlineData("entry,time\n,1\n1,3", "taken as 0")]
    [InlineData("time,event\n\"1,200\",1", "is read as 1200")]
    [InlineData("unit,hours\nA,100\nB,200\nA Total,300\nC,350\nD,50\nB Total,400\nGrand Total,700", "4 failures")]
    [InlineData("unit,years\nA,1.4\nB,2.4\nC,3.4\nTotal (all),7.1", "3 failures")]
    [InlineData("unit,years\nA,1\nB,2\nAverage,1.5", "line 4: 'Average' looks like a summary row")]
    [InlineData("group,time\nTotal,1\nTotal,2\nTotal,3", "3 failures")]
    [InlineData("group,time\na,1\nb,3\nTotal,4", "line 4: this is a row of totals")]
    public void Whatever_was_assumed_is_said(string text, string note)
    {
        var outcome = Lgrel.Run(Fit, text);
        outcome.Succeeded();
        Assert.Contains(note, outcome.Error);
    }

    [Fact]
    public void Several_bad_rows_are_listed_at_once_and_can_be_skipped()
    {
        string text = "time,event\n2,1\n6,0\n" + string.Concat(Enumerable.Repeat("x,1\n", 20));
        Lgrel.Run(Fit, text).Refused("20 bad rows", "line 4,", "line 11,", "12 more", "--skip-bad-rows");
        var skipped = Lgrel.Run($"{Fit} --skip-bad-rows", text);
        Near.Relative(1 / 8.0, skipped.Json()["fits"]![0]!["parameters"]!["rate"].Number(), 1e-12);
        Assert.Contains("Skipped 20 bad rows", skipped.Error);
    }

    [Theory, InlineData("xlsx", "'#DIV/0!'|'#UNCALCULATED'|2 bad rows"), InlineData("xls", "'#ERROR'")]
    public void An_error_cell_is_no_open_end(string kind, string parts)
    {
        Lgrel
            .OnFile("fit {0} --sheet Errors", $"fixtures/workbook.{kind}")
            .Refused(["(sheet Errors), row 3, column 'upper'", .. parts.Split('|')]);
        Lgrel.OnFile("fit {0}", $"fixtures/workbook.{kind}").Refused("'Fleet', 'Errors', 'Dates'", "--sheet");
    }

    [Fact]
    public void Mostly_UTF8_with_a_stray_byte_is_refused() =>
        Lgrel.Run(Fit, [.. Encoding.UTF8.GetBytes("group,time\nBär,1\nBär,2\nB"), 0xE4, .. "r,3"u8]).Refused("--encoding");

    [Fact]
    public void Input_past_the_limits_is_refused()
    {
        Lgrel.Run(Fit, "time\n" + new string('1', 3 << 20)).Refused("1,048,576 characters");
        Lgrel.Run(Fit, "time" + string.Concat(Enumerable.Repeat(",x", 20_000)) + "\n1").Refused("16,384");

        // A small archive whose directory says that its entry unpacks to 2 GiB.
        using var stream = new MemoryStream();
        using (var archive = new ZipArchive(stream, ZipArchiveMode.Create))
            archive.CreateEntry("xl/workbook.xml").Open().Write("<x/>"u8);
        byte[] bytes = stream.ToArray();
        BitConverter.GetBytes(int.MaxValue).CopyTo(bytes, bytes.AsSpan().LastIndexOf("PK\u0001\u0002"u8) + 24);
        Lgrel.Run(Fit, bytes).Refused("unpacks to 2,048 MiB");
    }

    [Fact]
    public void Mangled_tables_give_a_result_or_a_clear_error()
    {
        byte[][] originals =
        [
            Encoding.UTF8.GetBytes(FileFormTests.Plain),
            Encoding.Unicode.GetBytes('\uFEFF' + FileFormTests.Plain.Replace(',', ';').Replace('.', ',')),
            "start,end,status\n01/01/2024,21/01/2024,F\n01/02/2024,02/03/2024 12:00,S\n1 Mar 2024,2024-04-01,F\n"u8.ToArray(),
            "entry,lower,upper\n0,1,2\n1,2,inf\n,NA,4\n"u8.ToArray(),
            File.ReadAllBytes(TestData.PathOf("fixtures/workbook.xls")),
            File.ReadAllBytes(TestData.PathOf("fixtures/workbook.xlsx")),
        ];
        string[] words = [",", ";", "\t", "\"", "\n", "\r", " ", ".", "-", "e", "9", "0", "e307", "NaN", "time", "\u001B[2J", "é"];
        var scraps = Gen.OneOf(Gen.Byte.Array[0, 2], Gen.Int[0, words.Length - 1].Select(i => Encoding.UTF8.GetBytes(words[i])));
        var edits = Gen.Select(Gen.Double[0, 1], Gen.Int[0, 3], scraps).Array[1, 4];
        var random = new PCG(1, 6);
        int[] outcomes = new int[3];
        for (int i = 0; i < 3000; i++)
        {
            byte[] bytes = originals[i % originals.Length];
            bool isWorkbook = i % originals.Length >= 4;
            foreach (var (place, removed, added) in edits.Generate(random, null, out _))
            {
                int at = (int)(place * bytes.Length);
                bytes = [.. bytes[..at], .. added, .. bytes[Math.Min(at + (isWorkbook ? added.Length : removed), bytes.Length)..]];
            }

            var outcome = Lgrel.Run(isWorkbook ? $"{Fit} --sheet 1" : Fit, bytes);
            Assert.True(
                outcome.ExitCode is 0 or 2 && !outcome.Error.Contains('\u001B') && !outcome.Error.Contains("Parameter '"),
                $"case {i}: {outcome.Error}"
            );
            Assert.True(
                outcome.ExitCode == 2 ? outcome.Error.Contains("standard input") : outcome.Json()["fits"]!.AsArray().Count > 0,
                $"case {i}: {outcome.Error}"
            );
            outcomes[outcome.ExitCode]++;
        }

        Assert.True(outcomes[0] > 300 && outcomes[2] > 300);
    }
}

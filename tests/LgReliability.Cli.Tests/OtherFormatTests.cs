using System.IO.Compression;
using System.Text;
using LgReliability.Files;
using Microsoft.ML.Data;

namespace LgReliability.Cli.Tests;

/// <summary>What workbooks, Parquet files and code pages hold besides plain cells.</summary>
public class OtherFormatTests
{
    // Row i of 9,000, in two row groups and several pages: the time is i + 1, and flag repeats the event but is null on every seventh row.
    [Theory]
    [InlineData("uncompressed-v2"), InlineData("snappy-v1"), InlineData("snappy-v2"), InlineData("gzip-v2")]
    [InlineData("zstd-v2"), InlineData("brotli-v2"), InlineData("lz4-v2")]
    public void Booleans_in_run_length_encoding_keep_their_values(string kind)
    {
        bool[] failed = [.. Enumerable.Range(0, 9000).Select(i => i % 3 == 0 || i is >= 100 and < 200)];
        var before = SynchronizationContext.Current;
        SynchronizationContext.SetSynchronizationContext(new BusyThread());
        try
        {
            var data = LifetimeFile.Read(TestData.PathOf($"fixtures/parquet/rle-{kind}.parquet")).Data;
            Assert.Equal(failed, data.GetColumn<bool>("Failed"));
            Assert.Equal(failed.Select((value, i) => i % 7 == 0 ? "" : $"{value}"), data.GetColumn<string>("flag"));
            Assert.Equal(0, ((BusyThread)SynchronizationContext.Current!).Posts);
        }
        finally
        {
            SynchronizationContext.SetSynchronizationContext(before);
        }
    }

    // Three units from 2024-01-01, which end after 10 days, at infinity, and after 20 days. The unused column has both infinities.
    [Fact]
    public void An_infinite_date_is_an_open_end() =>
        Assert.Equal(
            "10 60+ 20",
            LifetimeFile.Read(TestData.PathOf("fixtures/parquet/odd-dates.parquet"), new() { AsOf = new(2024, 3, 1) }).Spelled()
        );

    [Theory]
    [InlineData("windows-1251", "Насос", "ЦЕХ №2")]
    [InlineData("windows-1251", "Тип А", "Тип Б")]
    [InlineData("windows-1251", "КАМАЗ", "Двигун її")]
    [InlineData("gbk", "水泵", "电机")]
    [InlineData("gbk", "A型", "B型")]
    [InlineData("gbk", "一车间", "压缩机（旧）")]
    [InlineData("windows-1252", "Größe", "Öl à part")]
    [InlineData("windows-1252", "PRODUÇÃO", "AÇÕES")]
    [InlineData("windows-1252", "170°C", "5 µm")]
    public void Group_names_in_a_code_page_keep_their_letters(string codePage, string first, string second)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        var file = Units.Read(Encoding.GetEncoding(codePage).GetBytes($"group,time\n{first},1\n{second},2\n"));
        Assert.Equal([first, second], file.Fleet.Names);
        Assert.Contains($"{codePage}, as in '{first}'", file.Notes[0], StringComparison.OrdinalIgnoreCase);
    }

    [Theory, InlineData(false), InlineData(true)]
    public void A_merged_cell_stands_on_each_of_its_rows(bool isStrict)
    {
        var file = Units.Read(Workbook("group,time,note/,(h),/A,1,/,2,/,,/,Subtotal,3/B,4,/,5,/,6,", isStrict, "A1:A2", "A3:A6", "A7:A8"));
        Assert.Equal("1 2 4 5 6", file.Spelled());
        Assert.Equal(["A", "A", "B", "B", ""], file.Data.GetColumn<string>("Group"));
    }

    [Theory]
    [InlineData("time/1.3125 [h]:mm/0.03125 [h]:mm", TimeUnit.Minutes, "1890 45")]
    [InlineData("time/0.5 h:mm/1.25 h:mm/100 h:mm", TimeUnit.Hours, "12 30 2400")]
    [InlineData("Hours/1.3125 [h]:mm", null, "31.5")]
    [InlineData("lower,upper/0,0.5 [h]:mm/1.5 [h]:mm,", TimeUnit.Days, "0..0.5 1.5+")]
    public void Durations_become_the_unit_that_is_named(string cells, TimeUnit? unit, string units) =>
        Assert.Equal(units, Units.Read(Workbook(cells), new() { Unit = unit }).Spelled());

    [Fact]
    public void A_plain_number_among_durations_is_a_bad_row() =>
        Lgrel.Run("fit - --unit hours", Workbook("time/1.5 [h]:mm/2.5 [h]:mm/7")).Refused("row 4", "not a duration");

    [Fact]
    public void A_strict_workbook_has_its_dates_as_text() =>
        Assert.Equal(
            "8 1.5",
            Units.Read(Workbook("start,end/2024-01-01,2024-01-09/2024-01-01,2024-01-02T12:00:00", isStrict: true)).Spelled()
        );

    /// <summary>A workbook of one sheet. A slash ends a row, and a number may have a format after it.</summary>
    private static byte[] Workbook(string cells, bool isStrict = false, params string[] merges)
    {
        string main = isStrict
                ? "http://purl.oclc.org/ooxml/spreadsheetml/main"
                : "http://schemas.openxmlformats.org/spreadsheetml/2006/main",
            links = isStrict
                ? "http://purl.oclc.org/ooxml/officeDocument/relationships"
                : "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        static string Cell(string text, string place) =>
            text.Split(' ') switch
            {
                [""] => "",
                [[_, _, _, _, '-', ..]] => $"<c r='{place}' t='d' s='3'><v>{text}</v></c>",
                [[>= '0' and <= '9', ..] number, .. var format] =>
                    $"<c r='{place}' s='{format switch { [] => 0, ["h:mm"] => 2, _ => 1 }}'><v>{number}</v></c>",
                _ => $"<c r='{place}' t='inlineStr'><is><t>{text}</t></is></c>",
            };
        var rows = cells
            .Split('/')
            .Select(
                (row, r) =>
                    $"<row r='{r + 1}'>{string.Concat(row.Split(',').Select((text, c) => Cell(text, $"{(char)('A' + c)}{r + 1}")))}</row>"
            );
        Dictionary<string, string> parts = new()
        {
            ["xl/workbook.xml"] =
                $"<workbook xmlns='{main}' xmlns:r='{links}'><sheets><sheet name='S' sheetId='1' r:id='a'/></sheets></workbook>",
            ["xl/_rels/workbook.xml.rels"] =
                "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                + $"<Relationship Id='a' Type='{links}/worksheet' Target='worksheets/sheet1.xml'/></Relationships>",
            ["xl/styles.xml"] =
                $"<styleSheet xmlns='{main}'><numFmts><numFmt numFmtId='164' formatCode='[h]:mm'/></numFmts><cellXfs>"
                + string.Concat(new[] { 0, 164, 20, 14 }.Select(format => $"<xf numFmtId='{format}' applyNumberFormat='1'/>"))
                + "</cellXfs></styleSheet>",
            ["xl/worksheets/sheet1.xml"] =
                $"<worksheet xmlns='{main}'><sheetData>{string.Concat(rows)}</sheetData>"
                + $"<mergeCells>{string.Concat(merges.Select(range => $"<mergeCell ref='{range}'/>"))}</mergeCells></worksheet>",
        };
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, xml) in parts)
            {
                using var part = archive.CreateEntry(name).Open();
                part.Write(Encoding.UTF8.GetBytes(xml));
            }
        }

        return bytes.ToArray();
    }

    /// <summary>Counts what is posted to it. On a UI thread that waits for the reader, each would be a deadlock.</summary>
    private sealed class BusyThread : SynchronizationContext
    {
        public int Posts { get; private set; }

        public override void Post(SendOrPostCallback d, object? state)
        {
            Posts++;
            base.Post(d, state);
        }
    }
}

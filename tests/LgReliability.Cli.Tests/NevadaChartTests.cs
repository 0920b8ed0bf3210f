using System.Text;
using LgReliability.Files;

namespace LgReliability.Cli.Tests;

public class NevadaChartTests
{
    /// <summary>Shipments of 100, 140 and 150 with the returns 3, 3, 5; 2, 4; and 4, added up by hand.</summary>
    private const string Lives = "0-1:9 1-2:7 2-3:5 1+:146 2+:134 3+:89";

    private static LifetimeFile Read(string text, LifetimeFileOptions? options = null) =>
        LifetimeFile.Read(new MemoryStream(Encoding.UTF8.GetBytes(text)), options);

    private static string Describe(LifetimeSample sample) =>
        string.Join(
            ' ',
            [
                .. sample.Intervals.ToArray().Select(row => $"{row.Lower}-{row.Upper}:{row.Count}").Order(),
                .. sample.Running.Times.ToArray().Zip(sample.Running.Counts.ToArray(), (age, count) => $"{age}+:{count}").Order(),
            ]
        );

    [Theory]
    [InlineData("Month,Shipped,Jul-10,Aug-10,Sep-10\nJun-10,100,3,3,5\nJul-10,140,,2,4\nAug-10,150,,,4\n")]
    [InlineData("Month,Shipped,Jul-10,Aug-10,Sep-10\nJun-10,100,3,3,5\nJul-10,140,0,2,4\nAug-10,150,0,0,4\n")]
    [InlineData("Month,Shipped,Dec,Jan,Feb\nNovember,100,3,3,5\nDecember,140,-,2,4\nJanuary,150,-,-,4\n")]
    [InlineData("ship_month,qty,2024-01,2024-02,2024-03\n2024-01,100,3,3,5\n2024-02,140,,2,4\n2024-03,150,,,4\n")]
    [InlineData("ship_month,qty,202401,202402,202403,202404\n202401,100,,3,3,5\n202402,140,,,2,4\n202403,150,,,,4\n")]
    [InlineData(
        "Quantity In-Service;Date In-Service;01.02.2024;01.03.2024;01.04.2024\n100;01.01.2024;3;3;5\n"
            + "140;01.02.2024;;2;4\n150;01.03.2024;;;4\n"
    )]
    [InlineData("Shipped,Units,2/1/2024,3/1/2024,4/1/2024,5/1/2024\n3/1/2024,150,,,4,\n2/1/2024,140,,2,4,\n1/1/2024,100,3,3,5,\n")]
    [InlineData(
        "Warranty returns\nMonth,Shipped,Returns\n,,Jul 2010,Aug 2010,Sep 2010,Total\nJun 2010,100,3,3,5,11\nJul 2010,140,,2,4,6\n"
            + "Aug 2010,150,,,4,4\nTotal,390,3,5,13,21\n"
    )]
    [InlineData("month,shipped,2,3,4\n1,100,3,3,5\n2,140,,2,4\n3,150,,,4\n")]
    [InlineData("month,shipped,1,2,3\n1,100,3,3,5\n2,140,0,2,4\n3,150,0,0,4\n")]
    [InlineData("month,shipped,1,2,3\n1,100,3,3,5\n2,140,2,4,\n3,150,4,,\n")]
    [InlineData("Built,Units,MIS 0,MIS 1,MIS 2\nJan 2024,100,3,3,5\nFeb 2024,140,2,4\nMar 2024,150,4\n")]
    [InlineData("Sold,Units,Returns Jan 2024,Returns Feb 2024,Returns Mar 2024\nJan 2024,100,3,3,5\nFeb 2024,140,,2,4\nMar 2024,150,,,4\n")]
    [InlineData("Ship,Month1,Month2,Month3\n100,3,3,5\n140,,2,4\n150,,,4\n")]
    public void Every_layout_gives_the_same_lives(string chart)
    {
        var file = Read(chart);
        Assert.Equal(Lives, Describe(file.Fleet.Pooled));
        Assert.Equal(TimeUnit.Months, file.Unit);
    }

    [Fact]
    public void Weeks_and_quarters_are_periods_too()
    {
        var weekly = Read("week,shipped,2024-01-08,2024-01-15,2024-01-22\n2024-01-01,100,3,3,5\n2024-01-08,140,,2,4\n2024-01-15,150,,,4\n");
        Assert.Equal((Lives, TimeUnit.Weeks), (Describe(weekly.Fleet.Pooled), weekly.Unit));
        Assert.Equal("0-3:3 3-6:2 3+:8 6+:7", Describe(Read("q,sold,2023 Q4,2024 Q1\n2023 Q4,10,1,2\n2024 Q1,10,,2\n").Fleet.Pooled));
    }

    [Fact]
    public void A_workbook_is_read_by_its_dates() =>
        Assert.Equal(Lives, Describe(LifetimeFile.Read(TestData.PathOf("reports/nevada.xlsx")).Fleet.Pooled));

    [Fact]
    public void Shipments_past_the_warranty_are_watched_only_so_long()
    {
        var fleet = Read("month,shipped,Feb,Mar,Apr,May\nJan,10,1,0,,\nFeb,20,,1,2,\nMar,30,,,0,1\nApr,40,,,,1\nMay,50,,,,\n").Fleet;
        Assert.Equal("0-1:3 1-2:3 0+:50 1+:39 2+:17 2+:29 2+:9", Describe(fleet.Pooled));
        Assert.Equal(29 + 39 + 50, fleet[0].InService.Counts.ToArray().Sum());
    }

    [Fact]
    public void Groups_each_have_their_triangle()
    {
        const string Chart = "Product,Month,Shipped,Feb,Mar\nA,Jan,10,1,2\nA,Feb,10,,3\nB,Jan,20,0,1\nB,Feb,20,,0\n";
        var fleet = Read(Chart, new() { GroupColumns = ["Product"] }).Fleet;
        Assert.Equal(["A 0-1:4 1-2:2 1+:7 2+:7", "B 1-2:1 1+:20 2+:19"], fleet.Select(group => $"{group.Name} {Describe(group.Sample)}"));
    }

    [Fact]
    public void A_forecast_counts_the_warranty_from_the_end_of_the_chart()
    {
        // For intervals of one month, the exponential's risk in a month is the returns over the months begun.
        const double Risk = 21.0 / (9 + 2 * 7 + 3 * 5 + 146 + 2 * 134 + 3 * 89);
        const string Chart = "Month,Shipped,Jul-10,Aug-10,Sep-10\nJun-10,100,3,3,5\nJul-10,140,,2,4\nAug-10,150,,,4\n";
        var total = Lgrel.Run("forecast - --model exponential --horizon 1 --periods 1 --warranty 3 --format json", Chart).Json()["total"]!;
        Near.Relative((146 + 134) * Risk, total["expected"].Number(), 1e-6);
        Assert.Equal("2010-11-01", (string?)total["schedule"]![0]!["date"]);
    }

    [Theory]
    [InlineData("Jun,10,3,3,5\nJul,140,,2,4", "line 2, column 'Sep': '5' brings the returns to 11, which exceeds the 10 shipped")]
    [InlineData("Jun,100,3,3,5\nAug,150,1,,4", "line 3, column 'Jul': '1' counts returns that precede their shipment of 'Aug'")]
    [InlineData("Jun,100,3,3,5\nAug,150,,1,4", "line 3, column 'Aug': '1' counts returns in the period of their shipment")]
    [InlineData("Jun,100,3,-3,5\nJul,140,,2,4", "line 2, column 'Aug': '-3' is not a whole number")]
    [InlineData("Jun,100,3,3,5\nJul,,,2,4", "line 3, column 'Shipped'")]
    [InlineData("Apr,100,3,3,5\nJul,140,,2,4", "earlier returns are unknown")]
    [InlineData("Jun,100,3,3,5\nJul,140,,2,4\nAgu,150,,,4", "line 4, column 'Month'")]
    public void A_bad_cell_is_named(string rows, string cause) => Lgrel.Run("fit -", $"Month,Shipped,Jul,Aug,Sep\n{rows}\n").Refused(cause);

    [Fact]
    public void What_the_shape_leaves_open_is_asked()
    {
        const string Full = "month,shipped,1,2\n1,100,3,3\n2,140,2,4\n";
        Lgrel.Run("fit -", Full).Refused("--returns-by calendar", "--returns-by age");
        Assert.Equal("0-1:5 1-2:7 2+:134 2+:94", Describe(Read(Full, new() { ReturnsBy = ReturnsBy.Age }).Fleet.Pooled));
        Lgrel.Run("fit -", "month,shipped,1,2,3\n1,100,3,3,5\n2,140,2,4,0\n3,150,4,0,0\n").Refused("have not come yet");
        Lgrel.Run("fit -", "month,shipped,1,2,3\n1,100,3,3,5\n2,140,2,4,\n3,150,4,1,\n").Refused("line 4, column '2'", "other rows end");
        Lgrel.Run("fit -", "Aug,Jul,Shipped,Month\n3,3,100,Jun\n").Refused("'Jul' does not follow 'Aug'");
        Lgrel.Run("fit -", "Month,Shipped,Jul,Aug,Oct\nJun,100,3,3,5\n").Refused("'Oct' does not follow 'Aug'");
    }

    [Theory]
    [InlineData("time,event,1,2,3\n5,1,0,0,1\n7,0,1,0,0\n")]
    [InlineData("id,site,1,2,3,time,event\n1,a,0,0,1,5,1\n2,b,1,0,0,7,0\n")]
    [InlineData("0,1,2,time,count\n0,0,1,5,1\n1,0,0,7,1\n")]
    [InlineData("Report,Plant 2,Jan 2024,Feb 2024\nid,site,lot,time,event\n1,a,x,5,1\n2,b,y,7,0\n")]
    [InlineData("hours,qty,m1,m2\n5,1,0,1\n7,1,1,0\n")]
    public void Numbered_columns_beside_a_lifetime_are_no_chart(string table) => Assert.Equal(2, Read(table).Fleet.Pooled.UnitCount);
}

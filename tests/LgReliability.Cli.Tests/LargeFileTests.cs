using System.Text;
using LgReliability.Files;

namespace LgReliability.Cli.Tests;

/// <summary>Files that are read in parts. What they hold is known from how they are made.</summary>
public class LargeFileTests
{
    private const int Rows = 120_000;

    [Theory, InlineData("\n"), InlineData("\r\n"), InlineData("\r")]
    public void Every_row_reaches_its_group_in_order(string lineEnd)
    {
        // Later parts meet the groups in another order, and new ones.
        static int Group(int row) => row * 7 % (3 + row / 10_000);
        using var file = Read("group,time,event,count", row => $"\"größe, {Group(row)}\",{row}.5,{row % 2},{1 + row / 100_000}", lineEnd);
        var expected = Enumerable.Range(0, Rows).GroupBy(Group).ToArray();
        Assert.Equal(expected.Select(rows => $"größe, {rows.Key}"), file.Fleet.Names);
        foreach (var (rows, group) in expected.Zip(file.Fleet))
            Assert.Equal(rows.Where(row => row % 2 == 1).Select(row => row + 0.5), group.Sample.Failures.Times.ToArray());
        Assert.Contains("70,000 failures and 70,000 running units", Assert.Single(file.Notes));
    }

    [Fact]
    public void Bad_rows_are_named_by_their_lines_in_any_part()
    {
        static string Row(int row) => row is 10 or 110_000 ? $"a long name of a pump,x{row},1" : $"a long name of a pump,{row + 1},1";
        string message = Assert.Throws<LifetimeFileException>(() => Read("group,time,event", Row)).Message;
        Assert.Matches("(?s)2 bad rows.*line 12, column 'time'.*line 110002, column 'time'", message);
        Assert.Equal(Rows - 2, Read("group,time,event", Row, options: new() { SkipBadRows = true }).Fleet.Pooled.UnitCount);
    }

    [Fact]
    public void A_quoted_cell_over_many_lines_is_one_cell_wherever_the_file_is_cut()
    {
        string remark = string.Concat(Enumerable.Repeat("\n7,1,looks like a row", 10_000));
        using var file = Read("time,event,remark", row => $"{100_000 + row},0,{(row == Rows / 2 ? $"\"{remark}\"" : "nothing to remark")}");
        Assert.Equal((Rows, 0), (file.Fleet.Pooled.UnitCount, file.Fleet.Pooled.FailureCount));
    }

    /// <summary>Blank lines fill the middle, so that each part is consistent by itself.</summary>
    [Theory]
    [InlineData("time;event", "1.5;1", "1,5;1", "decimal point, like the others")]
    [InlineData("start;end", "13/01/2024;14/01/2024", "01/13/2024;01/14/2024", "day first, like the others")]
    public void Halves_in_different_notations_are_refused(string header, string early, string late, string cause)
    {
        string Row(int row) => (row < 20 ? early : row >= Rows - 20 ? late : "").PadRight(24);
        Assert.Contains(cause, Assert.Throws<LifetimeFileException>(() => Read(header, Row)).Message);
    }

    [Fact]
    public void What_only_the_last_rows_show_is_noted()
    {
        using var file = Read(
            "group,time,entry,cause,site",
            row => row < Rows - 3 ? $"pump,{row + 2},1,seal,north" : $",{row},,shaft,North",
            options: new() { ModeColumn = "cause", Covariates = [Covariate.Parse("category:site")] }
        );
        string notes = string.Join('\n', file.Notes);
        string[] expected = ["entry age is empty on 3 rows", "group is empty on 3 rows", "'north' and 'North'"];
        Assert.All(expected, note => Assert.Contains(note, notes));
        Assert.Equal([("seal", Rows - 3), ("shaft", 3)], file.Fleet.Modes.Select(mode => (mode.Key, (int)mode.Value.Pooled.FailureCount)));
    }

    [Fact]
    public void A_row_of_totals_at_the_end_is_known_by_the_sum_of_all_parts()
    {
        using var file = Read("name,time,event", row => row < Rows - 1 ? "a long name of a pump,10,1" : $"Total,{10 * row},1");
        Assert.Equal(Rows - 1, file.Fleet.Pooled.UnitCount);
        Assert.Contains(file.Notes, note => note.Contains($"line {Rows + 1}: this is a row of totals"));
    }

    private static LifetimeFile Read(string header, Func<int, string> row, string lineEnd = "\n", LifetimeFileOptions options = null)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(string.Join(lineEnd, Enumerable.Range(0, Rows).Select(row).Prepend(header)));
        Assert.True(bytes.Length > 2 << 20, "A smaller file is read in one piece.");
        return LifetimeFile.Read(new MemoryStream(bytes), options);
    }
}

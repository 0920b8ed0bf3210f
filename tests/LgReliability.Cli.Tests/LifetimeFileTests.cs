using System.Globalization;
using LgReliability.Files;
using LgReliability.ML;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace LgReliability.Cli.Tests;

/// <summary>The reader as a host uses it. The exponential rates are worked by hand: failures over total time.</summary>
public class LifetimeFileTests
{
    private const string Log =
        "start,end,status\n2024-01-01,2024-01-11,F\n2024-01-01,2024-01-21,S\n2024-01-01,2024-02-01,S\n2024-01-01,2024-03-01,S\n";

    [Theory, InlineData("Time", "Failed"), InlineData("Time", null), InlineData("Hours", "Status")]
    public void The_data_go_into_FitLifetime_with_their_counts_and_entry_ages(string time, string? failed)
    {
        using var file = Units.Read(
            "Serial;Hours;Status;Qty;Entry age;Volts\n007;10,5;F;2;;1,5\n008;30;S;3;5;2\n",
            new() { NumberColumns = ["Volts"] }
        );
        var transformer = new MLContext().Transforms.FitLifetime(time, failed, model: "exponential").Fit(file.Data);
        var scored = transformer.Transform(file.Data);
        Near.Relative(2 / (21 + 75.0), scored.GetColumn<double>("Hazard").First(), 1e-12);
        Assert.Equal(["007", "008"], scored.GetColumn<string>("Serial"));
        Assert.Equal([1.5f, 2], scored.GetColumn<float>("Volts"));
        Assert.Equal(TimeUnit.Hours, file.Fleet.Unit);
        Assert.Single(file.Notes, note => note.Contains("2 failures and 3 running units"));
    }

    [Fact]
    public void Joined_files_keep_their_groups_although_each_began_with_a_byte_order_mark()
    {
        using var file = Units.Read("\uFEFFgroup,time\na,1\n\uFEFFgroup,time\na,2\n\uFEFFa,3\n\uFEFF\"a\",4\n");
        Assert.Equal(["a"], file.Fleet.Names);
        Assert.Equal("1 2 3 4", file.Spelled());
    }

    [Fact]
    public void A_question_names_the_option_in_any_culture()
    {
        CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = "," } };
        var question = Assert.Throws<LifetimeFileException>(() => Units.Read("time;event\n1.234;1\n500;1"));
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        Assert.Equal(nameof(LifetimeFileOptions.DecimalMark), question.Option);
        Assert.EndsWith(
            "could be 1.234 or 1234, and no other cell shows which. Pass DecimalMark = '.' or DecimalMark = ','.",
            question.Message
        );
        Assert.Equal("TimeColumn", Assert.Throws<LifetimeFileException>(() => Units.Read("a,b\n1,2")).Option);
        Assert.Contains(
            "'v': the empty cell",
            Assert.Throws<LifetimeFileException>(() => Units.Read("time,v\n1,", new() { NumberColumns = ["v"] })).Message
        );
    }

    [Fact]
    public void A_column_with_a_fixed_name_and_another_meaning_is_carried_along()
    {
        var data = Units.Read("time,Group,Make,Site\n1,x,a|b,c\n2,y,a,b|c", new() { GroupColumns = ["Make", "Site"] }).Data;
        Assert.Equal([@"a\|b|c", @"a|b\|c"], data.GetColumn<string>("Group"));
        Assert.Equal(["x", "y"], data.GetColumn<string>("Group.1"));
    }

    [Fact]
    public void Several_group_columns_name_groups_as_a_pipeline_does()
    {
        string path = TestData.PathOf("samples/capacitor.csv");
        var options = new LifetimeOptions { GroupColumnNames = ["celsius", "volts"], Models = ["exponential"] };
        var groups = new MLContext().Transforms.FitLifetime(options).Fit(LifetimeFile.Read(path).Data).Fits.Groups;
        var fits = Lgrel.Run("fit {0} --group celsius --group volts --model exponential --format csv", "", path).Csv();
        Assert.Equal("170|200", fits[0]["group"]);
        Assert.Equal(groups.Select(group => group.Name), fits.Select(fit => fit["group"]));
    }

    [Fact]
    public void A_log_may_grow_between_passes_but_not_change()
    {
        using var folder = new TempFolder();
        string path = folder.Write("log.csv", "time\n1\n2\n");
        var file = LifetimeFile.Read(path);
        File.Open(path, FileMode.Open, FileAccess.Write, FileShare.None).Dispose();
        File.AppendAllText(path, "3\n");
        Assert.Equal("1 2", file.Spelled());
        File.WriteAllText(path, "time\n7\n8\n9\n");
        Assert.Contains("has changed", Assert.Throws<LifetimeFileException>(file.Spelled).Message);
    }

    [Fact]
    public void Reading_can_be_stopped() =>
        Assert.Throws<OperationCanceledException>(() => Units.Read("time\n1", new() { CancellationToken = new(canceled: true) }));

    [Theory]
    [InlineData(Log, "", 1, "1 in service and 2 retired before 2024-03-01")]
    [InlineData(Log + "2024-02-01,,S\n", "--as-of 2024-03-05", 1, "1 in service and 3 retired before 2024-03-05")]
    [InlineData(
        "start,last seen,failed on\n2024-01-01,2024-03-01 08:00,\n2024-01-01,2024-03-01 17:00,\n"
            + "2024-01-01,2024-02-01,\n2024-01-01,,2024-01-09",
        "",
        2,
        "1 retired"
    )]
    [InlineData("time,event,count,in_service\n5,1,2,\n7,0,3,0\n9,0,4,1", "", 4, "4 in service and 3 retired")]
    [InlineData("time,event,Use\n5,1,-\n7,0,retired\n9,0,active", "--in-service Use", 1, "1 in service and 1 retired")]
    public void Only_units_in_service_are_forecast(string text, string flags, int inService, string note)
    {
        var outcome = Lgrel.Run($"forecast - --model exponential --horizon 5 --format json {flags}", text);
        Assert.Equal(inService, outcome.Json()["total"]!["running"].Number());
        Assert.Contains(note, outcome.Error);
    }

    [Fact]
    public void Retired_units_inform_the_fit()
    {
        var file = Units.Read(Log);
        Assert.Equal([false, false, false, true], file.Data.GetColumn<bool>("InService"));
        Near.Relative(
            1 / (10 + 20 + 31 + 60.0),
            file.Fleet[0].Sample.Fit(ModelCatalog.Default["exponential"]).Distribution.Hazard(1),
            1e-12
        );
        Lgrel.Run("fit -", "time,event,in_service\n5,1,0\n7,0,\n9,0,1").Refused("line 3", "whether the unit is in service");
    }
}

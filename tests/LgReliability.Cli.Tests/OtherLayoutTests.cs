using System.Text.Json.Nodes;
using LgReliability.Files;

namespace LgReliability.Cli.Tests;

/// <summary>The layouts that users of other tools bring. In the texts, a slash ends a line.</summary>
public class OtherLayoutTests
{
    private const string Fit = "fit - --model exponential --format json";

    private static readonly JsonArray Cases = JsonNode.Parse(File.ReadAllText(TestData.PathOf("reference/reports.json")))!.AsArray();

    public static TheoryData<string> Files => [.. Cases.Select(one => (string)one!["run"]![1]!)];

    [Theory, MemberData(nameof(Files))]
    public void Each_reported_file_gives_its_reference_values(string file)
    {
        var reference = Cases.Single(one => (string?)one!["run"]![1] == file)!;
        string[] words = [.. reference["run"]!.AsArray().Select(word => (string)word!)];
        string[] paths = [.. words.Where(word => word.Contains('/')).Select(TestData.PathOf)];
        string command = string.Join(' ', words.Select(word => word == file ? "{0}" : word.Contains('/') ? "{1}" : word));
        if (file == "reports/age-covariate.csv")
        {
            Lgrel.Run(command, "", paths).Refused("'week', 'age'", "--time");
            command += " --time week";
        }

        var json = Lgrel.Run($"{command} --format json", "", paths).Json();
        Assert.All(reference["expect"]!.AsArray(), want =>
        {
            var got = want!["path"]!.AsArray().Aggregate(json, (node, step) => step is JsonObject fields
                ? node.AsArray().Single(item => fields.All(field => JsonNode.DeepEquals(item![field.Key], field.Value)))!
                : node[(string)step!]!);
            Near.Absolute((double)want["value"]!, got.Number(), (double)want["within"]!);
        });
    }

    [Theory]
    // Kinds of censoring
    [InlineData("time,status/5,Left/6,Exact/7,Right", "0..5 6 7+")]
    [InlineData("Hours,Censoring/5,left/6,none/7,right", "0..5 6 7+")]
    [InlineData("Hours,Kind/5,Left-censored/6,Failed/7,Censored", "0..5 6 7+")]
    [InlineData("Hours,Censor type,Weight (kg)/5,L,1.5/7,R,2.5", "0..5 7+")]
    [InlineData("lower,upper,status/5,,Left/,6,Left/0,7,Left/2,3,Interval/4,,Failed/,9,Right/8,8,Right", "0..5 0..6 0..7 2..3 4 9+ 8+")]
    [InlineData("HoursL,HoursU,Censoring Indicator/5,5,Left/5,9,Interval/9,9,Right", "0..5 5..9 9+")]
    [InlineData("time,time2,event/4,NA,1/5,NA,2/2,3,3/9,NA,0", "4 0..5 2..3 9+")]
    [InlineData("time1,time2,status/4,0,1/5,0,2/2,3,3/9,0,0", "4 0..5 2..3 9+")]
    [InlineData("left,right,cens/4,4,1/5,5,2/2,3,3/9,9,0", "4 0..5 2..3 9+")]
    [InlineData("time,time2/4,4/NA,5/2,3/9,NA", "4 0..5 2..3 9+")]
    // Weibull++, reliability, lifelines and R
    [InlineData("Number in State,State F or S,State End Time (Hr),Subset ID/2,F,10,a/3,S,20,a", "10x2 20+x3")]
    [InlineData("Test of 2024,/Last Inspected,State,State End Time/0,F,5/5,F,9/9,F,9/,S,12/9,S,15", "0..5 5..9 9 12+ 15+")]
    [InlineData("Last Inspected,Status,Time/2,F,5/2,S,9", "2..5 9+")]
    [InlineData("event time,censor code/5,F/9,C", "5 9+")]
    [InlineData("T,E/5,1/9,0", "5 9+")]
    [InlineData("duration,observed/5,True/9,False", "5 9+")]
    [InlineData("futime,fustat,rx/5,1,2/9,0,1", "5 9+")]
    [InlineData("hours,Disposition/5,Failed/9,Suspended", "5 9+")]
    [InlineData("id,start,stop,event/1,0,5,0/1,5,8,1", "5+ 8@5")]
    [InlineData("time,event,Number of units/5,1,2/9,0,30", "5x2 9+x30")]
    // Open ends and marks
    [InlineData("Start time,End time/*,5/5,9/9,*", "0..5 5..9 9+")]
    [InlineData("Start;End;Freq/0;5;2/5;9,5;3/9,5;;4", "0..5x2 5..9.5x3 9.5+x4")]
    [InlineData("L,R/.,5/5,-1.0/7,.", "0..5 5+ 7+")]
    [InlineData("time/4/7+/> 8/<3/>=9/2-", "4 7+ 8+ 0..3 9+ 0..2")]
    [InlineData("time,/4,/7+,", "4 7+")]
    [InlineData("4 7.5+ 9", "4 7.5+ 9")]
    [InlineData("time;event/7,5+;0/<3;1", "7.5+ 0..3")]
    // Side by side
    [InlineData("Failures,Suspensions/4,9/5,/6,", "4 9+ 5 6")]
    [InlineData("Failure time,Suspension time/4,9/,12", "4 9+ 12+")]
    [InlineData("Failure hours,Running hours/4,9/5,12", "4 9+ 5 12+")]
    [InlineData("failures,number of failures,right censored,number of right censored/4,2,9,7/5,3,,", "4x2 9+x7 5x3")]
    [InlineData("Failures,Qty,,Suspensions,Qty/4,2,,9,7/,,,12,3", "4x2 9+x7 12+x3")]
    [InlineData("Qty,Failures,Qty,Suspensions/2,4,7,9", "4x2 9+x7")]
    [InlineData("Serial,Failed,Suspended,Qty/a,4,,2/b,,9,3/c,5,,1", "4x2 9+x3 5")]
    [InlineData("Failures,Suspensions/(h),/4,9/5,12/Total,21", "4 9+ 5 12+")]
    [InlineData("Hours,Failures,Suspensions/4,2,/9,1,7", "4x2 9 9+x7")]
    [InlineData("time,n.risk,n.event,n.censor/4,10,2,0/9,8,1,7", "4x2 9 9+x7")]
    // Columns that only look like more
    [InlineData("time,age,event/4,61,1/9,45,0", "4 9+")]
    [InlineData("age,year,event/4,2019,1/9,2014,0", "4 9+")]
    [InlineData("hours,week,event/4,12,1/9,30,0", "4 9+")]
    [InlineData("start,end,age/2024-01-01,2024-01-05,4/2024-01-01,2024-03-01,60", "4 60")]
    [InlineData("No,time,treated,sex,left/1,4,1,F,1/2,9,0,M,0/3,12,1,F,1", "4 9 12")]
    [InlineData("time,event,weight,country,cycle count/4,1,70.5,7,12/9,0,81,3,40", "4 9+")]
    [InlineData("time,failure mode,Side/4,seal,Left/9,shaft,Right", "4 9")]
    [InlineData("time,event,In service,Last inspected/4,1,2020-01-01,2020-02-01/9,0,2021-01-01,2021-02-01", "4 9+")]
    [InlineData("lower,upper,censor flag/2,4,0/9,,1", "2..4 9+")]
    [InlineData("Running hours,Failed,Suspension type/4,1,2/9,0,3", "4 9+")]
    // Dates
    [InlineData("First seen,Last seen,Failed on/2024-01-01,2024-01-09,/2024-01-01,2024-01-06,2024-01-05", "8+ 4")]
    [InlineData("Installed,Failed,Last seen/2024-01-01,,2024-01-09/2024-01-01,2024-01-05,", "8+ 4")]
    [InlineData("Installed,Removed,Failure date/2024-01-01,2024-01-09,/2024-01-01,2024-01-06,2024-01-05", "8+ 4")]
    [InlineData("min_date,max_date,failure/2024-01-01,2024-01-09,0/2024-01-01,2024-01-05,1", "8+ 4")]
    [InlineData("start,end/1899-01-01,1899-01-09/1900-01-01,1900-01-05", "8 4")]
    [InlineData("start,end/20240101,20240109", "8")]
    public void A_layout_is_read(string text, string units) => Assert.Equal(units, Units.Read(text.Replace('/', '\n')).Spelled());

    [Theory]
    [InlineData("futime,fustat,age/59,1,72/115,0,74", "'futime', 'age'", "--time futime", "1 failure and 1 running")]
    [InlineData("start,end,Age/2024-01-01,2024-03-01,71/2024-01-01,2024-01-09,45", "not the time from", "--start start", "2 failures")]
    [InlineData("time,event,Weight/4,1,3/9,0,27", "'Weight' could be the number", "--count Weight", "3 failures and 27 running")]
    [InlineData("time,event,Weight/4,1,3/9,0,27", "--count none", "--count none", "1 failure and 1 running")]
    [InlineData("time,event,n/4,1,3/9,0,27/12,0,1", "'n' could be", "--count n", "3 failures and 28 running")]
    [InlineData("time,event,n_events/4,1,3/9,0,0", "'n_events' could be", "--count none", "1 failure and 1 running")]
    [InlineData("time,relapse/4,1/9,0", "'relapse' could say which units failed", "--event relapse", "1 failure and 1 running")]
    [InlineData("time,y/4,1/9,0/9,0", "'y' could say", "--event none", "3 failures")]
    [InlineData("time,mode of failure/4,seal/9,censored", "could say", "--event 2 --failure-value seal", "1 failure and 1 running")]
    [InlineData("time,in_service/4,1/9,0", "which of the others failed", "--event none", "2 failures")]
    [InlineData("time,event/4,1/5,2/9,0", "--left-value", "--left-value 2", "'2' found failed; 2 failures and 1 running")]
    [InlineData("x,c,n/4,0,2/5,-1,3/9,1,4", "'c' could say", "--event c --failure-value 0 --left-value -1", "5 failures and 4 running")]
    [InlineData("time,status/4,Failed/5,Left/9,Running", "--left-value", "--failure-value Failed", "1 failure and 2 running")]
    [InlineData("time,upper/4,6/9,", "--upper upper and --lower time", "--upper upper --lower time", "1 failure and 1 running")]
    [InlineData("left,time/2,6/5,9", "--lower none", "--lower none", "2 failures")]
    [InlineData("start,end,event/0,6,1/2,9,0", "--entry start and --time end", "--entry start --time end", "1 failure and 1 running")]
    [InlineData("time,time2,event/0,6,1/2,9,0", "--entry time and --time time2", "--upper none", "1 failure and 1 running")]
    [InlineData("time/31:30:00/2:15:00", "holds durations|--unit", "--unit minutes", "ages in minutes")]
    public void A_doubt_is_a_question_whose_answer_settles_it(string text, string question, string answer, string found)
    {
        Lgrel.Run(Fit, text.Replace('/', '\n')).Refused(question.Split('|'));
        var outcome = Lgrel.Run($"{Fit} {answer}", text.Replace('/', '\n'));
        outcome.Succeeded();
        Assert.Contains(found, outcome.Error);
    }

    [Fact]
    public void Naming_one_column_does_not_drop_the_others()
    {
        string Spelled(string text, LifetimeFileOptions options) => Units.Read(text.Replace('/', '\n'), options).Spelled();
        const string Inspections = "Last Inspected,State,State End Time/2,F,5/2,S,9";
        Assert.Equal("2..5 9+", Spelled(Inspections, new() { TimeColumn = "State End Time" }));
        Assert.Equal("2..5 9+", Spelled(Inspections, new() { LowerColumn = "1", UpperColumn = "3" }));
        Assert.Equal("5x2 9+x3", Spelled("t,censor code,number of events/5,F,2/9,C,3", new() { TimeColumn = "1" }));
        Assert.Equal("4 9+", Spelled("failures,right censored/4,9", new() { TimeColumn = "1" }));
        Assert.Equal("0..5 5..9 9+", Spelled("lower,upper,event/5,5,Left/5,9,Interval/9,9,Right", new() { FailureValues = ["Interval"] }));
    }

    [Theory]
    [InlineData("lower,upper,count/0,5,3/5,?,60", "'?' is not a number")]
    [InlineData("lower,upper/0,5/5,-99/7,-99", "each with '-99' in 'upper'|an empty end")]
    [InlineData("time/4/7*/12*", "each with the form 'N*' in 'time'|a + after it")]
    [InlineData("time/4/7*", "'7*'")]
    [InlineData("time,event/4,1/,0/,0", "each with an empty cell in 'time', and all still running")]
    [InlineData("start,end/2024-01-01,2024-02-01/2024-01-01,active/2024-01-02,active", "each with 'active' in 'end'")]
    [InlineData("time,status/4,Left/5,Interval/9,Right", "needs the two ends")]
    [InlineData("Last Inspected,State,State End Time/,F,5/2,S,9", "seen at once")]
    [InlineData("lower,upper,event/1,2,3/2,5,2/3,4,1/5,,0", "holds '3', '2', '1', '0'")]
    [InlineData("hours,inspected,failed/4,39,0/10,53,4/14,33,2/18,73,7", "seems to hold counts")]
    [InlineData("lower,upper,failures,suspensions/0,5,3,4", "rows of their own")]
    [InlineData("failure time,censoring time/4,9/12,9", "two ages of one unit")]
    public void Skipping_is_not_advised_for_rows_that_mean_something(string text, string parts)
    {
        var outcome = Lgrel.Run(Fit, text.Replace('/', '\n'));
        outcome.Refused(parts.Split('|'));
        Assert.DoesNotContain("--skip-bad-rows", outcome.Error);
    }
}

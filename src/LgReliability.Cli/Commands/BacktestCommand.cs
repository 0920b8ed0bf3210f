using System.CommandLine;
using System.Globalization;
using LgReliability.Reports;

namespace LgReliability.Cli;

internal sealed class BacktestCommand : LgrelCommand
{
    private const string Baseline = "auto";
    private const int MostNotes = 3;

    private static readonly string[] DateFormats = ["yyyy-MM-dd", "yyyy-MM-ddTHH:mm:ss", "yyyy-MM-ddTHH:mm"];

    private readonly ReadFlags _read;
    private readonly ReportFlags _report;
    private readonly Option<string[]> _models;
    private readonly Option<string[]> _cuts;
    private readonly Option<string?> _horizon;
    private readonly Option<string?> _level;
    private readonly Option<string?> _seed;
    private readonly Option<string?> _pooling;

    public BacktestCommand(Terminal terminal)
        : base("backtest", "Cut the records in the past, forecast from there, and compare with what happened.", terminal)
    {
        _models = Texts("--model", "NAME[,NAME...]", $"Models to try beside {Baseline}, each on its own; or all.");
        _cuts = Texts("--cut", "DATE|AGE", "Cut on this date, as 2024-03-31, or at this age [default: at 30 to 70% of the failures].");
        _horizon = Text("--horizon", "H", "How far each forecast looks, in the unit of the ages [default: half the time before the cut].");
        _level = Text("--level", "LEVEL", "The probability of the prediction intervals [default: 0.95].");
        _seed = Text("--seed", "N", "The seed of the intervals' simulation [default: 0].");
        _pooling = Choice("--pooling", "Whether small groups borrow from the fleet under a named model [default: none].",
            "none", "partial");
        _report = new ReportFlags(this);
        _read = new ReadFlags(this);
    }

    protected override int Run(ParseResult parsed)
    {
        var options = Choices(parsed);
        IDistributionModel[] models = [.. FitFlags.Named(parsed.All(_models), Baseline, Catalog).Prepend(Catalog[Baseline]).Distinct()];
        using var file = _read.Open(parsed, [OutputPath(parsed), _report.PagePath(parsed)]);
        var backtest = file.Fleet.Backtest(models, options, Terminal.Stopping);
        if (backtest.Cases.Count == 0)
            throw new UserException($"No forecast can be tested on {file.Name}.\n{string.Join('\n', backtest.Notes)}");
        foreach (string note in backtest.Notes.Take(MostNotes))
            Terminal.Note(note);
        if (backtest.Notes.Count > MostNotes)
            Terminal.Note($"The JSON and the report have {Words.Count(backtest.Notes.Count - MostNotes, "more note")} of this kind.");
        _report.Write(parsed, file.Name, backtest.Cases.Select(one => one.Group).Distinct(), backtest.ToReport);

        return Write(
            parsed,
            () =>
                new Record
                {
                    { "level", backtest.Level },
                    { "cases", backtest.Cases.Select(Of) },
                    { "summary", backtest.Summary.Select(Of) },
                    { "notes", backtest.Notes },
                },
            stream => CsvOutput.Write(stream, backtest.Cases.Select(Of)),
            writer => WriteTables(writer, backtest, file.HasGroups)
        );
    }

    private static string? DateOf(BacktestCase one) =>
        one.CutDate is { } date ? date.ToString(DateFormats[date.TimeOfDay == TimeSpan.Zero ? 0 : 1], CultureInfo.InvariantCulture) : null;

    private static Record Of(BacktestCase one) =>
        new()
        {
            { "group", one.Group },
            { "model", one.Model },
            { "cut", DateOf(one) ?? (object)one.Cut },
            { "horizon", one.Horizon },
            { "running", one.Running },
            { "actual", one.Actual },
            { "expected", one.Expected },
            { "lower", one.Lower },
            { "upper", one.Upper },
            { "held", one.Held },
        };

    private static Record Of(BacktestSummary one) =>
        Record.Of(["model", "cases", "coverage", "error", "bias"], [one.Model, one.Cases, one.Coverage, one.Error, one.Bias]);

    private static void WriteTables(TextWriter writer, FleetBacktest backtest, bool hasGroups)
    {
        string interval = $"{Words.Percent(backtest.Level)} interval";
        var cases = new TextTable("group", "cut", ">horizon", "model", ">running", ">expected", interval, ">came", "");
        var places = backtest.Cases.Select(one => one.Group).Distinct().Index().ToLookup(group => group.Item, group => group.Index);
        foreach (var one in backtest.Cases.OrderBy(one => (one.Group is null, places[one.Group].Single())))
        {
            cases.Add(
                one.Group ?? (hasGroups ? "(total)" : ""),
                DateOf(one) ?? Words.Number(one.Cut),
                Words.Number(one.Horizon),
                one.Model,
                $"{one.Running}",
                Words.Number(one.Expected, 3),
                $"{one.Lower} to {one.Upper}",
                Words.Number(one.Actual, 3),
                one.Held ? "" : "missed"
            );
        }

        var summary = new TextTable("model", ">cases", ">held", ">error", ">bias");
        foreach (var one in backtest.Summary)
            summary.Add(one.Model, $"{one.Cases}", $"{100 * one.Coverage:F0}%", Words.Fixed(one.Error, 2), Words.Fixed(one.Bias, 2));
        cases.WriteTo(writer);
        writer.WriteLine();
        summary.WriteTo(writer);
        writer.WriteLine("\nA miss is ln((1 + expected) / (1 + came)). Bias is its mean, and error its mean size.");
    }

    private BacktestOptions Choices(ParseResult parsed)
    {
        List<DateTime> dates = [];
        List<double> ages = [];
        foreach (string text in parsed.All(_cuts))
        {
            if (DateTime.TryParseExact(text, DateFormats, CultureInfo.InvariantCulture, DateTimeStyles.None, out var date))
                dates.Add(date);
            else
                ages.Add(FlagValues.Number(text, _cuts.Name, "a date such as 2024-03-31, or an age above 0",
                    age => age > 0 && double.IsFinite(age)));
        }

        return new()
        {
            CutDates = dates,
            CutAges = ages,
            Horizon = parsed.Positive(_horizon),
            Level = parsed.Level(_level),
            Seed = (int)(parsed.Whole(_seed, 0) ?? 0),
            Pooling = parsed.GetValue(_pooling) == "partial" ? Pooling.Partial : Pooling.None,
            Progress = Terminal.Progress("backtesting"),
        };
    }
}

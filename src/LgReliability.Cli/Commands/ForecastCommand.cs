using System.CommandLine;
using LgReliability.Files;

namespace LgReliability.Cli;

internal sealed class ForecastCommand : LgrelCommand
{
    private readonly ReadFlags _read;
    private readonly FitFlags _fit;
    private readonly Option<string?> _horizon;
    private readonly Option<string?> _level;
    private readonly Option<string?> _seed;

    public ForecastCommand(Terminal terminal)
        : base("forecast", "Count the failures to expect among the units still running.", terminal)
    {
        _horizon = Text("--horizon", "H", "How much longer each unit runs, in the unit of the ages.");
        _horizon.Required = true;
        _level = Text("--level", "LEVEL", "The probability of the prediction interval [default: 0.95].");
        _seed = Text("--seed", "N", "The seed of the interval's simulation [default: 0].");
        _fit = new FitFlags(this, defaultModel: "lg");
        _read = new ReadFlags(this);
    }

    protected override int Run(ParseResult parsed)
    {
        var (horizon, level, seed) = (parsed.Positive(_horizon)!.Value, parsed.Level(_level), (int)(parsed.Whole(_seed, 0) ?? 0));
        using var file = _read.Open(parsed, [OutputPath(parsed)], _fit.SavedPath(parsed) is null ? ReadPurpose.Fit : ReadPurpose.Forecast);
        var (fleet, fits) = _fit.Fit(parsed, file);
        _fit.NoteStandIns(fits, fleet.Names);
        var forecast = fits.Forecast(
            fleet,
            horizon,
            new ForecastOptions
            {
                Level = level,
                Seed = seed,
                Progress = Terminal.Progress("forecasting"),
            },
            Terminal.Stopping
        );
        if (forecast.Total.Running == 0)
            Terminal.Note("No unit is still running, so none can fail.");
        if (forecast.Groups.Any(group => group.Fit is { Status: FitStatus.Boundary, Sample: null }))
            Terminal.Note("A saved boundary fit has no data, so its interval takes the limit law as given, and may be too narrow.");

        return Write(
            parsed,
            () =>
                new Record
                {
                    { "horizon", horizon },
                    { "level", level },
                    { "total", With([], forecast.Total) },
                    { "groups", forecast.Groups.Select(Of) },
                },
            stream =>
                CsvOutput.Write(
                    stream,
                    [
                        .. forecast.Groups.Select(Of),
                        .. file.HasGroups ? [With(new() { { "source", "total" } }, forecast.Total)] : Array.Empty<Record>(),
                    ]
                ),
            writer => WriteTable(writer, forecast, horizon, level)
        );
    }

    private static Record Of(GroupForecast group) =>
        With(
            new()
            {
                { "group", group.Name },
                { "model", group.Fit.Model.Name },
                { "source", Words.Spelled(group.Source) },
            },
            group.Failures
        );

    private static Record With(Record record, FailureForecast failures)
    {
        record.Add("running", failures.Running);
        record.Add("expected", failures.Expected);
        record.Add("lower", failures.Lower);
        record.Add("upper", failures.Upper);
        return record;
    }

    private static void WriteTable(TextWriter writer, FleetForecast forecast, double horizon, double level)
    {
        var table = new TextTable("group", "model", "fit", ">running", ">expected", $"{Words.Percent(level)} interval");
        foreach (var group in forecast.Groups)
            table.Add(
                group.Name ?? "",
                group.Fit.Model.Name,
                Words.Spelled(group.Source),
                $"{group.Failures.Running}",
                Words.Number(group.Failures.Expected),
                $"{group.Failures.Lower} to {group.Failures.Upper}"
            );
        table.WriteTo(writer);
        var total = forecast.Total;
        writer.WriteLine(
            $"\nOf {Words.Count(total.Running, "running unit")}, expect {Words.Number(total.Expected)} to fail within {horizon} ({Words.Percent(level)} interval: {total.Lower} to {total.Upper})."
        );
    }
}

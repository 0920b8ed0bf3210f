using System.CommandLine;
using LgReliability.Files;
using LgReliability.Reports;

namespace LgReliability.Cli;

internal sealed class ForecastCommand : LgrelCommand
{
    private readonly ReadFlags _read;
    private readonly ReportFlags _report;
    private readonly FitFlags _fit;
    private readonly Option<string?> _horizon;
    private readonly Option<string?> _periods;
    private readonly Option<string?> _warranty;
    private readonly Option<bool> _renew;
    private readonly Option<string?> _level;
    private readonly Option<string?> _seed;

    public ForecastCommand(Terminal terminal)
        : base("forecast", "Count the failures to expect among the units in service.", terminal)
    {
        _horizon = Text("--horizon", "H", "How much longer each unit runs, in the unit of the ages.");
        _horizon.Required = true;
        _periods = Text("--periods", "N", "Give a schedule of N equal periods, with the stock that covers each.");
        _renew = Switch("--renew", "Replace each failed unit by a new one, which can fail too.");
        _warranty = Text("--warranty", "AGE", "Count only failures before this age.");
        _level = Text("--level", "LEVEL", "The probability of the prediction interval [default: 0.95].");
        _seed = Text("--seed", "N", "The seed of the interval's simulation [default: 0].");
        _fit = new FitFlags(this, defaultModel: "auto", takesCovariates: true);
        _report = new ReportFlags(this);
        _read = new ReadFlags(this);
    }

    protected override int Run(ParseResult parsed)
    {
        double horizon = parsed.Positive(_horizon)!.Value;
        var options = new ForecastOptions
        {
            Level = parsed.Level(_level),
            Periods = (int)(parsed.Whole(_periods, 1, 120) ?? 1),
            Renew = parsed.GetValue(_renew),
            Warranty = parsed.Positive(_warranty),
            Seed = (int)(parsed.Whole(_seed, 0) ?? 0),
            Progress = Terminal.Progress("forecasting"),
        };
        var purpose = _fit.SavedPath(parsed) is null ? ReadPurpose.Fit : ReadPurpose.Forecast;
        using var file = _read.Open(parsed, [OutputPath(parsed), _report.PagePath(parsed)], purpose, _fit.Reading(parsed));
        var (fleet, fits) = _fit.Fit(parsed, file);
        _fit.Caution(fits, fleet.Names);
        if (purpose == ReadPurpose.Forecast)
            NewConditions.Check(file, fits, name => fits.Resolve(name).Fit, Terminal);

        // A report's band needs periods. Each is drawn for every group, so a large fleet gets fewer.
        if (_report.PagePath(parsed) is not null && parsed.GetValue(_periods) is null)
            options = options with { Periods = Math.Clamp(3000 / fleet.Count, 3, 12) };
        var forecast = fits.Forecast(fleet, horizon, options, Terminal.Stopping);
        if (forecast.Total.Running == 0)
            Terminal.Note("No unit is still running, so none can fail.");
        else if (options.Warranty is { } warranty && fleet.All(group => group.InService.Times.ToArray().All(age => age >= warranty)))
            Terminal.Note(
                $"No unit is still under warranty: all in service have reached the age of {warranty}. --warranty is in the unit of the ages"
                    + (forecast.Unit is { } unit ? $", which is {Words.Spelled(unit)}." : ".")
            );
        if (forecast.Groups.Any(group => group.Fit is { Status: FitStatus.Boundary, Sample: null, Regression: null }))
            Terminal.Note("A saved boundary fit has no data, so its interval takes the limit law as given, and may be too narrow.");

        _report.Write(parsed, file.Name, fleet.Names, forecast.ToReport);
        var output = new ForecastOutput(forecast, options, hasSchedule: parsed.GetValue(_periods) is not null);
        return Write(parsed, output.Json, stream => CsvOutput.Write(stream, output.Rows(file.HasGroups)), output.WriteTable);
    }
}

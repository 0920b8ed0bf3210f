using System.CommandLine;
using LgReliability.Reports;

namespace LgReliability.Cli;

internal sealed class RepairsCommand : LgrelCommand
{
    private const int MostWarned = 8;

    private readonly ReadFlags _read;
    private readonly FitFlags _fit;
    private readonly ReportFlags _report;
    private readonly Option<string?> _system;
    private readonly Option<string?> _cost;
    private readonly Option<string?> _horizon;
    private readonly Option<string?> _level;
    private readonly Option<string?> _seed;
    private readonly Option<bool> _summaryOnly;

    public RepairsCommand(Terminal terminal)
        : base("repairs", "Count the repairs of systems that run on, test their trend, and forecast them.", terminal)
    {
        _system = Text(
            "--system",
            "COLUMN",
            "The column of system names. Event 1 is a repair, and 0 ends the observation [default: system]."
        );
        _cost = Text("--cost", "COLUMN", "The column of each repair's cost.");
        _horizon = Text("--horizon", "H", "Give the repairs to expect while each system in service ages by this much.");
        _level = Text("--level", "LEVEL", "The probability of the bands and intervals [default: 0.95].");
        _seed = Text("--seed", "N", "The seed of the forecast's simulation [default: 0].");
        _summaryOnly = Switch("--summary", "Leave out the steps. In CSV, give a row for each group in their place.");
        _fit = new FitFlags(this, defaultModel: null);
        _report = new ReportFlags(this);
        _read = new ReadFlags(this);
    }

    protected override int Run(ParseResult parsed)
    {
        var options = new RepairOptions
        {
            Level = parsed.Level(_level),
            Horizon = parsed.Positive(_horizon),
            Seed = (int)(parsed.Whole(_seed, 0) ?? 0),
            Fitting = _fit.Options(parsed),
        };
        bool hasSteps = !parsed.GetValue(_summaryOnly);
        if (hasSteps && Format(parsed) == "csv" && options.Horizon is not null)
            throw new UserException(
                "A forecast does not fit the rows of steps in a CSV file. Add --summary, or use --format table or json."
            );

        using var file = _read.Open(
            parsed,
            [OutputPath(parsed), _report.PagePath(parsed)],
            adjust: read => read with { SystemColumn = parsed.GetValue(_system) ?? "system", CostColumn = parsed.GetValue(_cost) }
        );
        var analysis = file.Repairs.Analyze(_fit.Models(parsed), options, Terminal.Stopping);
        Warn([.. analysis.Groups.Where(group => group.Warnings.Count > 0)]);
        _report.Write(parsed, file.Name, analysis.Rates.Groups.Select(group => group.Name), analysis.ToReport);
        var output = new RepairsOutput(analysis, hasSteps, file.Unit);
        return Write(parsed, output.Json, output.WriteCsv, output.WriteTable);
    }

    private void Warn(RepairGroup[] warned)
    {
        foreach (var group in warned.Take(MostWarned))
        {
            foreach (string warning in group.Warnings)
                Terminal.Note($"warning: {(group.Name is null ? "" : $"{Words.Quote(group.Name)}: ")}{warning}");
        }

        if (warned.Length > MostWarned)
            Terminal.Note($"There are warnings for {Words.Count(warned.Length - MostWarned, "more group")}; --format json lists them all.");
    }
}

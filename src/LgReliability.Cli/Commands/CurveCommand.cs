using System.CommandLine;

namespace LgReliability.Cli;

internal sealed class CurveCommand : LgrelCommand
{
    private static readonly string[] StepColumns =
    [
        "group",
        "estimator",
        "from",
        "time",
        "survival",
        "standardError",
        "lower",
        "upper",
        "atRisk",
        "failures",
    ];

    private readonly ReadFlags _read;
    private readonly Option<string?> _level;
    private readonly Option<string[]> _quantiles;
    private readonly Option<string[]> _ages;
    private readonly Option<string?> _horizon;
    private readonly Option<string?> _mode;
    private readonly Option<bool> _summaryOnly;

    public CurveCommand(Terminal terminal)
        : base("curve", "Estimate survival without a model: Kaplan-Meier, or Turnbull for intervals.", terminal)
    {
        _level = Text("--level", "LEVEL", "The confidence level of the bands and intervals [default: 0.95].");
        _quantiles = Texts("--quantile", "Q", "Give the age by which this share has failed, besides the median.");
        _ages = Texts("--at", "T", "Give survival and the number at risk at this age.");
        _horizon = Text("--horizon", "H", "The age up to which the restricted mean is taken [default: each group's last].");
        _mode = Text("--mode", "COLUMN", "The column of each failure's cause. The steps are then each mode's Aalen-Johansen incidence.");
        _summaryOnly = Switch("--summary", "Leave out the steps. In CSV, give the summary in their place.");
        _read = new ReadFlags(this);
    }

    protected override int Run(ParseResult parsed)
    {
        var (level, ages, horizon) = (parsed.Level(_level), parsed.Ages(_ages), parsed.Positive(_horizon));
        double[] probabilities = Array.ConvertAll(parsed.All(_quantiles), text =>
            FlagValues.Number(text, _quantiles.Name, "a probability above 0 and at most 1", share => share is > 0 and <= 1)
        );
        bool hasSteps = !parsed.GetValue(_summaryOnly);
        if (hasSteps && Format(parsed) == "csv" && (ages.Length + probabilities.Length > 0 || horizon is not null))
            throw new UserException(
                "The summary does not fit the rows of steps in a CSV file. Add --summary, or use --format table or json."
            );

        using var file = _read.Open(parsed, [OutputPath(parsed)], adjust: read => read with { ModeColumn = parsed.GetValue(_mode) });
        var curves = Estimate(file.Fleet, level, file.Name);
        var summary = new CurveSummary(file.Fleet, curves, probabilities, ages, horizon, Terminal);
        if (file.Fleet.Modes.Count > 0)
        {
            if (Format(parsed) == "csv" && (probabilities.Length > 0 || horizon is not null))
                throw new UserException("With --mode, a CSV file holds incidences only. For quantiles and means, use --format table or json.");
            return WriteModes(parsed, new(file.Fleet, level, ages, Terminal), summary, level);
        }

        var steps = new Batched<object?[]>(
            curves.SelectMany(group =>
                (hasSteps ? group.Curve.Steps : []).Chunk(256).Select(run => run.Select(step => Cells(group.Name, group.Curve, step)))
            )
        );
        return Write(
            parsed,
            () => summary.AddTo(new() { { "level", level }, { "steps", steps.Select(step => Record.Of(StepColumns, step)) } }),
            stream => CsvOutput.Write(stream, hasSteps ? StepColumns : CurveSummary.Columns, hasSteps ? steps : summary.Rows()),
            writer =>
            {
                if (hasSteps && curves.Exists(group => group.Curve.Steps.Count > 0))
                    WriteTable(writer, StepColumns, steps);
                summary.WriteTo(writer, level);
            }
        );
    }

    private static object?[] Cells(string? group, SurvivalCurve curve, SurvivalStep step) =>
        [
            group,
            curve.IsTurnbull ? "turnbull" : "kaplan-meier",
            step.From,
            step.Time,
            step.Survival,
            step.StandardError,
            step.Lower,
            step.Upper,
            step.AtRisk,
            step.Failures,
        ];

    private static void WriteTable(TextWriter writer, string[] columns, IEnumerable<object?[]> steps)
    {
        TextTable.Write(writer, columns, steps, digits: 6);
        writer.WriteLine();
    }

    /// <summary>The summary of survival stays that of all modes together.</summary>
    private int WriteModes(ParseResult parsed, IncidenceOutput modes, CurveSummary summary, double level)
    {
        bool hasSteps = !parsed.GetValue(_summaryOnly);
        var steps = (hasSteps ? modes.Steps() : []).Select(step => Record.Of(IncidenceOutput.StepColumns, step));
        var readings = modes.Summary().Select(row => Record.Of(IncidenceOutput.SummaryColumns, row));
        return Write(
            parsed,
            () => summary.AddTo(new() { { "level", level }, { "steps", steps }, { "modes", readings } }),
            stream => CsvOutput.Write(stream, hasSteps ? steps : readings),
            writer =>
            {
                if (hasSteps)
                    WriteTable(writer, IncidenceOutput.StepColumns, modes.Steps());
                WriteTable(writer, IncidenceOutput.SummaryColumns, modes.Summary());
                summary.WriteTo(writer, level);
            }
        );
    }

    private List<(string? Name, SurvivalCurve Curve)> Estimate(Fleet fleet, double level, string fileName)
    {
        var names = fleet.Names;
        List<(string? Name, SurvivalCurve Curve)> curves =
        [
            .. Batched
                .OfGroups(fleet.Count, Terminal, "estimating")
                .Select(i => (names[i], SurvivalCurve.Estimate(fleet[i].Sample, level, Terminal.Stopping))),
        ];
        foreach (var (name, curve) in curves)
        {
            if ((curve.Steps.Count == 0 ? "no unit has failed, so the curve has no step" : curve.Message) is { } message)
                Terminal.Note($"{name ?? fileName}: {message}.");
        }

        return curves;
    }
}

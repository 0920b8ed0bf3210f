using System.CommandLine;

namespace LgReliability.Cli;

internal sealed class CurveCommand : LgrelCommand
{
    private static readonly string[] Columns = ["group", "estimator", "from", "time", "survival", "standardError", "lower", "upper"];

    private readonly ReadFlags _read;
    private readonly Option<string?> _level;

    public CurveCommand(Terminal terminal)
        : base("curve", "Estimate survival without a model: Kaplan-Meier, or Turnbull for intervals.", terminal)
    {
        _level = Text("--level", "LEVEL", "The confidence level of Greenwood's bands [default: 0.95].");
        _read = new ReadFlags(this);
    }

    protected override int Run(ParseResult parsed)
    {
        double level = parsed.Level(_level);
        using var file = _read.Open(parsed, [OutputPath(parsed)]);
        var rows = file.Fleet
            .SelectMany(group =>
            {
                Terminal.Stopping.ThrowIfCancellationRequested();
                var curve = SurvivalCurve.Estimate(group.Sample, level);
                if ((curve.Steps.Count == 0 ? "no unit has failed, so the curve has no step" : curve.Message) is { } message)
                    Terminal.Note($"{group.Name ?? file.Name}: {message}.");
                return curve.Steps.Select(
                    object?[] (step) =>
                        [
                            group.Name,
                            curve.IsTurnbull ? "turnbull" : "kaplan-meier",
                            step.From,
                            step.Time,
                            step.Survival,
                            step.StandardError,
                            step.Lower,
                            step.Upper,
                        ]
                );
            });
        return WriteRows(parsed, "steps", Columns, rows);
    }
}

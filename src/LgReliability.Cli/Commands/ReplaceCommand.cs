using System.CommandLine;

namespace LgReliability.Cli;

internal sealed class ReplaceCommand : LgrelCommand
{
    private readonly ReadFlags _read;
    private readonly FitFlags _fit;
    private readonly UseFlags _use;
    private readonly Option<string?> _planned;
    private readonly Option<string?> _unplanned;

    public ReplaceCommand(Terminal terminal)
        : base("replace", "Find the replacement age with the least cost per unit of time.", terminal)
    {
        _planned = Text("--planned-cost", "COST", "The cost of replacing a working unit.");
        _unplanned = Text("--unplanned-cost", "COST", "The whole cost of a failure, with the replacement.");
        _planned.Required = _unplanned.Required = true;
        _fit = new FitFlags(this, defaultModel: "lg", takesCovariates: true);
        _use = new UseFlags(this);
        _read = new ReadFlags(this);
    }

    protected override int Run(ParseResult parsed)
    {
        var (planned, unplanned) = (parsed.Positive(_planned)!.Value, parsed.Positive(_unplanned)!.Value);
        using var file = _read.Open(parsed, [OutputPath(parsed)], adjust: _fit.Reading(parsed));
        var use = _use.Read(parsed, file.Covariates, "a replacement age");
        var (fleet, fits) = _fit.Fit(parsed, file);
        _fit.Caution(fits, fleet.Names);
        _use.Check(use, fleet.Names.Select(name => fits.Resolve(name).Fit));

        // Saved fits may be in another unit of time than the file.
        double scale = fits.Unit?.Length() / fleet.Unit?.Length() ?? 1;
        Advice Advise(int index)
        {
            Terminal.Stopping.ThrowIfCancellationRequested();
            var group = fleet[index];
            var (fit, source) = fits.Resolve(group.Name);
            var plan = ReplacementPlan.Optimize(fit!.At(use).Distribution!, planned, unplanned);
            var inFileUnit = new Plan(plan.Age * scale, plan.CostRate / scale, plan.RunToFailureCostRate / scale);
            var (seen, stretch) =
                fit.Regression?.GetResiduals() is { } residuals ? (residuals, scale / fit.Regression.Speed(use)) : (group.Sample, 1);
            var gap = UnwatchedAges.First(source == FitSource.Pooled ? fit.Sample ?? seen : seen);
            string[] cautions = [.. Cautions(inFileUnit.Age, stretch * seen.LongestTime, stretch * gap?.From, stretch * gap?.To)];
            return new(group.Name, fit.Model.Name, source, inFileUnit, cautions);
        }

        Advice[] advice = [.. Batched.OfGroups(fleet.Count, Terminal, "planning").Select(Advise)];
        var records = advice.Select(item => new Record
        {
            { "group", item.Group },
            { "model", item.Model },
            { "source", Words.Spelled(item.Source) },
            { "pays", item.Plan.Age is not null },
            { "age", item.Plan.Age },
            { "costRate", item.Plan.CostRate },
            { "runToFailureCostRate", item.Plan.RunToFailureCostRate },
            { "beyondData", item.Cautions.Length > 0 },
        });
        return Write(
            parsed,
            () => new Record { { "groups", records } },
            stream => CsvOutput.Write(stream, records),
            writer => WriteTable(writer, advice)
        );
    }

    /// <summary>A cost counts the failures from new, so it rests on the ages that nobody watched, wherever the advice lies.</summary>
    private static IEnumerable<string> Cautions(double? age, double oldest, double? unwatchedFrom, double? unwatchedTo)
    {
        if (age > oldest)
            yield return "no unit has been seen that old";
        if (unwatchedFrom is not { } from)
            yield break;
        string ages = $"{(from == 0 ? "before age" : $"from age {Words.Number(from)} to")} {Words.Number(unwatchedTo)}";
        yield return from == 0 && age < unwatchedTo
            ? $"no unit has been seen that young (none {ages}), so this is the model's guess"
            : $"no unit was watched {ages}, so the costs rest on the model's guess there";
    }

    private static void WriteTable(TextWriter writer, Advice[] advice)
    {
        var table = new TextTable("group", "model", "fit", ">cost rate", ">without a plan", "advice");
        foreach (var (group, model, source, plan, cautions) in advice)
        {
            string words = plan.Age is null
                ? "planned replacement does not pay"
                : $"replace at age {Words.Number(plan.Age)}, which saves "
                    + $"{Words.Number(100 * (1 - plan.CostRate / plan.RunToFailureCostRate), 2)}%";
            table.Add(
                group ?? "",
                model,
                Words.Spelled(source),
                Words.Number(plan.CostRate),
                Words.Number(plan.RunToFailureCostRate),
                string.Join("; ", [words, .. cautions])
            );
        }

        table.WriteTo(writer);
    }

    private sealed record Plan(double? Age, double CostRate, double RunToFailureCostRate);

    private sealed record Advice(string? Group, string Model, FitSource Source, Plan Plan, string[] Cautions);
}

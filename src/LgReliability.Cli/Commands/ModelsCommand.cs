using System.CommandLine;

namespace LgReliability.Cli;

internal sealed class ModelsCommand : LgrelCommand
{
    private const string Further =
        "\nFurther families: see --model wide. Any model can be built on: scaled:M, cure:M, shift:M, mix:M:M and race:M:M.";

    private readonly Option<bool> _check;
    private readonly Option<string[]> _models;

    public ModelsCommand(Terminal terminal)
        : base("models", "List the models, where each came from, and what failed to load.", terminal)
    {
        _check = Switch("--check", "Try the contract's rules on each model. A breach, or a plugin that fails to load, exits with 1.");
        _models = Texts("--model", "NAME[,NAME...]", "Only these models, which may be derived ones, or wide.");
    }

    protected override int Run(ParseResult parsed)
    {
        Listing[] models =
        [
            .. FitFlags
                .Named(parsed.All(_models), fallback: null, Catalog)
                .Where(model => model.Parameters.Count > 0)
                .Select(model => new Listing(model, FileOf(model), parsed.GetValue(_check) ? ConformanceCheck.Run(model) : null)),
        ];
        var problems = Catalog.Problems.Select(problem => new Record { { "file", problem.File }, { "problem", problem.Cause } });
        Write(
            parsed,
            () => new Record { { "models", models.Select(Json) }, { "problems", problems } },
            stream => CsvOutput.Write(stream, [.. models.Select(Csv), .. problems]),
            writer =>
            {
                WriteTable(writer, models, Catalog.Problems);
                if (parsed.All(_models).Length == 0)
                    writer.WriteLine(Further);
            }
        );
        return parsed.GetValue(_check) && (Catalog.Problems.Count > 0 || models.Any(model => model.Breaches.Any())) ? App.OtherFailure : 0;
    }

    private static Record Json(Listing listing) =>
        new()
        {
            { "name", listing.Model.Name },
            { "title", listing.Model.Title },
            {
                "parameters",
                listing.Model.Parameters.Select(parameter => new Record
                {
                    { "name", parameter.Name },
                    { "lower", parameter.Lower },
                    { "upper", parameter.Upper },
                })
            },
            { "file", listing.File },
            { "checks", listing.Checks?.Select(check => new Record { { "rule", check.Rule }, { "fault", check.Fault } }) },
        };

    private static Record Csv(Listing listing) =>
        new()
        {
            { "name", listing.Model.Name },
            { "title", listing.Model.Title },
            { "parameters", string.Join(", ", listing.Model.Parameters) },
            { "file", listing.File },
            { "problem", string.Join("; ", listing.Breaches) },
        };

    private static void WriteTable(TextWriter writer, Listing[] models, IReadOnlyList<PluginProblem> problems)
    {
        var table = new TextTable("model", "title", "parameters", "from", "rules that hold");
        foreach (var (model, file, checks) in models)
            table.Add(
                model.Name,
                model.Title,
                string.Join(", ", model.Parameters),
                file,
                checks is null ? "" : $"{checks.Count(check => check.Fault is null)} of {checks.Count}"
            );
        table.WriteTo(writer);
        foreach (
            string line in models
                .SelectMany(model => model.Breaches.Select(breach => $"{model.Model.Name} breaks the rule that {breach}"))
                .Concat(problems.Select(problem => $"not loaded: {problem}"))
        )
            writer.WriteLine(Words.Printable(line));
    }

    private string FileOf(IDistributionModel model) =>
        Catalog.Entries.FirstOrDefault(entry => entry.Model == model)?.File ?? "built on request";

    private sealed record Listing(IDistributionModel Model, string File, IReadOnlyList<ConformanceCheck>? Checks)
    {
        public IEnumerable<string> Breaches =>
            Checks?.Where(check => check.Fault is not null).Select(check => $"{check.Rule}: {check.Fault}") ?? [];
    }
}

using System.CommandLine;

namespace LgReliability.Cli;

internal sealed class ModelsCommand : LgrelCommand
{
    private readonly Option<bool> _check;
    private readonly Option<string[]> _models;

    public ModelsCommand(Terminal terminal)
        : base("models", "List the models, where each came from, and what failed to load.", terminal)
    {
        _check = Switch("--check", "Try the contract's rules on each model. A breach, or a plugin that fails to load, exits with 1.");
        _models = Texts("--model", "NAME[,NAME...]", "Only these models.");
    }

    protected override int Run(ParseResult parsed)
    {
        var chosen = FitFlags.Named(parsed.All(_models), "all", Catalog);
        Listing[] models =
        [
            .. Catalog
                .Entries.Where(entry => chosen.Contains(entry.Model))
                .Select(entry => new Listing(entry, parsed.GetValue(_check) ? ConformanceCheck.Run(entry.Model) : null)),
        ];
        var problems = Catalog.Problems.Select(problem => new Record { { "file", problem.File }, { "problem", problem.Cause } });
        Write(
            parsed,
            () => new Record { { "models", models.Select(Json) }, { "problems", problems } },
            stream => CsvOutput.Write(stream, [.. models.Select(Csv), .. problems]),
            writer => WriteTable(writer, models, Catalog.Problems)
        );
        return parsed.GetValue(_check) && (Catalog.Problems.Count > 0 || models.Any(model => model.Breaches.Any())) ? App.OtherFailure : 0;
    }

    private static Record Json(Listing listing) =>
        new()
        {
            { "name", listing.Entry.Model.Name },
            { "title", listing.Entry.Model.Title },
            {
                "parameters",
                listing.Entry.Model.Parameters.Select(parameter => new Record
                {
                    { "name", parameter.Name },
                    { "lower", parameter.Lower },
                    { "upper", parameter.Upper },
                })
            },
            { "file", listing.Entry.File },
            { "checks", listing.Checks?.Select(check => new Record { { "rule", check.Rule }, { "fault", check.Fault } }) },
        };

    private static Record Csv(Listing listing) =>
        new()
        {
            { "name", listing.Entry.Model.Name },
            { "title", listing.Entry.Model.Title },
            { "parameters", string.Join(", ", listing.Entry.Model.Parameters) },
            { "file", listing.Entry.File },
            { "problem", string.Join("; ", listing.Breaches) },
        };

    private static void WriteTable(TextWriter writer, Listing[] models, IReadOnlyList<PluginProblem> problems)
    {
        var table = new TextTable("model", "title", "parameters", "from", "rules that hold");
        foreach (var (entry, checks) in models)
            table.Add(
                entry.Model.Name,
                entry.Model.Title,
                string.Join(", ", entry.Model.Parameters),
                entry.File,
                checks is null ? "" : $"{checks.Count(check => check.Fault is null)} of {checks.Count}"
            );
        table.WriteTo(writer);
        foreach (
            string line in models
                .SelectMany(model => model.Breaches.Select(breach => $"{model.Entry.Model.Name} breaks the rule that {breach}"))
                .Concat(problems.Select(problem => $"not loaded: {problem}"))
        )
            writer.WriteLine(Words.Printable(line));
    }

    private sealed record Listing(CatalogEntry Entry, IReadOnlyList<ConformanceCheck>? Checks)
    {
        public IEnumerable<string> Breaches =>
            Checks?.Where(check => check.Fault is not null).Select(check => $"{check.Rule}: {check.Fault}") ?? [];
    }
}

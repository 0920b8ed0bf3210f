using System.CommandLine;

namespace LgReliability.Cli;

internal sealed class MergeCommand : LgrelCommand
{
    private readonly Argument<string[]> _shards = new("SAVED.json")
    {
        Description = "Saved fits of separate sets of groups.",
        Arity = ArgumentArity.OneOrMore,
    };
    private readonly Option<string?> _pooled;

    public MergeCommand(Terminal terminal)
        : base("merge", "Join saved fits of separate sets of groups into one saved file.", terminal, defaultFormat: "json")
    {
        Add(_shards);
        _pooled = Text("--pooled", "SAVED.json", "Take the pooled fit from here, such as a fit to a random subset of all rows.");
    }

    protected override int Run(ParseResult parsed)
    {
        if (Format(parsed) != "json")
            throw new UserException("Saved fits are JSON, so merge has no other --format.");
        var pooled = parsed.GetValue(_pooled) is { } path ? FitFlags.Load(path, Catalog) : null;
        var merged = FleetFit.Merge(parsed.GetRequiredValue(_shards).Select(shard => FitFlags.Load(shard, Catalog)), pooled);
        Terminal.WriteResults(OutputPath(parsed), merged.Save);
        Terminal.Note(
            $"Merged {Words.Count(merged.Groups.Count, "group")}.{(pooled is null ? " The pooled fit is that of the largest shard; --pooled supplies another." : "")}"
        );
        return 0;
    }
}

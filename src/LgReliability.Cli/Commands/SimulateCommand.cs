using System.CommandLine;

namespace LgReliability.Cli;

internal sealed class SimulateCommand : LgrelCommand
{
    private readonly DistributionFlags _distribution;
    private readonly Option<string?> _count;
    private readonly Option<string?> _groups;
    private readonly Option<string?> _seed;
    private readonly Option<string?> _censorAt;
    private readonly Option<string?> _censorUniform;

    public SimulateCommand(Terminal terminal)
        : base("simulate", "Draw seeded random lifetimes, in a form that the other commands read.", terminal, defaultFormat: "csv")
    {
        _distribution = new DistributionFlags(this);
        _count = Text("--count", "N", "The units in each group [default: 100].");
        _count.Aliases.Add("-n");
        _groups = Text("--groups", "G", "Make this many groups, all from the same distribution.");
        _seed = Text("--seed", "N", "The same seed gives the same rows [default: 0].");
        _censorAt = Text("--censor-at", "T", "Stop watching every unit at this age.");
        _censorUniform = Text("--censor-uniform", "T", "Stop watching each unit at a random age between 0 and T.");
    }

    protected override int Run(ParseResult parsed)
    {
        var life = _distribution.Read(parsed);
        var (count, groups, seed) = (
            parsed.Whole(_count, 1, 1_000_000_000_000) ?? 100,
            parsed.Whole(_groups, 1),
            (int)(parsed.Whole(_seed, 0) ?? 0)
        );
        var (fixedStop, randomStop) = (parsed.Positive(_censorAt) ?? double.PositiveInfinity, parsed.Positive(_censorUniform));

        if (life.Survival(double.PositiveInfinity) is > 0 and var share && double.IsInfinity(fixedStop) && randomStop is null)
            throw new UserException($"{Words.Percent(share)} of these units never fail, so give --censor-at or --censor-uniform.");

        IEnumerable<object?[]> Rows()
        {
            var random = new Random(seed);
            for (long group = 1; group <= (groups ?? 1); group++)
            {
                for (long unit = 0; unit < count; unit++)
                {
                    if ((unit & 0xFFF) == 0)
                        Terminal.Advance("drawing", (group - 1 + (double)unit / count) / (groups ?? 1));
                    double time = life.Sample(random),
                        stop = Math.Min(fixedStop, randomStop is { } latest ? latest * (1 - random.NextDouble()) : fixedStop);
                    object?[] row = [Math.Min(time, stop), time <= stop ? 1 : 0];
                    yield return groups is null ? row : [$"g{group}", .. row];
                }
            }
        }

        return WriteRows(parsed, "rows", groups is null ? ["time", "event"] : ["group", "time", "event"], Rows(), digits: 7);
    }
}

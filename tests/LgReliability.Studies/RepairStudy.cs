using MathNet.Numerics.Distributions;

namespace LgReliability.Studies;

/// <summary>
/// How often the interval of a forecast of repairs holds what then happens, and how often a trend is found where there is none.
/// </summary>
internal static class RepairStudy
{
    private const double Horizon = 0.3;

    private static readonly (int Systems, double Repairs)[] Fleets = [(1, 30), (4, 5), (15, 3), (200, 2), (50, 30)];

    private static readonly (string Name, double Shape, double Spread, double Burst)[] Kinds =
    [
        ("alike, constant", 1, 0, 0),
        ("alike, rising", 1.8, 0, 0),
        ("differing, falling", 0.7, 0.7, 0),
        ("differing, constant", 1, 1, 0),
        ("differing, rising", 1.8, 1, 0),
        ("differing, in bursts", 1, 0.7, 0.4),
    ];

    public static void Run(int replicates, string? model)
    {
        IReadOnlyList<IDistributionModel> models = model is null ? ModelCatalog.Default.Models : [ModelCatalog.Default[model]];
        Console.WriteLine($"Percent held (percent with a trend), for systems × repairs by age 1: {string.Join(" | ", Fleets)}");
        foreach (var (row, kind) in Kinds.Index())
        {
            var cells = Fleets.Select(
                (fleet, column) =>
                {
                    var random = new Random(100 * row + column);
                    var (held, trends, confirmed) = (0, 0, 0);
                    for (int i = 0; i < replicates; i++)
                    {
                        var (log, actual) = Draw(fleet.Systems, fleet.Repairs, kind, random);
                        var group = log.Analyze(models, new() { Horizon = Horizon, Seed = i }).Groups[0];
                        held += group.Forecast!.Value.Lower <= actual && actual <= group.Forecast.Value.Upper ? 1 : 0;
                        trends += group.Trend == RepairTrend.NoEvidence ? 0 : 1;
                        confirmed += group.Trends.All(test => test.PValue < 0.05) ? 1 : 0;
                    }

                    return $"{100.0 * held / replicates:F1} ({100.0 * trends / replicates:F0}, by both tests "
                        + $"{100.0 * confirmed / replicates:F0})";
                }
            );
            Console.WriteLine($"{kind.Name} | {string.Join(" | ", cells)}");
        }
    }

    /// <summary>
    /// Power-law systems with gamma-distributed rates, watched to ages from 0.1 to 1. A burst has a geometric number of repairs.
    /// </summary>
    private static (RepairLog Log, long Actual) Draw(
        int count,
        double repairs,
        (string, double Shape, double Spread, double Burst) kind,
        Random random
    )
    {
        List<SystemHistory> systems = [];
        long actual = 0;
        for (int i = 0; i < count; i++)
        {
            double end = i == 0 ? 1 : 0.1 + 0.9 * random.NextDouble(),
                own = kind.Spread > 0 ? Gamma.Sample(random, Math.Pow(kind.Spread, -2), Math.Pow(kind.Spread, -2)) : 1,
                rate = own * repairs * (1 - kind.Burst);
            List<Repair> seen = [];
            for (double mean = Exponential.Sample(random, 1); Math.Pow(mean / rate, 1 / kind.Shape) is var age && age <= end + Horizon;)
            {
                long size = kind.Burst > 0 ? Geometric.Sample(random, 1 - kind.Burst) : 1;
                if (age <= end)
                    seen.Add(new(age, size));
                else
                    actual += size;
                mean += Exponential.Sample(random, 1);
            }

            systems.Add(new($"{i}", seen, end));
        }

        // Two ages with a repair are the least that every model can be fitted to.
        return systems.Sum(system => system.Repairs.Count) >= 2 ? (new(systems), actual) : Draw(count, repairs, kind, random);
    }
}

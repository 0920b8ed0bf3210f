using MathNet.Numerics.Distributions;

namespace LgReliability.Studies;

/// <summary>How often the test of whether groups differ rejects, at 5%, groups that share one distribution.</summary>
internal static class GroupsStudy
{
    private static readonly Dictionary<string, double[]> Truths = new()
    {
        ["exponential"] = [0.1],
        ["weibull"] = [2, 10],
        ["lg"] = [0.3, 0.2],
    };

    private static readonly string[] Schemes = ["none", "one-end", "random", "group-ends", "group-ages", "third-failure", "inspected", "late-entry"];

    /// <summary>Each shape is GROUPSxUNITS. The lists may be narrowed by naming models and schemes among them.</summary>
    public static void Run(int fleets, string[] words)
    {
        string[] Chosen(IEnumerable<string> all) => all.Intersect(words).Any() ? [.. all.Intersect(words)] : [.. all];
        Console.WriteLine($"| model | groups × units | {string.Join(" | ", Chosen(Schemes))} | all | by χ² |");
        foreach (string model in Chosen(Truths.Keys))
        {
            var truth = new LifetimeDistribution(ModelCatalog.Default[model], Truths[model]);
            foreach (int[] shape in words.Where(word => char.IsDigit(word[0])).Select(word => Array.ConvertAll(word.Split('x'), int.Parse)))
            {
                var tests = Array.ConvertAll(Chosen(Schemes), scheme =>
                {
                    var seeds = new Random(shape[0] + 7 * Array.IndexOf(Schemes, scheme));
                    return Enumerable
                        .Range(0, fleets)
                        .Select(_ => seeds.Next())
                        .ToArray()
                        .AsParallel()
                        .Select(seed => Simulate(truth, shape[0], shape[1], scheme, new(seed)).Fit([truth.Model]).TestGroupsDiffer(model))
                        .OfType<LikelihoodRatioTest>()
                        .ToArray();
                });
                static string Level(IEnumerable<double> pValues) => $"{100 * pValues.Average(p => p < 0.05 ? 1 : 0):F1}";
                var all = tests.SelectMany(some => some);
                Console.WriteLine(
                    $"| {model} | {shape[0]} × {shape[1]} | {string.Join(" | ", tests.Append(all).Select(some => Level(some.Select(test => test.PValue))))} "
                        + $"| {Level(all.Select(test => 1 - ChiSquared.CDF(test.DegreesOfFreedom, test.Statistic)))} |"
                );
            }
        }
    }

    private static Fleet Simulate(LifetimeDistribution truth, int groups, int size, string scheme, Random random)
    {
        var fleet = new FleetBuilder();
        double median = truth.Median;
        for (int group = 0; group < groups; group++)
        {
            double age = median * (0.5 + 1.5 * random.NextDouble());
            double[] entries = [.. Enumerable.Range(0, size).Select(_ => scheme == "late-entry" ? random.NextDouble() * median / 2 : 0)],
                lives = Array.ConvertAll(entries, entry => truth.Quantile(1 - truth.Survival(entry) * (1 - random.NextDouble())));
            foreach (var (entry, life) in entries.Zip(lives))
            {
                double end = scheme switch
                {
                    "none" => double.PositiveInfinity,
                    "one-end" => 1.2 * median,
                    "random" => 3 * median * random.NextDouble(),
                    "group-ends" => age,
                    "group-ages" => age * (0.5 + random.NextDouble()),
                    "third-failure" => lives.Order().ElementAt(2),
                    _ => 2 * median,
                };
                double step = median / 4,
                    visit = Math.Floor(life / step);
                fleet.Add(
                    $"{group}",
                    life > end ? Observation.Running(end, 1, entry)
                        : scheme == "inspected" ? new(visit * step, (visit + 1) * step)
                        : Observation.Failed(life, 1, entry)
                );
            }
        }

        return fleet.Build();
    }
}

using System.Globalization;
using MathNet.Numerics.Distributions;

namespace LgReliability.Studies;

/// <summary>
/// Held-out log-likelihood of separate, pooled and partially pooled fits, on seeded halves of the units.
/// A small group has fewer than three failure times: in the training half, or in the whole data. The second choice looks at
/// the held-out units, and so favours whichever method predicts the fewest failures.
/// </summary>
internal static class PoolingStudy
{
    private const int Splits = 21;

    public static void Run(string? file)
    {
        Console.WriteLine("| fleet | model | groups | partial | separate − partial | pooled − partial | splits won |");
        foreach (string model in new[] { "weibull", "lg", "lognormal", "exponential" })
        {
            if (file is not null)
                Compare("drives", model, _ => Read(file));
        }

        foreach (string model in new[] { "weibull", "lg" })
        {
            Compare("simulated, groups differ", model, random => Simulate(model, spread: 1, random));
            Compare("simulated, groups alike", model, random => Simulate(model, spread: 0, random));
        }
    }

    private static void Compare(string label, string model, Func<Random, List<Unit>> makeUnits)
    {
        var scores = Enumerable
            .Range(1, Splits)
            .Select(seed => Score(ModelCatalog.Default[model], makeUnits(new Random(100 + seed)), new Random(seed)))
            .ToArray();
        foreach (var (groups, column) in new[] { ("all", 0), ("small in training", 1), ("small in all data", 2) })
        {
            double Median(Func<double[], double> of) => scores.Select(score => of(score[column])).Order().ElementAt(Splits / 2);
            int won = scores.Count(score => score[column][0] > Math.Max(score[column][1], score[column][2]));
            Console.WriteLine(
                $"| {label} | {model} | {groups} | {Median(s => s[0]):F1} | {Median(s => s[1] - s[0]):G4} | {Median(s => s[2] - s[0]):F1} | {won} of {Splits} |"
            );
        }
    }

    /// <summary>For all groups and for the small ones: partial, separate (pooled where a group has no estimate), pooled.</summary>
    private static double[][] Score(IDistributionModel model, List<Unit> units, Random random)
    {
        var halves = units.ToLookup(_ => random.Next(2) == 0);
        var training = Fleet.FromColumns(
            [.. halves[true].Select(unit => unit.Time)],
            [.. halves[true].Select(unit => unit.Failed)],
            halves[true].Select(unit => unit.Group).ToArray()
        );
        var (separate, partial) = (training.Fit([model]), training.Fit([model], new FitOptions { Pooling = Pooling.Partial }));
        double[] Sums(IEnumerable<Unit> held) =>
            [
                .. new Func<string, LifetimeFit?>[]
                {
                    group => partial.Resolve(group).Fit,
                    group => separate.Resolve(group).Fit,
                    _ => separate.Pooled.Best,
                }.Select(fitOf =>
                    held.Sum(unit =>
                        fitOf(unit.Group)!.Distribution! is var life && unit.Failed
                            ? life.LogDensity(unit.Time)
                            : life.LogSurvival(unit.Time)
                    )
                ),
            ];
        double[] SumsForSmall(IEnumerable<Unit> judgedOn)
        {
            var failureTimes = judgedOn.Where(unit => unit.Failed).Distinct().CountBy(unit => unit.Group).ToDictionary();
            return Sums(halves[false].Where(unit => failureTimes.GetValueOrDefault(unit.Group) < 3));
        }

        return [Sums(halves[false]), SumsForSmall(halves[true]), SumsForSmall(units)];
    }

    /// <summary>A file with the columns group, time, event and count.</summary>
    private static List<Unit> Read(string file) =>
        [
            .. File.ReadLines(file)
                .Skip(1)
                .Select(line => line.Split(','))
                .SelectMany(cells =>
                    Enumerable.Repeat(
                        new Unit(cells[0], double.Parse(cells[1], CultureInfo.InvariantCulture), cells[2] == "1"),
                        int.Parse(cells[3], CultureInfo.InvariantCulture)
                    )
                ),
        ];

    /// <summary>100 groups of 4 to 400 units, of which about a fifth have failed.</summary>
    private static List<Unit> Simulate(string model, double spread, Random random) =>
        [
            .. Enumerable
                .Range(0, 100)
                .SelectMany(group =>
                {
                    double Varied(double centre, double sigma) => centre * Math.Exp(spread * Normal.Sample(random, 0, sigma));
                    LifetimeDistribution life = new(
                        ModelCatalog.Default[model],
                        model == "lg" ? [1 - Varied(0.7, 0.5), Varied(0.0016, 0.5)] : [Varied(1.5, 0.25), Varied(1000, 0.6)]
                    );
                    return Enumerable
                        .Range(0, (int)(4 * Math.Pow(100, random.NextDouble())))
                        .Select(_ => (Life: life.Sample(random), Age: 700 * random.NextDouble()))
                        .Select(unit => new Unit($"{group}", Math.Min(unit.Life, unit.Age), unit.Life <= unit.Age));
                }),
        ];

    private sealed record Unit(string Group, double Time, bool Failed);
}

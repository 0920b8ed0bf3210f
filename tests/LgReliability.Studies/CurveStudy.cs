namespace LgReliability.Studies;

/// <summary>How often the 95% intervals of Turnbull's curve hold the truth, for Weibull lives of shape 1.5 and scale 1.</summary>
internal static class CurveStudy
{
    private const double Open = double.PositiveInfinity;

    private static readonly int[] Sizes = [30, 200, 2000];

    private static readonly (string Name, Func<Random, double[]> Visits)[] Schemes =
    [
        ("all at the same eight ages", _ => [0.25, 0.5, 0.75, 1, 1.25, 1.5, 1.75, 2]),
        ("each at its own eight ages", random => [.. Enumerable.Range(0, 8).Select(_ => 2.5 * random.NextDouble()).Order()]),
        ("each once", random => [2.5 * random.NextDouble()]),
    ];

    public static void Run(int replicates)
    {
        var truth = new LifetimeDistribution(ModelCatalog.Default["weibull"], 1.5, 1);
        double area = Enumerable.Range(0, 10_000).Average(i => truth.Survival(1.5 * (i + 0.5) / 10_000)) * 1.5;
        Console.WriteLine("| units inspected | S(0.75), n = 30 / 200 / 2,000 | median | mean up to 1.5 |");
        foreach (var (name, visits) in Schemes)
        {
            var random = new Random(1);
            Observation Inspect()
            {
                var (life, ages) = (truth.Sample(random), visits(random));
                return new(ages.LastOrDefault(age => age < life), ages.FirstOrDefault(age => age >= life, Open));
            }

            SurvivalCurve Replicate(int size) => SurvivalCurve.Estimate(new(Enumerable.Range(0, size).Select(_ => Inspect())));
            var curves = Array.ConvertAll(Sizes, size => Enumerable.Range(0, replicates).Select(_ => Replicate(size)).ToArray());

            // An estimate without a lower bound claims nothing, and is not counted.
            string Coverage(double value, Func<SurvivalCurve, CurveEstimate> of) =>
                string.Join(
                    " / ",
                    curves.Select(some =>
                        some.Select(of)
                            .Where(interval => interval.Lower is not null)
                            .Average(interval => interval.Lower <= value && value <= (interval.Upper ?? Open) ? 100 : 0)
                            .ToString("F1", System.Globalization.CultureInfo.InvariantCulture)
                    )
                );
            Console.WriteLine(
                $"| {name} | {Coverage(truth.Survival(0.75), curve => curve.SurvivalInterval(0.75))} "
                    + $"| {Coverage(truth.Median, curve => curve.Quantile(0.5))} | {Coverage(area, curve => curve.RestrictedMean(1.5))} |"
            );
        }
    }
}

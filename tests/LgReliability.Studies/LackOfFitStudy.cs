namespace LgReliability.Studies;

/// <summary>How often the lack-of-fit test rejects at the 5% level: a true model, and then a wrong one.</summary>
internal static class LackOfFitStudy
{
    private static readonly int[] Sizes = [30, 100, 1000];

    private static readonly (string Name, Func<LifetimeDistribution, Random, Observation?> Watch)[] Schemes =
    [
        ("half censored, at random ages", (life, random) => Until(life.Sample(random), 2.2 * life.Median * random.NextDouble())),
        ("60% censored, at one age", (life, random) => Until(life.Sample(random), life.Quantile(0.4))),
        ("late entry", LateEntry),
        ("six inspections", (life, random) => Inspected(life.Sample(random), life.Quantile(0.8) / 6, 0)),
        ("inspections at random ages", (life, random) => Inspected(life.Sample(random), life.Quantile(0.8) / 5, random.NextDouble())),
    ];

    public static void Run(int replicates)
    {
        LifetimeDistribution weibull = Make("weibull", 1.5, 100),
            lognormal = Make("lognormal", 4, 1);
        Console.WriteLine($"| truth | fitted | {string.Join(" | ", Schemes.Select(scheme => scheme.Name))} |");
        foreach (var truth in (LifetimeDistribution[])[weibull, lognormal, Make("exponential", 0.01), Make("lg", 0.3, 0.05), Make("gamma", 0.6, 0.01)])
            Row(truth, truth.Model, replicates);
        Row(lognormal, weibull.Model, replicates / 4);
        Row(weibull, ModelCatalog.Default["exponential"], replicates / 4);
    }

    private static LifetimeDistribution Make(string model, params double[] values) => new(ModelCatalog.Default[model], values);

    private static void Row(LifetimeDistribution truth, IDistributionModel model, int replicates)
    {
        double Rejected(Func<LifetimeDistribution, Random, Observation?> watch, int size) =>
            Enumerable
                .Range(0, size < 1000 ? replicates : replicates / 2)
                .AsParallel()
                .Select(seed =>
                {
                    var random = new Random(seed * 7919 + size);
                    var rows = Enumerable.InfiniteSequence(0, 0).Select(_ => watch(truth, random)).OfType<Observation>().Take(size);
                    return new LifetimeSample(rows).Fit(model).TestLackOfFit();
                })
                .OfType<LikelihoodRatioTest>()
                .Average(test => test.PValue < 0.05 ? 100 : 0);
        var cells = Schemes.Select(scheme => string.Join(" / ", Sizes.Select(size => $"{Rejected(scheme.Watch, size):F1}")));
        Console.WriteLine($"| {truth.Model.Name} | {model.Name} | {string.Join(" | ", cells)} |");
    }

    private static Observation Until(double life, double age, double entry = 0) =>
        life <= age ? Observation.Failed(life, entry: entry) : Observation.Running(age, entry: entry);

    private static Observation? LateEntry(LifetimeDistribution truth, Random random)
    {
        var (life, median) = (truth.Sample(random), truth.Median);
        double entry = median * random.NextDouble();
        return life > entry ? Until(life, entry + median, entry) : null;
    }

    private static Observation? Inspected(double life, double gap, double offset)
    {
        double passed = Math.Floor(life / gap + offset);
        return passed >= 6 ? Observation.Running((6 - offset) * gap) : new(Math.Max(passed - offset, 0) * gap, (passed + 1 - offset) * gap);
    }
}

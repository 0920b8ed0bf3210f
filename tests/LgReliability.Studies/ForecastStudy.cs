namespace LgReliability.Studies;

/// <summary>How often the 95% prediction interval holds the failures that then come. Units have ages spread evenly up to a limit.</summary>
internal static class ForecastStudy
{
    public static void Run(int replicates)
    {
        LifetimeDistribution weibull = new(ModelCatalog.Default["weibull"], 2, 1000),
            lg = new(ModelCatalog.Default["lg"], 0.3, 0.002);
        Console.WriteLine("| model | groups × units | failures so far, each group | to come, in all | each group | total |");
        foreach (
            var (truth, groups, units, oldest, horizon, pooling) in new[]
            {
                (weibull, 1, 1700, 100.0, 30.0, Pooling.None),
                (weibull, 1, 200, 600, 300, Pooling.None),
                (weibull, 1, 2000, 600, 600, Pooling.None),
                (lg, 1, 200, 600, 300, Pooling.None),
                (weibull, 10, 100, 600, 300, Pooling.None),
                (weibull, 50, 40, 600, 300, Pooling.None),
                (weibull, 50, 40, 600, 300, Pooling.Partial),
            }
        )
        {
            var outcomes = Enumerable
                .Range(0, groups > 1 ? replicates / 4 : replicates)
                .AsParallel()
                .Select(seed => Replicate(truth, groups, units, oldest, horizon, pooling, new Random(seed * 7919)))
                .OfType<Outcome>()
                .ToArray();
            Console.WriteLine(
                $"| {truth.Model.Name}{(pooling == Pooling.Partial ? ", partial pooling" : "")} | {groups} × {units} | {outcomes.Average(o => o.Seen):F0} | {outcomes.Average(o => o.Came):F0} "
                    + $"| {100 * outcomes.Average(o => o.GroupsHeld):F1} | {100 * outcomes.Average(o => o.TotalHeld):F1} | ({outcomes.Length} fleets)"
            );
        }
    }

    private static Outcome? Replicate(
        LifetimeDistribution truth,
        int groups,
        int units,
        double oldest,
        double horizon,
        Pooling pooling,
        Random random
    )
    {
        var builder = new FleetBuilder();
        int[] coming = new int[groups];
        for (int group = 0; group < groups; group++)
        {
            // Groups differ in scale, by about 20%.
            double stretch = groups > 1 ? Math.Exp(MathNet.Numerics.Distributions.Normal.Sample(random, 0, 0.2)) : 1;
            for (int unit = 0; unit < units; unit++)
            {
                double life = stretch * truth.Sample(random),
                    age = oldest * random.NextDouble();
                builder.Add($"{group}", life <= age ? Observation.Failed(life) : Observation.Running(age));
                coming[group] += life > age && life <= age + horizon ? 1 : 0;
            }
        }

        var fleet = builder.Build();
        var fits = fleet.Fit([truth.Model], new FitOptions { Pooling = pooling });
        if (fits.Pooled.Best is null)
            return null;
        var forecast = fits.Forecast(fleet, horizon, new ForecastOptions { Seed = random.Next() });
        static double Holds(FailureForecast interval, int count) => interval.Lower <= count && count <= interval.Upper ? 1 : 0;
        return new(
            fleet.Average(group => group.Sample.FailureCount),
            coming.Sum(),
            forecast.Groups.Zip(coming, (group, count) => Holds(group.Failures, count)).Average(),
            Holds(forecast.Total, coming.Sum())
        );
    }

    private sealed record Outcome(double Seen, double Came, double GroupsHeld, double TotalHeld);
}

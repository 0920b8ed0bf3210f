using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace LgReliability.Studies;

/// <summary>
/// How often the 95% prediction interval holds the failures that then come, for the true family and for auto.
/// Units have ages spread evenly up to a limit, or all that age.
/// </summary>
internal static class ForecastStudy
{
    private const int Periods = 4;

    private static readonly Scenario[] Scenarios =
    [
        new(Truth("weibull", 2, 1000), 1, 1700, 100, 30),
        new(Truth("weibull", 2, 1000), 1, 200, 600, 300),
        new(Truth("weibull", 2, 1000), 1, 2000, 600, 600),
        new(Truth("weibull", 0.5, 20_000), 1, 200, 600, 300),
        new(Truth("weibull", 3.5, 1000), 1, 200, 330, 165, IsOneAge: true),
        new(Truth("weibull", 8, 1000), 1, 300, 730, 150, IsOneAge: true),
        new(Truth("lognormal", 7, 0.5), 1, 300, 650, 325, IsOneAge: true),
        new(Truth("lg", 0.3, 0.002), 1, 200, 600, 300),
        new(Truth("weibull", 2, 1000), 10, 100, 600, 300),
        new(Truth("weibull", 2, 1000), 50, 40, 600, 300),
        new(Truth("weibull", 2, 1000), 50, 40, 600, 300, Pooling: Pooling.Partial),
        new(Truth("weibull", 3, 1000), 40, 20, 350, 300, Pooling: Pooling.Partial),
        new(Truth("exponential", 2e-4), 30, 50, 600, 300, Spread: 1),
    ];

    public static void Run(int replicates, bool renews, string only)
    {
        Console.WriteLine("| truth | groups × units | failures a group | to come | family: group / total / period | auto: the same | auto's width: group / total |");
        var chosen = Scenarios.Where(one => $"{one.Name} {one.Groups}x{one.Units}".Contains(only, StringComparison.Ordinal));
        foreach (var scenario in chosen.Select(scenario => renews ? scenario with { Horizon = 3 * scenario.Horizon } : scenario))
        {
            var outcomes = Enumerable
                .Range(0, scenario.Groups > 1 ? replicates / 4 : replicates)
                .AsParallel()
                .Select(seed => Replicate(scenario, renews, new Random(seed * 7919)))
                .OfType<Outcome>()
                .ToArray();
            string Held(Func<Outcome, Verdict> of) =>
                $"{100 * outcomes.Average(o => of(o).Groups):F1} / {100 * outcomes.Average(o => of(o).Total):F1} / {100 * outcomes.Average(o => of(o).Periods):F1}";
            Console.WriteLine(
                $"| {scenario.Name} | {scenario.Groups} × {scenario.Units} | {outcomes.Average(o => o.Seen):F1} | {outcomes.Average(o => o.Came):F0} "
                    + $"| {Held(o => o.Family)} | {Held(o => o.Auto)} "
                    + $"| {outcomes.Select(o => o.Auto.GroupWidth / o.Family.GroupWidth).Median():F1} / {outcomes.Select(o => o.Auto.Width / o.Family.Width).Median():F1} |"
            );
        }
    }

    private static LifetimeDistribution Truth(string model, params double[] values) => new(ModelCatalog.Default[model], values);

    private static Outcome? Replicate(Scenario scenario, bool renews, Random random)
    {
        var builder = new FleetBuilder();
        int[] byGroup = new int[scenario.Groups],
            byPeriod = new int[Periods];
        for (int group = 0; group < scenario.Groups; group++)
        {
            double stretch = scenario.Groups > 1 ? Math.Exp(Normal.Sample(random, 0, scenario.Spread)) : 1;
            for (int unit = 0; unit < scenario.Units; unit++)
            {
                double life = stretch * scenario.Truth.Sample(random),
                    age = scenario.Oldest * (scenario.IsOneAge ? 1 : random.NextDouble());
                builder.Add($"{group}", life <= age ? Observation.Failed(life) : Observation.Running(age));
                for (double wait = life - age; wait > 0 && wait < scenario.Horizon; wait = renews ? wait + stretch * scenario.Truth.Sample(random) : 0)
                {
                    byGroup[group]++;
                    byPeriod[(int)(Periods * wait / scenario.Horizon)]++;
                }
            }
        }

        var fleet = builder.Build();
        var family = fleet.Fit([scenario.Truth.Model], new FitOptions { Pooling = scenario.Pooling });
        var options = new ForecastOptions { Seed = random.Next(), Periods = Periods, Renew = renews };
        static double Holds(FailureForecast interval, int count) => interval.Lower <= count && count <= interval.Upper ? 1 : 0;
        Verdict Judge(FleetForecast forecast) =>
            new(
                forecast.Groups.Zip(byGroup, (group, count) => Holds(group.Failures, count)).Average(),
                Holds(forecast.Total, byGroup.Sum()),
                forecast.Schedule.Zip(byPeriod, (period, count) => Holds(period.Failures, count)).Average(),
                forecast.Groups.Select(group => group.Failures.Upper - group.Failures.Lower + 1.0).Median(),
                forecast.Total.Upper - forecast.Total.Lower + 1
            );
        return family.Pooled.Best is null
            ? null
            : new(
                fleet.Average(group => group.Sample.FailureCount),
                byGroup.Sum(),
                Judge(family.Forecast(fleet, scenario.Horizon, options)),
                Judge(fleet.Forecast(scenario.Horizon, options))
            );
    }

    /// <summary>The groups' scales differ by a lognormal factor whose sigma is the spread.</summary>
    private sealed record Scenario(
        LifetimeDistribution Truth,
        int Groups,
        int Units,
        double Oldest,
        double Horizon,
        bool IsOneAge = false,
        double Spread = 0.2,
        Pooling Pooling = Pooling.None
    )
    {
        public string Name =>
            $"{Truth.Model.Name}{(Truth.Model.Name == "weibull" ? $" {Truth.Values[0]}" : "")}{(IsOneAge ? ", one age" : "")}{(Pooling == Pooling.Partial ? ", partial pooling" : "")}";
    }

    private sealed record Verdict(double Groups, double Total, double Periods, double GroupWidth, double Width);

    private sealed record Outcome(double Seen, double Came, Verdict Family, Verdict Auto);
}

namespace LgReliability.Studies;

/// <summary>How often the intervals of a unit with two Weibull modes hold: of its B10 life, and of the failures to come.</summary>
internal static class ModeStudy
{
    private static readonly Scenario[] Scenarios =
    [
        new("weibull", Renews: false),
        new("weibull", Renews: true),
        new("auto", Renews: false),

        // By these horizons most units of the one cohort have worn out, and few or many of their replacements.
        new("weibull", Renews: true, WearShape: 8, OneAge: 0.9, Horizon: 0.4),
        new("weibull", Renews: true, WearShape: 8, OneAge: 0.9, Horizon: 0.8),
        new("weibull", Renews: true, WearShape: 8, OneAge: 0.9, Horizon: 1.2),
        new("weibull", Renews: true, OneAge: 0.6, Horizon: 1.2),
        new("auto", Renews: true, WearShape: 8, OneAge: 0.9, Horizon: 0.8),
    ];

    public static void Run(int replicates, string only)
    {
        Console.WriteLine("scenario | units | B10 | all | early | wear");
        foreach (var scenario in Scenarios.Where(scenario => scenario.Name.Contains(only, StringComparison.Ordinal)))
        {
            // At this age the cumulative hazards add up to −ln 0.9.
            double b10 = MathNet.Numerics.FindRoots.OfFunction(
                age => scenario.Modes.Sum(mode => Math.Pow(age / mode.Scale, mode.Shape)) + Math.Log(0.9),
                0.01,
                2
            );
            foreach (string row in ((int[])[60, 300, 3000]).AsParallel().AsOrdered().Select(units => Row(scenario, units, b10, replicates)))
                Console.WriteLine(row);
        }
    }

    private static string Row(Scenario scenario, int units, double b10, int replicates)
    {
        var random = new Random(units);
        int[] held = new int[4];
        for (int done = 0; done < replicates;)
        {
            var (fleet, actual) = Draw(scenario, units, random);
            var fits = fleet.Fit([ModelCatalog.Default[scenario.Model]]);
            if (fits.Groups[0].Best is not { Modes.Count: 2 } whole)
                continue;
            var forecast = fits.Forecast(fleet, scenario.Horizon, new() { Renew = scenario.Renews, Seed = done++ });
            static int Holds(FailureForecast count, long seen) => count.Lower <= seen && seen <= count.Upper ? 1 : 0;
            held[0] += whole.QuantileInterval(0.1) is var life && life.Lower <= b10 && b10 <= life.Upper ? 1 : 0;
            held[1] += Holds(forecast.Total, actual.Sum());
            foreach (var (i, mode) in scenario.Modes.Index())
                held[2 + i] += Holds(forecast.Modes[mode.Name].Total, actual[i]);
        }

        return $"{scenario.Name} | {units} | {string.Join(" | ", held.Select(count => $"{100.0 * count / replicates:F1}"))}";
    }

    /// <summary>The units, and their failures by mode within the horizon.</summary>
    private static (Fleet Fleet, long[] Actual) Draw(Scenario scenario, int units, Random random)
    {
        var modes = scenario.Modes;
        (double Age, int Mode) Life() =>
            modes.Select((mode, i) => (mode.Scale * Math.Pow(-Math.Log(1 - random.NextDouble()), 1 / mode.Shape), i)).Min();
        var builder = new FleetBuilder();
        long[] actual = new long[modes.Length];
        for (int i = 0; i < units; i++)
        {
            var (now, (age, mode)) = (scenario.OneAge ?? random.NextDouble(), Life());
            builder.Add(age <= now ? Observation.Failed(age) : Observation.Running(now), new() { Mode = modes[mode].Name });
            while (age > now && age <= now + scenario.Horizon)
            {
                actual[mode]++;
                (double next, mode) = scenario.Renews ? Life() : (double.PositiveInfinity, 0);
                age += next;
            }
        }

        return (builder.Build(), actual);
    }

    /// <summary>Without one age, the units have ages up to 1.</summary>
    private sealed record Scenario(string Model, bool Renews, double WearShape = 3, double? OneAge = null, double Horizon = 0.4)
    {
        public (string Name, double Shape, double Scale)[] Modes => [("early", 0.8, 6), ("wear", WearShape, 1.2)];

        public string Name =>
            $"{Model}{(Renews ? ", renew" : "")}{(OneAge is null ? "" : $", one age {OneAge}")}, shape {WearShape}, horizon {Horizon}";
    }
}

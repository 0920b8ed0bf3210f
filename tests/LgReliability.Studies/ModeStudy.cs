namespace LgReliability.Studies;

/// <summary>How often the intervals of a unit with two Weibull modes hold: of its B10 life, and of the failures to come.</summary>
internal static class ModeStudy
{
    private const double Horizon = 0.4;

    private static readonly (string Name, double Shape, double Scale)[] Modes = [("early", 0.8, 6), ("wear", 3, 1.2)];

    public static void Run(int replicates)
    {
        // At this age the cumulative hazards add up to −ln 0.9.
        double b10 = MathNet.Numerics.FindRoots.OfFunction(
            age => Modes.Sum(mode => Math.Pow(age / mode.Scale, mode.Shape)) + Math.Log(0.9),
            0.01,
            2
        );
        Console.WriteLine("model | renew | units | B10 | all | early | wear");
        foreach (var (model, renews) in ((string, bool)[])[("weibull", false), ("weibull", true), ("auto", false)])
        {
            foreach (int units in (int[])[60, 300, 3000])
            {
                var random = new Random(units);
                int[] held = new int[4];
                for (int done = 0; done < replicates;)
                {
                    var (fleet, actual) = Draw(units, renews, random);
                    var fits = fleet.Fit([ModelCatalog.Default[model]]);
                    if (fits.Groups[0].Best is not { Modes.Count: 2 } whole)
                        continue;
                    var forecast = fits.Forecast(fleet, Horizon, new() { Renew = renews, Seed = done++ });
                    static int Holds(FailureForecast count, long seen) => count.Lower <= seen && seen <= count.Upper ? 1 : 0;
                    held[0] += whole.QuantileInterval(0.1) is var life && life.Lower <= b10 && b10 <= life.Upper ? 1 : 0;
                    held[1] += Holds(forecast.Total, actual.Sum());
                    for (int mode = 0; mode < Modes.Length; mode++)
                        held[2 + mode] += Holds(forecast.Modes[Modes[mode].Name].Total, actual[mode]);
                }

                Console.WriteLine(
                    $"{model} | {renews} | {units} | {string.Join(" | ", held.Select(count => $"{100.0 * count / replicates:F1}"))}"
                );
            }
        }
    }

    /// <summary>Units of ages up to 1, and their failures by mode within the horizon.</summary>
    private static (Fleet Fleet, long[] Actual) Draw(int units, bool renews, Random random)
    {
        (double Age, int Mode) Life() =>
            Modes.Select((mode, i) => (mode.Scale * Math.Pow(-Math.Log(1 - random.NextDouble()), 1 / mode.Shape), i)).Min();
        var builder = new FleetBuilder();
        long[] actual = new long[Modes.Length];
        for (int i = 0; i < units; i++)
        {
            var (now, (age, mode)) = (random.NextDouble(), Life());
            builder.Add(age <= now ? Observation.Failed(age) : Observation.Running(now), new() { Mode = Modes[mode].Name });
            while (age > now && age <= now + Horizon)
            {
                actual[mode]++;
                (double next, mode) = renews ? Life() : (double.PositiveInfinity, 0);
                age += next;
            }
        }

        return (builder.Build(), actual);
    }
}

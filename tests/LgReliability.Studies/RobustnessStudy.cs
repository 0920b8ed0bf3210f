using System.Collections.Concurrent;

namespace LgReliability.Studies;

/// <summary>Fits every model to awkward samples, and holds LG against a brute-force scan.</summary>
internal static class RobustnessStudy
{
    public static int Run(int samples, int firstSeed, Func<Random, Observation[]> draw)
    {
        var statuses = new ConcurrentDictionary<(string Model, FitStatus Status), int>();
        var faults = new ConcurrentBag<string>();
        var shortfalls = new ConcurrentBag<(FitStatus Status, double Gap)>();
        Parallel.For(firstSeed, firstSeed + samples, seed =>
        {
            var rows = draw(new Random(seed));
            var sample = new LifetimeSample(rows);
            var fits = ModelCatalog.Default.Models.ToDictionary(model => model.Name, model => sample.Fit(model));
            foreach (var fit in fits.Values)
            {
                statuses.AddOrUpdate((fit.Model.Name, fit.Status), 1, (_, count) => count + 1);
                if (fit.Status == FitStatus.Failed || Numbers(fit, sample).Any(double.IsNaN))
                    faults.Add($"seed {seed}: {fit.Status} or NaN: {fit}");
                else if (
                    !fit.HasEstimate
                    && fits["lg"].HasEstimate
                    && fit.Model.Name != "el"
                    && sample is { Failures.Length: > 0, Entries.Length: 0 }
                )
                    faults.Add($"seed {seed}: no estimate from data that have one: {fit}");
            }

            foreach (
                var (full, special) in new[] { ("lg", "lindley"), ("el", "weibull"), ("weibull", "exponential"), ("gamma", "exponential") }
            )
            {
                if (fits[full].LogLikelihood < fits[special].LogLikelihood - 1e-6)
                    faults.Add($"seed {seed}: {fits[full]} is below {fits[special]}");
            }

            if (fits["lg"].LogLikelihood is { } found)
            {
                double gap = BruteForceLg.Maximum(rows) - found;
                shortfalls.Add((fits["lg"].Status, gap));
                if (!(gap <= (fits["lg"].Status == FitStatus.Boundary ? 1e-4 : 1e-6)))
                    faults.Add(
                        $"seed {seed}: {fits["lg"]} is {gap:G3} below the scan (n {rows.Length}, {sample.Intervals.Length} intervals, {sample.Entries.Length} entries)"
                    );
            }
        });

        Console.WriteLine("| model | converged | boundary | no-estimate | failed |");
        foreach (var model in ModelCatalog.Default.Models)
            Console.WriteLine(
                $"| {model.Name} | {string.Join(" | ", Enum.GetValues<FitStatus>().Select(status => statuses.GetValueOrDefault((model.Name, status))))} |"
            );
        foreach (var group in shortfalls.GroupBy(item => item.Status))
            Console.WriteLine(
                $"LG {group.Key}: at most {group.Max(item => item.Gap):G2} below the scan, and {-group.Min(item => item.Gap):G2} above it"
            );
        foreach (string fault in faults.Order().Take(40))
            Console.WriteLine(fault);
        Console.WriteLine($"{samples} samples, {faults.Count} faults");
        return faults.IsEmpty ? 0 : 1;
    }

    internal static IEnumerable<double> Numbers(LifetimeFit fit, LifetimeSample sample) =>
        !fit.HasEstimate
            ? []
            :
            [
                fit.LogLikelihood!.Value,
                .. fit.Parameters.Values,
                .. fit.StandardErrors.Values,
                fit.Distribution.Median,
                .. new[] { 0, 0.01, 1, 100 }.SelectMany(share =>
                    new[] { fit.Distribution.Survival(share * sample.LongestTime), fit.Distribution.Hazard(share * sample.LongestTime) }
                ),
            ];

    /// <summary>As <see cref="Draw"/>, with 1 to 1,000 units a row, and one to three more that are up to 1,000 times as old.</summary>
    internal static Observation[] DrawWithStragglers(Random random)
    {
        var rows = Draw(random);
        long count = (long)Math.Pow(1000, random.NextDouble());
        double oldest = rows.Max(row => row.IsRunning ? row.Lower : row.Upper);
        return
        [
            .. rows.Select(row => new Observation(row.Lower, row.Upper, count, row.Entry)),
            .. Enumerable
                .Range(0, random.Next(1, 4))
                .Select(_ => oldest * Math.Pow(1000, random.NextDouble()))
                .Select(age => random.Next(2) == 0 ? Observation.Failed(age) : Observation.Running(age)),
        ];
    }

    /// <summary>n from 3 to 1,000, 0 to 99% censored, scales from 1e-6 to 1e12; a tenth each with intervals, entry ages and rounding.</summary>
    internal static Observation[] Draw(Random random)
    {
        double Between(double low, double high) => low * Math.Pow(high / low, random.NextDouble());
        LifetimeDistribution Make(string name, params double[] values) => new(ModelCatalog.Default[name], values);
        double scale = Between(1e-6, 1e12);
        LifetimeDistribution Family() =>
            random.Next(7) switch
            {
                0 => Make("lg", 1 - Between(1e-4, 1), 1 / scale),
                1 => Make("lg", 1 - Between(1, 1e6), 1 / scale),
                2 => Make("weibull", Between(0.3, 20), scale * Between(0.1, 10)),
                3 => Make("lognormal", Math.Log(scale), Between(0.05, 3)),
                4 => Make("loglogistic", Between(0.5, 10), scale),
                5 => Make("gamma", Between(0.3, 50), 1 / scale),
                _ => Make("el", -Between(0.1, 10), 1 / scale, Between(0.5, 5)),
            };

        var (life, minority) = (Family(), random.Next(5) == 0 ? Family() : null);
        double[] times =
        [
            .. Enumerable
                .Range(0, (int)Math.Round(Between(3, 1000)))
                .Select(_ => (minority is not null && random.Next(3) == 0 ? minority : life).Sample(random)),
        ];
        double censored = random.Next(4) == 0 ? 0 : 0.99 * random.NextDouble(),
            cut = times.Order().ElementAt((int)((1 - censored) * (times.Length - 1)));
        var (scheme, kind) = (random.Next(3), random.Next(10));
        return Array.ConvertAll(times, time =>
        {
            double stop =
                censored == 0
                    ? double.PositiveInfinity
                    : scheme switch
                    {
                        0 => cut * 1.0001,
                        1 => cut * 2 * (1 - random.NextDouble()),
                        _ => random.NextDouble() < censored ? time * (0.01 + 0.98 * random.NextDouble()) : double.PositiveInfinity,
                    };
            double age = Math.Min(time, stop),
                width = cut / 4,
                entry = kind == 0 && random.Next(2) == 0 ? age * 0.9 * random.NextDouble() : 0;
            if (kind == 1)
                age = Math.Ceiling(age / width) * width;
            return time > stop ? Observation.Running(age, 1, entry)
                : kind == 2 && age < 1e6 * width ? new Observation(Math.Floor(age / width) * width, (Math.Floor(age / width) + 1) * width)
                : Observation.Failed(age, 1, entry);
        });
    }
}

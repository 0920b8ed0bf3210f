using System.Collections.Concurrent;

namespace LgReliability.Studies;

/// <summary>Fits the derived and the unlisted models to the awkward samples of <see cref="RobustnessStudy"/>.</summary>
internal static class DerivedRobustnessStudy
{
    /// <summary>Each model, and one that it holds as a special case.</summary>
    private static readonly (string Name, string? Special)[] Models =
    [
        ("gengamma", null),
        ("birnbaumsaunders", null),
        ("inversegaussian", null),
        ("expweibull", null),
        ("scaled:lg", "lg"),
        ("scaled:lindley", "lindley"),
        ("scaled:el", "weibull"),
        ("cure:weibull", "weibull"),
        ("cure:lognormal", "lognormal"),
        ("shift:weibull", "weibull"),
        ("shift:lognormal", "lognormal"),
        ("shift:exponential", "exponential"),
        ("mix:weibull:weibull", "cure:weibull"),
        ("mix:weibull:lognormal", "lognormal"),
        ("race:weibull:weibull", "weibull"),
        ("fix:shape=2:weibull", null),
    ];

    /// <summary>Those whose likelihood a spike can drive to infinity. The others are narrow only where the whole sample is.</summary>
    private static readonly string[] Unbounded =
    [
        "gengamma",
        "expweibull",
        "scaled:el",
        "shift:weibull",
        "shift:lognormal",
        "mix:weibull:weibull",
        "mix:weibull:lognormal",
        "race:weibull:weibull",
    ];

    public static int Run(int samples, int firstSeed)
    {
        var models = ModelCatalog.Default.Choose(Models.SelectMany(pair => new[] { pair.Name, pair.Special }).OfType<string>());
        var statuses = new ConcurrentDictionary<(string Model, FitStatus Status), int>();
        var faults = new ConcurrentBag<string>();
        var planted = new LifetimeDistribution(ModelCatalog.Default["mix:weibull:weibull"], 2, 5, 2000, 4, 0.9);
        if (!HasSpike(planted, new([.. Enumerable.Range(1, 9).Select(age => Observation.Failed(age))])))
            faults.Add("a planted spike goes unseen");
        Parallel.For(firstSeed, firstSeed + samples, seed =>
        {
            var sample = new LifetimeSample(RobustnessStudy.Draw(new Random(seed)));
            var fits = models.ToDictionary(model => model.Name, model => sample.Fit(model));
            foreach (var (name, special) in Models)
            {
                var fit = fits[name];
                statuses.AddOrUpdate((name, fit.Status), 1, (_, count) => count + 1);
                string? fault =
                    fit.Status == FitStatus.Failed || RobustnessStudy.Numbers(fit, sample).Any(double.IsNaN) ? "failed or NaN"
                    : fit.HasEstimate && Unbounded.Contains(name) && HasSpike(fit.Distribution, sample) ? "a spike"
                    : special is not null && fit.LogLikelihood < fits[special].LogLikelihood - 1e-5 ? $"below {fits[special]}"
                    : null;
                if (fault is not null)
                    faults.Add($"seed {seed}: {fault}: {fit}");
            }
        });

        Console.WriteLine("| model | converged | boundary | no-estimate | failed |");
        foreach (var (name, _) in Models)
        {
            var counts = Enum.GetValues<FitStatus>().Select(status => statuses.GetValueOrDefault((name, status)));
            Console.WriteLine($"| {name} | {string.Join(" | ", counts)} |");
        }

        foreach (string fault in faults.Order().Take(40))
            Console.WriteLine(fault);
        Console.WriteLine($"{samples} samples, {faults.Count} faults");
        return faults.IsEmpty ? 0 : 1;
    }

    /// <summary>
    /// Judged from the fitted curve alone, not by the fitter's rules: around some age of failure, a tenth of the probability as near
    /// as its third nearest neighbour is packed into a fiftieth of that span. A spike on that one failure holds a sixth or more.
    /// </summary>
    private static bool HasSpike(LifetimeDistribution life, LifetimeSample sample)
    {
        double[] ages = [.. sample.Failures.Times.ToArray().Where(age => age > 0).Distinct().Order()];
        return ages.Length > 3
            && ages.Index().Any(failure =>
            {
                var (i, age) = failure;
                double reach = Math.Min(ages.Skip(i - 3).Take(7).Select(other => Math.Abs(other - age)).Order().ElementAt(3), age / 2);
                return life.FailureProbability(age - reach / 50, reach / 25) * life.Survival(age - reach / 50)
                    > 0.1 * life.FailureProbability(age - reach, 2 * reach) * life.Survival(age - reach);
            });
    }
}

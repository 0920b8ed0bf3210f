using System.Diagnostics;

namespace LgReliability.Studies;

/// <summary>How often the 95% bounds of ML.NET's columns hold the truth, with the longest-lived 20% of units censored.</summary>
internal static class RidgeStudy
{
    public static void Run(int replicates)
    {
        Console.WriteLine("| truth | n | on a boundary | S(B10), S(B50), S(B90), h(B50): all fits | boundary fits | those by the profile | µs an interval |");
        var catalog = ModelCatalog.Default;
        foreach (var truth in new LifetimeDistribution[] { new(catalog["lg"], 0.95, 0.02), new(catalog["lg"], 0.7, 0.05), new(catalog["el"], -0.1, 0.05, 1.5) })
        {
            double stop = truth.Quantile(0.8);
            double[] ages = [truth.Quantile(0.1), truth.Median, truth.Quantile(0.9)];
            var random = new Random(1);
            foreach (int size in (int[])[10, 100])
            {
                LifetimeFit Replicate(int _) =>
                    new LifetimeSample(
                        Enumerable
                            .Range(0, size)
                            .Select(_ => truth.Sample(random))
                            .Select(time => time < stop ? Observation.Failed(time) : Observation.Running(stop))
                    ).Fit(truth.Model);
                LifetimeFit[] fits = [.. Enumerable.Range(0, replicates).Select(Replicate).Where(fit => fit.HasEstimate)],
                    onEdge = Array.FindAll(fits, fit => fit.Status == FitStatus.Boundary);
                string Coverage(LifetimeFit[] some, IntervalMethod method)
                {
                    string Share(Func<LifetimeFit, ConfidenceInterval> of, double value) =>
                        $"{100.0 * some.Select(of).Count(interval => interval.Lower <= value && value <= interval.Upper) / some.Length:F0}";
                    return string.Join(
                        " / ",
                        ages.Select(age => Share(fit => fit.SurvivalInterval(age, 0.95, method), truth.Survival(age)))
                            .Append(Share(fit => fit.HazardInterval(ages[1], 0.95, method), truth.Hazard(ages[1])))
                    );
                }

                string coverage = $"{Coverage(fits, IntervalMethod.Ridge)} | {Coverage(onEdge, IntervalMethod.Ridge)} | {Coverage(onEdge, IntervalMethod.Profile)}";
                Console.WriteLine(
                    $"| {truth} | {size} | {100.0 * onEdge.Length / fits.Length:F0}% | {coverage} | {Cost(onEdge, ages[1]):F1}, converged {Cost([.. fits.Except(onEdge)], ages[1]):F1} |"
                );
            }
        }
    }

    private static double Cost(LifetimeFit[] fits, double age)
    {
        const int Rounds = 100;
        long start = Stopwatch.GetTimestamp();
        for (int i = 0; i < Rounds * fits.Length; i++)
            fits[i / Rounds].SurvivalInterval(age, 0.95, IntervalMethod.Ridge);
        return Stopwatch.GetElapsedTime(start).TotalMicroseconds / (Rounds * fits.Length);
    }
}

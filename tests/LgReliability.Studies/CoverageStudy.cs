namespace LgReliability.Studies;

/// <summary>How often 95% intervals hold the truth, with the longest-lived 20% of units censored.</summary>
internal static class CoverageStudy
{
    private static readonly int[] Sizes = [20, 100, 1000];
    private static readonly IntervalMethod[] Methods = [IntervalMethod.Wald, IntervalMethod.Symmetric, IntervalMethod.Profile];

    public static void Run(int replicates)
    {
        Console.WriteLine("| model | quantity | Wald, n = 20 / 100 / 1,000 | symmetric | profile |");
        foreach (
            var truth in new LifetimeDistribution[]
            {
                new(ModelCatalog.Default["weibull"], 1.5, 100),
                new(ModelCatalog.Default["lg"], 0.3, 0.05),
            }
        )
        {
            double median = truth.Median,
                stop = truth.Quantile(0.8);
            (string Name, double Truth, Func<LifetimeFit, IntervalMethod, ConfidenceInterval> Of)[] quantities =
            [
                .. truth.Model.Parameters.Select(
                    (parameter, i) =>
                        (
                            parameter.Name,
                            truth.Values[i],
                            (Func<LifetimeFit, IntervalMethod, ConfidenceInterval>)(
                                (fit, method) => fit.ParameterInterval(parameter.Name, 0.95, method)
                            )
                        )
                ),
                ("S(median)", 0.5, (fit, method) => fit.SurvivalInterval(median, 0.95, method)),
                ("h(median)", truth.Hazard(median), (fit, method) => fit.HazardInterval(median, 0.95, method)),
                ("B10", truth.Quantile(0.1), (fit, method) => fit.QuantileInterval(0.1, 0.95, method)),
            ];
            var random = new Random(1);
            LifetimeFit Replicate(int size) =>
                new LifetimeSample(
                    Enumerable
                        .Range(0, size)
                        .Select(_ => truth.Sample(random))
                        .Select(time => time < stop ? Observation.Failed(time) : Observation.Running(stop))
                ).Fit(truth.Model);
            var fits = Array.ConvertAll(Sizes, size => Enumerable.Range(0, replicates).Select(_ => Replicate(size)).ToArray());

            foreach (var (name, value, of) in quantities)
            {
                string Coverage(IntervalMethod method) =>
                    string.Join(
                        " / ",
                        fits.Select(some =>
                            $"{100.0 * some.AsParallel().Count(fit => fit.HasEstimate && of(fit, method) is var interval && interval.Lower <= value && value <= interval.Upper) / replicates:F1}"
                        )
                    );
                Console.WriteLine(
                    $"| {truth.Model.Name} | {name} | {string.Join(" | ", Methods.Select(Coverage))} |"
                );
            }

            Console.WriteLine(
                $"{truth}: on a boundary in {string.Join(" / ", fits.Select(some => some.Count(fit => fit.Status == FitStatus.Boundary)))} of {replicates}"
            );
        }
    }
}

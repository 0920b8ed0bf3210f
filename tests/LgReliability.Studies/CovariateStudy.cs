namespace LgReliability.Studies;

/// <summary>
/// An accelerated test at 80, 100 and 120 °C with 0.7 eV, stopped at the median life of the mildest level and carried to 40 °C:
/// how often the 95% intervals hold the truth, and how often the tests reject it at 5%.
/// </summary>
internal static class CovariateStudy
{
    private const double Energy = 0.7;
    private const double InUse = 40;

    private static readonly Covariate Heat = Covariate.Parse("arrhenius:celsius");
    private static readonly double[] Levels = [80, 100, 120];

    public static void Run(int replicates)
    {
        Console.WriteLine(
            "| truth | units a level | no estimate | on a boundary | energy held | B10 in use held | shape rejected | fit rejected |"
        );
        foreach (
            var truth in new LifetimeDistribution[]
            {
                new(ModelCatalog.Default["weibull"], 1.5, 100),
                new(ModelCatalog.Default["lg"], 0.5, 0.7),
            }
        )
        {
            foreach (int size in (int[])[10, 50])
            {
                var random = new Random(1);
                LifetimeFit[] fits =
                [
                    .. Enumerable
                        .Range(0, replicates)
                        .Select(_ => Draw(truth, size, random).Fit([truth.Model]).Groups[0].Best)
                        .OfType<LifetimeFit>(),
                ];
                static bool Holds(ConfidenceInterval interval, double value) => interval.Lower <= value && value <= interval.Upper;
                string Share(Func<LifetimeFit, bool> isSo) => $"{100.0 * fits.Count(isSo) / fits.Length:F1}%";
                string[] shares =
                [
                    Share(fit => fit.Status == FitStatus.Boundary),
                    Share(fit => Holds(fit.Regression!.CoefficientInterval(Heat.Name), Energy)),
                    Share(fit => Holds(fit.At(InUse).QuantileInterval(0.1), Stretch(InUse) * truth.Quantile(0.1))),
                    Share(fit => fit.Regression!.TestCommonShape()?.PValue < 0.05),
                    Share(fit => fit.TestLackOfFit()?.PValue < 0.05),
                ];
                Console.WriteLine($"| {truth} | {size} | {replicates - fits.Length} | {string.Join(" | ", shares)} |");
            }
        }
    }

    private static double Stretch(double celsius) => Math.Exp(Energy * (Heat.Transform(celsius) - Heat.Transform(Levels[0])));

    private static Fleet Draw(LifetimeDistribution truth, int size, Random random)
    {
        var builder = new FleetBuilder { Covariates = [Heat] };
        double stop = truth.Median;
        foreach (double celsius in Levels.SelectMany(level => Enumerable.Repeat(level, size)))
        {
            double life = Stretch(celsius) * truth.Sample(random);
            builder.Add(life < stop ? Observation.Failed(life) : Observation.Running(stop), new() { Conditions = [celsius] });
        }

        return builder.Build();
    }
}

namespace LgReliability.Tests;

/// <summary>Two Weibull populations, each at its quantiles, give EL's likelihood several maxima.</summary>
public class ElSearchTests
{
    // The highest of 80 Nelder-Mead searches by SciPy, spikes aside. The second highest is 0.005 to 10 lower.
    public static TheoryData<int, double, double, int, double, double, double, double> Cases =>
        new()
        {
            { 20, 0.4, 100, 10, 3, 1e9, -199.6323137, 0.25295 },
            { 200, 2, 10_000, 200, 15, 1e9, -3785.1599497, 4.39762 },
            { 200, 1, 10_000, 10, 3, 1e9, -2134.0081099, 2.56617 },
            { 200, 1, 1000, 10, 1.5, 1e9, -1659.1126089, 1.48375 },
            { 200, 0.7, 1000, 40, 15, 1000, -1184.1012734, 14.47054 },
            { 200, 2, 100, 40, 15, 1000, -1435.3925253, 29.80258 },
        };

    [Theory, MemberData(nameof(Cases))]
    public void The_highest_regular_maximum_is_found(
        int units,
        double shape,
        double scale,
        int otherUnits,
        double otherShape,
        double end,
        double logLikelihood,
        double gamma
    )
    {
        double[] lives = [.. Quantiles(units, shape, scale), .. Quantiles(otherUnits, otherShape, 1000)];
        Observation[] Rows(long count = 1, double entry = 0, double blur = 0) =>
            Array.ConvertAll(lives, life =>
                life < end ? new(life - blur * life, life + blur * life, count, entry) : Observation.Running(end, count)
            );
        void Check(IEnumerable<Observation> rows, double expected, int copies = 1)
        {
            var fit = new LifetimeSample(rows).Fit(Models.Named("el"));
            Assert.Equal(FitStatus.Converged, fit.Status);
            Near.Absolute(expected, fit.LogLikelihood / copies, 1e-6);
            Near.Relative(gamma, fit.Parameters["gamma"], 1e-4);
        }

        Check(Rows(), logLikelihood);

        // Counts, and copies enough to be searched on a summary, only multiply the log-likelihood.
        Check(Rows(count: 1000), logLikelihood, copies: 1000);
        Check(Enumerable.Repeat(Rows(), 200).SelectMany(rows => rows), logLikelihood, copies: 200);

        // So early an entry changes nothing, and so narrow an interval has the density times its width.
        Check(Rows(entry: 1e-60), logLikelihood);
        Check(Rows(blur: 5e-6), logLikelihood + lives.Where(life => life < end).Sum(life => Math.Log(1e-5 * life)));
    }

    private static IEnumerable<double> Quantiles(int units, double shape, double scale) =>
        Enumerable.Range(0, units).Select(i => scale * Math.Pow(-Math.Log(1 - (i + 0.5) / units), 1 / shape));
}

using LgReliability.Extensibility;
using LgReliability.Fitting;

namespace LgReliability.Tests;

public class ExpectationMaximizationTests
{
    private static readonly IDistributionModel Lg = Models.Named("lg");
    private static readonly FitOptions Em = new() { Method = "em" };

    [Fact]
    public void EM_reaches_the_papers_estimate()
    {
        var fit = TestData.Sample("samples/vinyl-chloride.csv").Fit(Lg, Em);
        Assert.Equal((FitStatus.Converged, "em"), (fit.Status, fit.Method));
        Near.Absolute(0.6346, fit.Parameters["p"], 1e-4);
        Near.Absolute(0.5458, fit.Parameters["theta"], 1e-4);
    }

    [Fact]
    public void EM_never_falls_and_agrees_with_the_direct_fit_under_censoring()
    {
        int compared = 0;
        for (int seed = 0; seed < 40; seed++)
        {
            var random = new Random(seed);
            var life = new LifetimeDistribution(Lg, 0.1 + 0.88 * random.NextDouble(), Math.Exp(-6 + 8 * random.NextDouble()));
            double stop = life.Quantile(seed % 2 == 0 ? 1 : 0.85);
            var sample = new LifetimeSample(
                Enumerable
                    .Range(0, 80)
                    .Select(_ => life.Sample(random))
                    .Select(time => time < stop ? Observation.Failed(time) : Observation.Running(stop))
            );
            var direct = sample.Fit(Lg);
            if (direct.Status != FitStatus.Converged || direct.Parameters["p"] <= 0)
                continue;

            double[] heights =
            [
                .. ((IHasFittingMethods)Lg)
                    .FittingMethods[0]
                    .Iterate(sample)
                    .Select(step => Likelihoods.Sum(LifetimeDistribution.At(Lg, step), sample)),
            ];
            Assert.All(heights.Zip(heights.Skip(1)), pair => Assert.True(pair.Second >= pair.First - 1e-11, $"seed {seed}: {pair}"));
            Near.Absolute(direct.Parameters["theta"], sample.Fit(Lg, Em).Parameters["theta"], 1e-3 * direct.StandardErrors["theta"]);
            compared++;
        }

        Assert.InRange(compared, 15, 40);
    }

    [Theory]
    [InlineData("samples/bank-waiting.csv", null, "p = -0.2427, and EM cannot reach p ≤ 0")]
    [InlineData("samples/capacitor.csv", "170C-350V", "edge")]
    [InlineData("hard/intervals-across-decades.csv", null, "complete and right-censored")]
    public void EM_says_what_it_cannot_reach(string file, string? group, string reason)
    {
        var fit = TestData.Sample(file, group).Fit(Lg, Em);
        Assert.Equal(FitStatus.NoEstimate, fit.Status);
        Assert.Contains(reason, fit.Message);
    }

    [Fact]
    public void A_method_that_no_model_has_is_refused() =>
        Assert.Contains("'em'", Assert.Throws<ArgumentException>(() => Models.Complete(1, 2).Fit(Models.Named("weibull"), Em)).Message);
}

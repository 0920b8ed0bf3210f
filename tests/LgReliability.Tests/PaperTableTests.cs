namespace LgReliability.Tests;

/// <summary>
/// Tables 1 and 2 of the LG paper, with the corrections in docs/models.md. The paper computed its distances from rounded
/// estimates, so their last digits differ; <see cref="The_distances_match_the_exact_reference"/> has the exact ones.
/// </summary>
public class PaperTableTests
{
    private const string Bank = "samples/bank-waiting.csv";
    private const string Vinyl = "samples/vinyl-chloride.csv";

    [Theory]
    [InlineData(Bank, "lg", "theta", 0.2027, 0.0346)]
    [InlineData(Bank, "lg", "p", -0.2427, 0.5270)]
    [InlineData(Bank, "el", "alpha", 0, null)]
    [InlineData(Bank, "el", "gamma", 1.4585, null)]
    [InlineData(Bank, "el", "theta", 0.09128, null)]
    [InlineData(Bank, "lindley", "theta", 0.1866, 0.0133)]
    [InlineData(Bank, "weibull", "shape", 1.4585, 0.1098)]
    [InlineData(Bank, "exponential", "rate", 0.1012, 0.0101)]
    [InlineData(Vinyl, "lg", "theta", 0.5458, 0.2305)]
    [InlineData(Vinyl, "lg", "p", 0.6346, 0.3079)]
    [InlineData(Vinyl, "el", "alpha", -1.4435, 3.9990)]
    [InlineData(Vinyl, "el", "gamma", 1.1380, 0.4395)]
    [InlineData(Vinyl, "el", "theta", 0.2937, 0.4138)]
    [InlineData(Vinyl, "lindley", "theta", 0.8238, 0.1054)]
    [InlineData(Vinyl, "weibull", "shape", 1.0102, 0.1327)]
    [InlineData(Vinyl, "exponential", "rate", 0.5321, 0.0913)]
    public void Table_1(string file, string model, string parameter, double estimate, double? error)
    {
        var fit = Models.Fit(file, model);
        Near.Absolute(estimate, fit.Parameters[parameter], 1e-4 * Math.Max(1, Math.Abs(estimate)));
        if (error is { } printed)
            Near.Relative(printed, fit.StandardErrors[parameter], 0.003);
        else
            Assert.Equal((FitStatus.Boundary, 0), (fit.Status, fit.StandardErrors.Count));
    }

    [Theory, InlineData(Bank, 0.0305, 0.0096), InlineData(Vinyl, 0.5262, 0.1177)]
    public void Table_1_in_the_papers_Weibull_theta(string file, double theta, double error)
    {
        var fit = Models.Fit(file, "weibull");
        var (shape, scale, covariance) = (fit.Parameters["shape"], fit.Parameters["scale"], fit.GetCovariance()!);
        double own = Math.Pow(scale, -shape),
            byShape = -own * Math.Log(scale),
            byScale = -own * shape / scale;
        Near.Absolute(theta, own, 5e-5);
        Near.Absolute(
            error,
            Math.Sqrt(
                byShape * byShape * covariance[0, 0] + 2 * byShape * byScale * covariance[0, 1] + byScale * byScale * covariance[1, 1]
            ),
            1e-4
        );
    }

    [Theory]
    [InlineData(Bank, "lg", 0.0567, 0.9048, 637.8, 641.8, 642, 647.1, 0.3984, 0.1312)]
    [InlineData(Bank, "el", 0.0578, 0.8926, 637.5, 643.5, 643.7, 651.3, 0.4056, 0.1435)]
    [InlineData(Bank, "lindley", 0.0677, 0.7486, 638.1, 640.1, 640.1, 642.7, 0.4865, 0.1407)]
    [InlineData(Bank, "weibull", 0.0573, 0.8977, 637.5, 641.5, 641.6, 646.7, 0.4022, 0.1425)]
    [InlineData(Bank, "exponential", 0.1729, 0.0051, 658, 660, 660.1, 662.6, 4.2237, 0.7966)]
    [InlineData(Vinyl, "lg", 0.0800, 0.9814, 110.6, 114.6, 115, 117.6, 0.2203, 0.1108)]
    [InlineData(Vinyl, "el", 0.0813, 0.9780, 110.6, 116.6, 117.4, 121.2, 0.2402, 0.1159)]
    [InlineData(Vinyl, "lindley", 0.1326, 0.5880, 112.6, 114.6, 114.7, 116.1, 0.6873, 0.1993)]
    [InlineData(Vinyl, "weibull", 0.0919, 0.9364, 110.9, 114.9, 115.3, 118, 0.2826, 0.1242)]
    [InlineData(Vinyl, "exponential", 0.0889, 0.9508, 110.9, 112.9, 113, 114.4, 0.2719, 0.1214)]
    public void Table_2(
        string file,
        string model,
        double ks,
        double p,
        double deviance,
        double aic,
        double aicc,
        double bic,
        double ad,
        double printedCm
    )
    {
        var fit = Models.Fit(file, model);
        var goodness = fit.MeasureGoodnessOfFit()!;
        Assert.All([(deviance, -2 * fit.LogLikelihood), (aic, fit.Aic), (aicc, fit.Aicc), (bic, fit.Bic)], pair =>
            Near.Absolute(pair.Item1, pair.Item2, 0.1)
        );
        Near.Absolute(ks, goodness.KolmogorovSmirnov, 6e-4);
        Near.Absolute(p, goodness.KolmogorovSmirnovPValue, 6e-3);
        Near.Relative(ad, goodness.AndersonDarling, 0.01);
        Near.Absolute(printedCm - 1.0 / 12 + 1.0 / (12 * fit.UnitCount), goodness.CramerVonMises, 1.5e-3);
    }

    [Fact]
    public void The_distances_match_the_exact_reference()
    {
        var goodness = Models.Fit(Bank, "lg").MeasureGoodnessOfFit()!;
        Near.Absolute(0.05663382457850108, goodness.KolmogorovSmirnov, 1e-7);
        Near.Absolute(0.9054785946083651, goodness.KolmogorovSmirnovPValue, 1e-6);
        Near.Absolute(0.3984780689460621, goodness.AndersonDarling, 1e-6);
        Near.Absolute(0.0487909353727145, goodness.CramerVonMises, 1e-7);
    }

    [Theory, InlineData(Bank, "lindley"), InlineData(Vinyl, "exponential")]
    public void By_AIC_the_winner_is_not_LG(string file, string winner)
    {
        var group = TestData
            .Fleet(file)
            .Fit(
                new[] { "lg", "el", "lindley", "weibull", "exponential" }.Select(Models.Named),
                null,
                TestContext.Current.CancellationToken
            )
            .Groups[0];
        Assert.Equal(winner, group.Best!.Model.Name);
        Near.Absolute(1, group.Fits.Sum(fit => group.AkaikeWeight(fit.Model.Name)), 1e-12);
    }
}

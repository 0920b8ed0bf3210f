using MathNet.Numerics;

namespace LgReliability.Tests;

/// <summary>The table of the survival integral, against closed forms.</summary>
public class RemainingLifeTests
{
    private static readonly double[] Shares = [0, 1e-12, 1e-5, 0.02, 0.3, 0.5, 0.8, 0.999, 1 - 1e-7, 1 - 1e-14];

    [Theory, InlineData(0.15), InlineData(1), InlineData(3.5), InlineData(60)]
    public void Weibulls_is_an_incomplete_gamma_function(double shape)
    {
        var life = new LifetimeDistribution(ModelCatalog.Default["weibull"], shape, 250);
        foreach (double share in Shares)
        {
            double age = life.Quantile(share),
                hazard = Math.Pow(age / 250, shape);
            Near.Relative(250 / shape * SpecialFunctions.GammaUpperIncomplete(1 / shape, hazard) * Math.Exp(hazard), life.MeanResidualLife(age), 1e-9);
            Near.Relative(250 * Math.Pow(hazard + Math.Log(2), 1 / shape) - age, life.MedianResidualLife(age), 1e-9);
        }
    }

    [Theory, InlineData(1e-6), InlineData(0.3), InlineData(400)]
    public void Lindleys_is_a_ratio(double theta)
    {
        var life = new LifetimeDistribution(ModelCatalog.Default["lindley"], theta);
        foreach (double age in Shares.Select(life.Quantile).Append(500 / theta))
            Near.Relative((2 + theta + theta * age) / (theta * (1 + theta + theta * age)), life.MeanResidualLife(age), 1e-10);
    }

    [Fact]
    public void A_heavy_tail_is_followed_to_its_end()
    {
        static LifetimeDistribution LogLogistic(double shape) => new(ModelCatalog.Default["loglogistic"], shape, 1);
        foreach (double age in (double[])[0.01, 1, 1e3, 1e9])
            Near.Relative(Math.Atan(1 / age) * (1 + age * age), LogLogistic(2).MeanResidualLife(age), 1e-10);
        foreach (double shape in (double[])[1.02, 1.2])
            Near.Relative(Math.PI / shape / Math.Sin(Math.PI / shape), LogLogistic(shape).MeanResidualLife(0), 1e-8);
        Assert.Equal(double.PositiveInfinity, LogLogistic(1).MeanResidualLife(3));
    }

    [Fact]
    public void A_hazard_with_corners_agrees_with_Simpsons_rule()
    {
        var life = new LifetimeSample([.. Enumerable.Range(1, 60).Select(i => Observation.Failed(i % 2 == 0 ? i : 30 + i / 20.0))])
            .Fit(ModelCatalog.Default["auto"])
            .Distribution;
        foreach (double age in (double[])[0.5, 31, 70])
        {
            double area = MathNet.Numerics.Integration.SimpsonRule.IntegrateComposite(x => age * Math.Exp(x) * life.Survival(age * Math.Exp(x)), 0, 12, 200_000);
            Near.Relative(area / life.Survival(age), life.MeanResidualLife(age), 1e-9);
        }
    }
}

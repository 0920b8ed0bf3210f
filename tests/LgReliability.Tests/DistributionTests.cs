using LgReliability.Conformance;

namespace LgReliability.Tests;

public class DistributionTests
{
    private const double Infinity = double.PositiveInfinity;

    [Theory, InlineData(0.6, 0), InlineData(1, 0), InlineData(2, 1), InlineData(2.2, 2), InlineData(4, 3), InlineData(4.01, 4)]
    public void A_heavy_tail_has_only_the_moments_below_its_index(double shape, int finiteMoments)
    {
        var life = Bare("loglogistic", shape, 8);
        Assert.Equal(finiteMoments, Enumerable.Range(1, 4).Count(order => double.IsFinite(life.Moment(order))));
        Assert.Equal(finiteMoments < 1, life.Gini is null && life.Lorenz(3) is null && life.MeanResidualLife(5) == Infinity);
        Assert.Equal(finiteMoments < 2, life.Variance == Infinity && life.Skewness is null);
        Assert.Equal(finiteMoments is 2 or 3, life.ExcessKurtosis == Infinity);
        if (finiteMoments > 0)
            Near.Relative(
                Math.Pow(8, finiteMoments) * Math.PI * finiteMoments / shape / Math.Sin(Math.PI * finiteMoments / shape),
                life.Moment(finiteMoments),
                1e-8
            );
    }

    [Fact]
    public void The_generating_function_is_infinite_past_its_radius()
    {
        Assert.Equal(Infinity, Bare("lg", 0.3, 0.7).MomentGeneratingFunction(0.7000001));
        Assert.Equal(Infinity, Bare("lognormal", 0, 0.1).MomentGeneratingFunction(1e-9));
        Assert.Equal(Infinity, Bare("weibull", 0.999, 1).MomentGeneratingFunction(0.01));
        Near.Relative(1000, Bare("exponential", 1).MomentGeneratingFunction(0.999), 1e-9);
        Near.Relative(1 + 1.5 / 2, Models.Make("el", "alpha=-3 theta=0.5 gamma=1").MomentGeneratingFunction(0.5), 1e-12);
    }

    [Theory, InlineData(1e-3), InlineData(0.8), InlineData(3)]
    public void Lognormal_moments_match_their_formulas(double sigma)
    {
        var life = Bare("lognormal", 15, sigma);
        double excess = MathNet.Numerics.SpecialFunctions.Expm1(sigma * sigma);
        Near.Relative(excess * Math.Exp(30 + sigma * sigma), life.Variance, 1e-8);
        Near.Relative((excess + 3) * Math.Sqrt(excess), life.Skewness, 1e-6);
        Near.Relative(Math.Exp(15 - sigma * sigma), life.Mode, 1e-8);
    }

    [Theory, InlineData(0), InlineData(3), InlineData(1e4), InlineData(1e15)]
    public void Residual_life_matches_the_Lindley_formula_far_into_the_tail(double age)
    {
        const double Theta = 0.4;
        Near.Relative((2 + Theta + Theta * age) / (Theta * (1 + Theta + Theta * age)), Bare("lindley", Theta).MeanResidualLife(age), 1e-10);
        var memoryless = Bare("exponential", Theta);
        Near.Relative(1, memoryless.ResidualLife(age).CoefficientOfVariation, 1e-10);
        Near.Relative(Math.Log(2) / Theta, memoryless.MedianResidualLife(age), 1e-10);
        Near.Relative(1 - Math.Exp(-Theta * 2), memoryless.FailureProbability(age, 2), 1e-10);
    }

    [Fact]
    public void Residual_life_holds_where_the_cumulative_hazard_overflows()
    {
        var life = Bare("weibull", 1000, 1);
        Near.Relative(1 / (1000 * Math.Pow(1.2, 999)), life.MeanResidualLife(1.2), 1e-10);
        Assert.Equal(
            [0, 0, 1, 0],
            [life.MeanResidualLife(3), life.MedianResidualLife(3), life.FailureProbability(3, 1e-9), life.ResidualLife(3).Variance]
        );
    }

    [Theory, InlineData(10, 5000), InlineData(50, 1500), InlineData(1000, 1e5)]
    public void Long_after_the_last_failure_the_failed_units_are_all_units(double shape, double age)
    {
        var life = Bare("weibull", shape, 1000);
        Near.Relative(age - 1000 * MathNet.Numerics.SpecialFunctions.Gamma(1 + 1 / shape), life.ReversedResidualLife(age).Mean, 1e-10);
        Near.Relative(1, life.Lorenz(age), 1e-10);
    }

    [Fact]
    public void A_moment_whose_integrand_outruns_the_doubles_is_still_right() =>
        Near.Relative(Math.Exp(4 * 169), Bare("lognormal", 0, 13).ExcessKurtosis, 1e-8);

    [Fact]
    public void Reversed_residual_life_is_a_beta_variable_deep_in_the_left_tail()
    {
        // There F is a power of t, so T/t is Beta(40, 1), although F itself underflows.
        var spread = Bare("weibull", 40, 1).ReversedResidualLife(1e-9);
        Near.Relative(1e-9 / 41, spread.Mean, 1e-9);
        Near.Relative(1e-18 * 40 / (41 * 41 * 42), spread.Variance, 1e-9);
        Near.Relative(40 / 1e-9, Bare("weibull", 40, 1).ReversedHazard(1e-9), 1e-10);
    }

    // From pgamma, dgamma and pnorm in R 4.2.
    [Theory]
    [InlineData(1e-6, 0.5, -14.39573290590539, -13.62236349333667)]
    [InlineData(0.01, 0.001, -2.789867586134067, 2.238197848150294)]
    [InlineData(9000, 9001, -0.7044237459509519, -5.4716043770025076)]
    [InlineData(2e4, 20400, -6.007331384787869, -9.837943179841321)]
    [InlineData(2e4, 19400, -9.200401402201586e-06, -15.02437696282561)]
    [InlineData(2e4, 3e4, -1895.875676937546, -1896.973989420960)]
    [InlineData(1e8, 1.0002e8, -3.782947052149217, -12.12921225934379)]
    public void Gamma_holds_at_extreme_shapes(double shape, double time, double logSurvival, double logDensity)
    {
        Near.Relative(logSurvival, Bare("gamma", shape, 1).LogSurvival(time), 1e-10);
        Near.Relative(logDensity, Bare("gamma", shape, 1).LogDensity(time), 1e-10);
    }

    [Fact]
    public void Log_forms_hold_where_plain_ones_underflow()
    {
        Near.Relative(-1254.83136113941987, Bare("lognormal", 0, 1).LogSurvival(Math.Exp(50)), 1e-12);
        Near.Relative(-1017.22609424195241, Bare("lognormal", 0, 1).LogCdf(Math.Exp(-45)), 1e-12);
        Near.Relative(-1641.18439107420613, Bare("gamma", 150, 1).LogCdf(1e-3), 1e-12);
    }

    [Theory]
    [InlineData("exponential", "rate=2", ShapeKind.Constant, 2, 2)]
    [InlineData("gamma", "shape=1 rate=2", ShapeKind.Constant, 2, 2)]
    [InlineData("weibull", "shape=0.5 scale=3", ShapeKind.Decreasing, Infinity, 0)]
    [InlineData("weibull", "shape=40 scale=0.001", ShapeKind.Increasing, 0, Infinity)]
    [InlineData("gamma", "shape=150 rate=3", ShapeKind.Increasing, 0, 3)]
    [InlineData("gamma", "shape=0.3 rate=3", ShapeKind.Decreasing, Infinity, 3)]
    [InlineData("lognormal", "mu=15 sigma=10", ShapeKind.Unimodal, 0, 0)]
    [InlineData("lognormal", "mu=1 sigma=0.01", ShapeKind.Unimodal, 0, 0)]
    [InlineData("loglogistic", "shape=1 scale=4", ShapeKind.Decreasing, 0.25, 0)]
    [InlineData("el", "alpha=-2 theta=1 gamma=3", ShapeKind.Bathtub, 1, Infinity)]
    public void Hazards_have_their_textbook_shapes_and_limits(
        string model,
        string parameters,
        ShapeKind shape,
        double atZero,
        double atInfinity
    )
    {
        var life = Models.Make(model, parameters);
        Assert.Equal(shape, life.HazardShape.Kind);
        Near.Relative(atZero, life.Hazard(0), 1e-12);
        Near.Relative(atInfinity, life.Hazard(Infinity), 1e-12);
        Assert.Equal(
            [1, 0, 0, 1, 0, 0, Infinity],
            [
                life.Survival(0),
                life.Cdf(0),
                life.Survival(Infinity),
                life.Cdf(Infinity),
                life.Density(Infinity),
                life.Quantile(0),
                life.Quantile(1),
            ]
        );
    }

    [Fact]
    public void The_loglogistic_hazard_peaks_where_its_formula_says() =>
        Near.Relative(8 * Math.Pow(1.2, 1 / 2.2), Assert.Single(Bare("loglogistic", 2.2, 8).HazardShape.TurningPoints), 1e-8);

    [Theory]
    [InlineData("lg", "p=1 theta=1", "p is 1, but the allowed range is p < 1")]
    [InlineData("weibull", "shape=2 scale=NaN", "scale > 0")]
    [InlineData("el", "alpha=0.5 theta=1 gamma=1", "alpha <= 0, or alpha = 1")]
    [InlineData("el", "alpha=1 theta=1 gamma=1.2", "hazard negative")]
    [InlineData("el", "alpha=1 theta=0.01 gamma=0.3", "hazard negative")]
    [InlineData("lg", "p=0", "2 values (p, theta)")]
    public void Values_outside_the_domain_are_refused(string model, string parameters, string message) =>
        Assert.Contains(message, Assert.Throws<ArgumentException>(() => Models.Make(model, parameters)).Message);

    [Fact]
    public void The_best_replacement_age_matches_R()
    {
        // optimize over integrate, for costs of 1 and 10.
        var plan = ReplacementPlan.Optimize(Bare("weibull", 2.5, 1000), 1, 10);
        Near.Relative(354.574413313, plan.Age, 1e-6);
        Near.Relative(4.75054679898e-03, plan.CostRate, 1e-9);
    }

    [Theory, InlineData(1, 10), InlineData(0.7, 10), InlineData(3, 1), InlineData(1.05, 1.1)]
    public void Replacement_does_not_pay_without_enough_wear_or_saving(double shape, double unplannedCost)
    {
        var plan = ReplacementPlan.Optimize(Bare("weibull", shape, 1000), 1, unplannedCost);
        Assert.Null(plan.Age);
        Near.Relative(unplannedCost / (1000 * MathNet.Numerics.SpecialFunctions.Gamma(1 + 1 / shape)), plan.CostRate, 1e-9);
    }

    private static LifetimeDistribution Bare(string model, params double[] values) =>
        new(new RequiredMembersOnly(Models.Named(model)), values);
}

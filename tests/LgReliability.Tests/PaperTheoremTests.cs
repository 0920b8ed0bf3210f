using MathNet.Numerics;

namespace LgReliability.Tests;

/// <summary>What the LG paper proves, in the corrected forms of docs/models.md.</summary>
public class PaperTheoremTests
{
    private static readonly double[] Ps = [-1e6, -50, -2, -0.05, 0, 0.05, 0.3, 0.45, 0.7, 0.95, 0.9999];
    private static readonly double[] Thetas = [0.001, 0.03, 0.4, 0.9, 3, 20];

    public static MatrixTheoryData<double, double> Grid => new(Ps, Thetas);

    [Theory, MemberData(nameof(Grid))]
    public void Theorem_1_the_density_is_decreasing_or_unimodal(double p, double theta) =>
        Assert.Equal(
            p > (1 - theta * theta) / (1 + theta * theta) ? ShapeKind.Decreasing : ShapeKind.Unimodal,
            Lg(p, theta).DensityShape.Kind
        );

    [Theory, MemberData(nameof(Grid))]
    public void Theorem_2_the_hazard_turns_where_its_derivative_changes_sign(double p, double theta)
    {
        // h′ has the sign of 1 − pB(1 + θ²(1 + t)²).
        double Sign(double t) => 1 - p * (1 + theta * t / (1 + theta)) * Math.Exp(-theta * t) * (1 + Math.Pow(theta * (1 + t), 2));
        bool dips = Enumerable.Range(0, 3000).Any(i => Sign(i / theta / 100) < 0);
        var shape = Lg(p, theta).HazardShape;
        Assert.Equal(
            p > 1 / (1 + theta * theta) ? ShapeKind.Bathtub
                : dips ? ShapeKind.IncreasingBathtub
                : ShapeKind.Increasing,
            shape.Kind
        );
        Assert.All(shape.TurningPoints, age => Assert.True(Sign(age * (1 - 1e-6)) * Sign(age * (1 + 1e-6)) < 0, $"no turn at {age}"));
    }

    [Theory, MemberData(nameof(Grid))]
    public void The_hazard_has_the_printed_limits(double p, double theta)
    {
        Near.Relative(theta * theta / ((theta + 1) * (1 - p)), Lg(p, theta).Hazard(0), 1e-12);
        Near.Relative(theta, Lg(p, theta).Hazard(double.PositiveInfinity), 1e-12);
    }

    [Fact]
    public void Theorem_3_a_smaller_p_gives_a_longer_life_in_all_three_orders()
    {
        foreach (var (low, high) in Ps.Zip(Ps.Skip(1), (a, b) => (Lg(a, 0.4), Lg(b, 0.4))))
        {
            double[] ages = [0.01, 0.5, 2, 9, 30];
            Assert.All(ages, age => Assert.True(low.Survival(age) > high.Survival(age) && low.Hazard(age) < high.Hazard(age)));
            double[] ratios = [.. ages.Select(age => high.LogDensity(age) - low.LogDensity(age))];
            Assert.Equal(ratios.OrderDescending(), ratios);
        }
    }

    [Theory, InlineData(0.3, 0.7, 1), InlineData(0.6346, 0.5458, 2), InlineData(0.8, 3, 4), InlineData(0.05, 0.02, 3)]
    public void The_moment_series_agrees(double p, double theta, int r)
    {
        double sum = 0;
        for (int j = 0; j < 200; j++)
        {
            for (int i = 0; i <= j; i++)
            {
                double rate = theta * (j + 1);
                sum +=
                    (j + 1)
                    * (1 + (r + i + 1) / rate)
                    * Math.Exp(
                        SpecialFunctions.BinomialLn(j, i)
                            + j * Math.Log(p)
                            + i * Math.Log(theta / (theta + 1))
                            + SpecialFunctions.GammaLn(r + i + 1)
                            - (r + i + 1) * Math.Log(rate)
                    );
            }
        }

        Near.Relative(theta * theta * (1 - p) / (theta + 1) * sum, Lg(p, theta).Moment(r), 1e-10);
    }

    [Fact]
    public void The_sampler_agrees_with_the_minimum_of_a_geometric_number_of_Lindley_lifetimes()
    {
        const int Size = 20_000;
        const double P = 0.6,
            Theta = 0.5;
        var random = new Random(5);
        double Exponential() => -Math.Log(1 - random.NextDouble()) / Theta;
        double Lindley() => Exponential() + (random.NextDouble() < Theta / (1 + Theta) ? 0 : Exponential());
        double Least() => random.NextDouble() < P ? Math.Min(Lindley(), Least()) : Lindley();

        var life = Lg(P, Theta);
        int lead = 0,
            widest = 0;
        foreach (var (_, side) in Enumerable.Range(0, Size).SelectMany(_ => new[] { (Least(), 1), (life.Sample(random), -1) }).Order())
            widest = Math.Max(widest, Math.Abs(lead += side));

        // The two-sample Kolmogorov–Smirnov test at the 1% level.
        Assert.InRange((double)widest / Size, 0, 1.628 * Math.Sqrt(2.0 / Size));
    }

    private static LifetimeDistribution Lg(double p, double theta) => new(Models.Named("lg"), p, theta);
}

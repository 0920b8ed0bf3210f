namespace LgReliability.Tests;

/// <summary>Expected values are from survfit in R's survival 3.5, with conf.type = "log-log".</summary>
public class SurvivalCurveTests
{
    private const double Open = double.PositiveInfinity;

    private static readonly Observation[] LateEntries =
    [
        Observation.Failed(3),
        Observation.Running(5, 2),
        Observation.Failed(4, 1, 2),
        Observation.Failed(7, 3, 3),
        Observation.Failed(6, 1, 1),
        Observation.Running(9, 2, 4),
        Observation.Failed(8, 1, 5),
        Observation.Failed(2),
        Observation.Failed(10, 1, 6),
        Observation.Failed(7, 1, 2),
    ];

    [Theory]
    [InlineData(0, 450, 0.985714285714, 0.0141833064113, 0.902895550783, 0.997975239035)]
    [InlineData(3, 2070, 0.907749191984, 0.0360727593408, 0.805394942103, 0.957638841297)]
    [InlineData(9, 8750, 0.707037815800, 0.0980419769279, 0.468011561338, 0.853605299962)]
    public void Kaplan_Meier_on_the_fans(int index, double time, double survival, double error, double lower, double upper) =>
        Holds(SurvivalCurve.Estimate(TestData.Sample("samples/generator-fans.csv")).Steps[index], time, survival, error, lower, upper);

    [Theory]
    [InlineData(0, 2, 0.8, 0.178885438200, 0.3135195075247, 0.957979430601)]
    [InlineData(2, 4, 0.583333333333, 0.185560961332, 0.2410088838234, 0.815324127702)]
    [InlineData(5, 8, 0.191406250000, 0.109517322767, 0.0538622845345, 0.392296881925)]
    public void Kaplan_Meier_with_entry_ages(int index, double time, double survival, double error, double lower, double upper) =>
        Holds(SurvivalCurve.Estimate(new LifetimeSample(LateEntries), 0.9).Steps[index], time, survival, error, lower, upper);

    [Fact]
    public void Turnbull_on_a_mix_of_all_kinds()
    {
        var curve = SurvivalCurve.Estimate(
            new LifetimeSample([
                new(0, 3, 2),
                new(0, 5),
                new(1, 4, 3),
                new(2, 6, 2),
                new(2, 2),
                new(4, 8, 2),
                new(5, 9, 3),
                new(5, Open, 2),
                new(7, 10),
                new(8, Open, 3),
                new(3, 3),
                new(9, 12),
                new(6, Open),
            ])
        );
        Assert.True(curve is { IsTurnbull: true, Message: null });

        // R stops its iteration at a change of 5e-5, which leaves about three digits.
        Assert.All([(2, 0.876877), (3, 0.596721), (6, 0.437603), (8, 0.358258), (9, 0.149166), (10, 0)], want =>
            Near.Absolute(want.Item2, curve.Survival(want.Item1), 1e-3)
        );
    }

    [Fact]
    public void Turnbull_on_the_breast_cosmesis_data()
    {
        var curve = SurvivalCurve.Estimate(TestData.Sample("data/breast-cosmesis.csv", "radio"));
        Assert.All([(5, 0.953662), (8, 0.831623), (25, 0.668229), (34, 0.586417), (44, 0.465539), (48, 0)], want =>
            Near.Absolute(want.Item2, curve.Survival(want.Item1), 1e-3)
        );
    }

    [Fact]
    public void Turnbull_with_entry_ages_and_narrow_intervals_is_Kaplan_Meier()
    {
        var narrow = LateEntries.Select(row => row.IsExact ? new Observation(row.Lower - 0.01, row.Upper, row.Count, row.Entry) : row);
        var curve = SurvivalCurve.Estimate(new LifetimeSample(narrow));
        Assert.All([(2, 0.8), (4, 0.583333333333), (7, 0.255208333333), (10, 0)], want =>
            Near.Absolute(want.Item2, curve.Survival(want.Item1), 1e-9)
        );
    }

    [Fact]
    public void A_risk_set_that_empties_before_later_entries_is_named() =>
        Assert.Contains(
            "entered later",
            SurvivalCurve.Estimate(new LifetimeSample([Observation.Failed(2), Observation.Failed(9, 1, 5)])).Message
        );

    private static void Holds(SurvivalStep step, double time, double survival, double error, double lower, double upper)
    {
        Assert.Equal(time, step.Time);
        Assert.All([(survival, step.Survival), (error, step.StandardError), (lower, step.Lower), (upper, step.Upper)], pair =>
            Near.Relative(pair.Item1, pair.Item2, 1e-9)
        );
    }
}

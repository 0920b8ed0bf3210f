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

    // Maximised by nlm, with the covariance from optimHess. The errors that survfit gives here ignore that the ages are uncertain.
    [Fact]
    public void Turnbulls_errors_come_from_the_observed_information()
    {
        (double, double, long)[] rows =
        [
            (0, 1, 5),
            (0, 2, 7),
            (1, 2, 3),
            (1, 3, 6),
            (2, 3, 4),
            (2, 4, 5),
            (3, 4, 2),
            (0, 3, 4),
            (4, Open, 9),
            (2, Open, 3),
        ];
        var curve = SurvivalCurve.Estimate(new LifetimeSample(rows.Select(row => new Observation(row.Item1, row.Item2, row.Item3))));
        Assert.Equal([0.80331, 0.58935, 0.27700, 0.20974], curve.Steps.Select(step => Math.Round(step.Survival, 5)));
        Assert.Equal([0.0736, 0.0823, 0.0717, 0.0616], curve.Steps.Select(step => Math.Round(step.StandardError!.Value, 4)));
        Near.Relative(2.274534881, curve.RestrictedMean(4).Estimate, 1e-5);
        Near.Relative(0.188119963, curve.RestrictedMean(4).StandardError, 1e-4);

        // These are survfit's.
        Assert.Equal(2.5, curve.Quantile(0.5).Estimate);
        Assert.All([(2, 38.5613), (3, 25.2874), (4, 11.8861)], want => Near.Relative(want.Item2, curve.AtRisk(want.Item1), 1e-3));
    }

    // With 2,000 steps the covariance is interpolated between knots.
    [Theory, InlineData(200, 1e-7), InlineData(3000, 0.02)]
    public void Turnbulls_errors_on_narrow_intervals_are_Greenwoods(int units, double tolerance)
    {
        Observation[] rows =
        [
            .. Enumerable.Range(1, units).Select(age => new Observation(age, age % 3 == 0 ? Open : age, 1, age % 5 == 0 ? age / 2 : 0)),
        ];
        var exact = SurvivalCurve.Estimate(new(rows));
        var narrow = SurvivalCurve.Estimate(new(rows.Select(row => row.IsExact ? new(row.Lower - 1e-6, row.Upper, 1, row.Entry) : row)));
        Assert.Equal(exact.Steps.Count, narrow.Steps.Count);
        Assert.All(exact.Steps.Zip(narrow.Steps), pair =>
        {
            Near.Relative(pair.First.AtRisk, pair.Second.AtRisk, 1e-6);
            Near.Relative(pair.First.StandardError ?? -1, pair.Second.StandardError ?? -1, tolerance);
        });
        Near.Relative(exact.RestrictedMean(units / 2).StandardError!.Value, narrow.RestrictedMean(units / 2).StandardError, tolerance);
    }

    // Gentleman and Geyer's condition: no age would gain from taking mass, so Σ count / P over the rows that hold it is at most n.
    [Theory, InlineData(5, 300), InlineData(40, 200), InlineData(3000, 2)]
    public void Turnbull_meets_the_conditions_for_the_maximum(int size, int samples)
    {
        var random = new Random(size);
        for (int sample = 0; sample < samples; sample++)
        {
            Observation Row(int lower) =>
                new(
                    lower,
                    random.Next(4) switch
                    {
                        0 => Open,
                        1 => lower,
                        _ => lower + random.Next(1, size),
                    },
                    random.Next(1, 50)
                );
            Observation[] rows = [new(0, size), .. Enumerable.Range(0, size).Select(_ => Row(random.Next(1, 2 * size)))];
            var curve = SurvivalCurve.Estimate(new(rows));
            Assert.Null(curve.Message);
            double[] pulls = new double[3 * size + 1];
            foreach (var row in rows)
            {
                int first = (int)row.Lower + (row.IsExact ? 0 : 1);
                double chance = curve.Survival(first - 1) - (row.IsRunning ? 0 : curve.Survival(row.Upper));
                for (int age = first; age < pulls.Length && age <= row.Upper; age++)
                    pulls[age] += row.Count / chance;
            }

            Near.Relative(rows.Sum(row => row.Count), pulls.Max(), 1e-6);
        }
    }

    [Theory]
    [InlineData("generator-fans", 0.05, 1600.0, 450.0, 2080.0)]
    [InlineData("generator-fans", 0.25, 8750.0, 3450.0, null)]
    [InlineData("generator-fans", 0.5, null, 8750.0, null)]
    [InlineData("bank-waiting", 0.1, 2.8, 1.5, 3.6)]
    [InlineData("bank-waiting", 0.5, 8.1, 6.3, 9.6)]
    [InlineData("bank-waiting", 0.99, 35.8, 27.0, null)]
    [InlineData("bank-waiting", 1, 38.5, null, null)]
    public void Quantiles_have_the_intervals_that_the_bands_give(string file, double share, double? age, double? lower, double? upper)
    {
        var quantile = SurvivalCurve.Estimate(TestData.Sample($"samples/{file}.csv")).Quantile(share);
        Assert.All([(age, quantile.Estimate), (lower, quantile.Lower), (upper, quantile.Upper)], pair =>
            Near.Relative(pair.Item1 ?? -1, pair.Item2 ?? -1, 1e-12)
        );
    }

    [Theory, InlineData("generator-fans", 8000, 6968.15610649, 285.47564861), InlineData("bank-waiting", 50, 9.877, 0.720072017232)]
    public void The_restricted_mean_is_the_area_under_the_curve(string file, double horizon, double mean, double error)
    {
        var found = SurvivalCurve.Estimate(TestData.Sample($"samples/{file}.csv")).RestrictedMean(horizon);
        Near.Relative(mean, found.Estimate, 1e-10);
        Near.Relative(error, found.StandardError, 1e-10);
    }

    [Fact]
    public void Units_at_risk_are_counted_and_nothing_is_claimed_past_the_last()
    {
        var fans = SurvivalCurve.Estimate(TestData.Sample("samples/generator-fans.csv"));
        Assert.Equal([70, 55, 29], new double[] { 100, 2070, 5000 }.Select(fans.AtRisk));
        Assert.Equal([5, 6, 8, 8, 8, 4, 1], SurvivalCurve.Estimate(new(LateEntries)).Steps.Select(step => step.AtRisk));
        Near.Relative(0.827234244486, fans.SurvivalInterval(5000).Estimate, 1e-10);
        Assert.Null(fans.SurvivalInterval(11_501).Estimate);
        Assert.Null(fans.RestrictedMean(11_501).Estimate);
    }

    [Fact]
    public void The_log_rank_test_is_survdiffs()
    {
        var test = LogRankTest.Compare(TestData.Fleet("samples/capacitor.csv"));
        Assert.Equal((7, "170C-200V", 4), (test.DegreesOfFreedom, test.Groups[0].Name, test.Groups[0].Observed));
        Near.Relative(8.37560172322, test.Groups[0].Expected, 1e-10);
        Near.Relative(17.8918528197, test.Statistic, 1e-9);
        Near.Relative(0.0124675861151, test.PValue, 1e-8);
    }

    // The score test of coxph with exact ties. A group that leaves before the first failure, and one at risk only alone, add nothing.
    [Fact]
    public void The_log_rank_test_allows_for_entry_ages_and_counts_only_groups_that_meet()
    {
        var builder = new FleetBuilder();
        foreach (var (i, row) in LateEntries.SelectMany(row => Enumerable.Repeat(row, (int)row.Count)).Index())
            builder.Add($"{i % 3}", new(row.Lower, row.Upper, 1, row.Entry));
        builder.Add("early", Observation.Running(1));
        builder.Add("late", Observation.Failed(30, 1, 20));
        builder.Add("late", Observation.Running(40, 5, 20));
        var test = LogRankTest.Compare(builder.Build());
        Assert.Equal(2, test.DegreesOfFreedom);
        Near.Relative(0.096301218652, test.Statistic, 1e-9);

        builder.Add("late", new(1, 2));
        Assert.Contains("intervals", LogRankTest.Compare(builder.Build()).Message);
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

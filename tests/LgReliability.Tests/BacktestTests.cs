using System.Text.Json;
using static LgReliability.Observation;

namespace LgReliability.Tests;

/// <summary>The exponential's forecast is n(1 − exp(−h · failures / exposure)), so it shows exactly what a cut let it see.</summary>
public class BacktestTests
{
    private static readonly DateTime Opening = new(2020, 1, 1);

    [Fact]
    public void A_cut_at_an_age_sees_only_the_past_and_counts_what_followed()
    {
        // Failures at the cut are known, and those at the horizon's end count. Two units left before the cut.
        var fleet = Of(Failed(4), Failed(10, 2), Running(7, 2), Failed(12, 3), Failed(15), Failed(16), Running(30, 15));
        AssertCase(Assert.Single(AtAge(fleet, 10, 5).Cases), running: 20, actual: 4, rate: 3.0 / (4 + 20 + 14 + 200));
    }

    [Fact]
    public void Units_removed_in_working_order_are_allowed_for_as_by_Kaplan_Meier()
    {
        // R: a <- d[d$time > 3000, ]; nrow(a) * (1 - summary(survfit(Surv(time, event) ~ 1, a), times = 4700)$surv)
        AssertCase(Assert.Single(AtAge(TestData.Fleet("samples/generator-fans.csv"), 3000, 1700).Cases),
            47, 3.34509803922, 3.78808377077e-05);
    }

    [Fact]
    public void Late_entries_are_no_members_before_they_enter()
    {
        // Of the 10 members one fails. Then 9 more enter, and 2 of the 18 fail: 1 + 9 · 2/18.
        var fleet = Of(Failed(8, 2, entry: 5), Failed(11), Running(20, 9, entry: 2), Failed(14, 2, entry: 12), Running(20, 7, entry: 12));
        AssertCase(Assert.Single(AtAge(fleet, 10, 5).Cases), running: 10, actual: 2, rate: 2.0 / (6 + 10 + 72));
    }

    [Fact]
    public void Late_entries_agree_with_R()
    {
        // From survfit(Surv(entry, time, event) ~ 1) at 960 and 1020 months.
        var fleet = Of([.. TestData.Observations("data/channing-house.csv").Select(row => row.Observation)]);
        AssertCase(Assert.Single(AtAge(fleet, 960, 60).Cases), 191, 60.2956169924, 2.47312850756e-03);
    }

    [Theory]
    [InlineData(TimeUnit.Days)]
    [InlineData(TimeUnit.Months)]
    public void A_cut_on_a_date_takes_each_unit_at_its_own_age(TimeUnit unit)
    {
        double perDay = 1 / unit.Length().TotalDays;
        var builder = new FleetBuilder { Unit = unit };
        void Add(int start, int end, bool failed, int count) =>
            builder.Add(
                failed ? Failed((end - start) * perDay, count) : Running((end - start) * perDay, count),
                new UnitDetails { Start = Opening.AddDays(start) }
            );
        Add(0, 40, true, 1);
        Add(13, 100, true, 2);
        Add(0, 60, false, 4);
        Add(0, 300, false, 7);
        Add(71, 150, true, 3);
        Add(110, 120, true, 50);
        var options = new BacktestOptions { CutDates = [Opening.AddDays(100)], Horizon = 50 * perDay };
        var only = Assert.Single(Run(builder.Build(), options).Cases);
        Assert.Equal(Opening.AddDays(100), only.CutDate);
        AssertCase(only, running: 10, actual: 3, rate: 3 / ((40 + 174 + 240 + 700 + 87) * perDay));
    }

    [Fact]
    public void Inspections_are_cut_where_they_were_made()
    {
        var cases = Run(Of(new(0, 1, 10), new(1, 2, 10), new(2, 3, 15), new(3, 4, 5), Running(4, 60)), new()).Cases;
        Assert.Equal([(2, 1, 80, 15), (3, 1, 65, 5)],
            cases.Select(one => (one.Cut, one.Horizon, one.Running, one.Actual)).ToArray<(double, double, long, double)>());
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("weibull")]
    public void No_forecast_changes_when_the_future_does(string model)
    {
        Fleet With(int seed)
        {
            var (past, future, builder) = (new Random(1), new Random(seed), new FleetBuilder());
            for (int i = 0; i < 300; i++)
            {
                double age = 30 * past.NextDouble(),
                    entry = i % 4 == 0 ? Math.Min(age, 10) / 2 : 0,
                    later = 10.5 + 20 * future.NextDouble();
                var life =
                    age < 10 ? new Observation(i % 3 == 0 ? 0.9 * age : age, i % 5 == 0 ? double.PositiveInfinity : age, 1, entry)
                    : future.Next(40) == 0 ? new Observation(9, later, 1, entry)
                    : future.Next(4) == 0 ? Running(later, 1, entry)
                    : Failed(later, 1, entry);
                builder.Add($"g{i % 2}", life);
            }

            builder.Add("g0", Failed(13, 1 + future.Next(5), entry: 11));
            return builder.Build();
        }

        var (one, other) = (AtAge(With(2), 10, 8, model).Cases, AtAge(With(3), 10, 8, model).Cases);
        Assert.Equal(3, one.Count);
        Assert.NotEqual(one[0].Actual, other[0].Actual);
        foreach (var (first, second) in one.Zip(other))
            Assert.Equal(first with { Actual = 0 }, second with { Actual = 0 });
    }

    [Fact]
    public void The_total_has_the_small_groups_too_and_not_those_that_are_lost_from_view()
    {
        var builder = new FleetBuilder();
        foreach (var (group, failing, running, until) in
            new[] { ("big", 4, 16, 30), ("small", 1, 2, 30), ("tiny", 1, 0, 30), ("lost", 2, 40, 12) })
        {
            builder.Add(group, Failed(5));
            builder.Add(group, Failed(11, failing));
            builder.Add(group, Running(until, running));
        }

        var backtest = AtAge(builder.Build(), 10, 5);
        Assert.Equal([" 24 6", "big 20 4"], backtest.Cases.Select(one => $"{one.Group} {one.Running} {one.Actual}"));
        Assert.Contains(backtest.Notes, note => note.Contains("count only in the total"));
        Assert.Contains(backtest.Notes, note => note.Contains("'lost'") && note.Contains("most units leave"));
    }

    [Fact]
    public void Where_no_cut_is_possible_the_reason_is_named()
    {
        static void AssertNone(FleetBacktest backtest, string reason)
        {
            Assert.Empty(backtest.Cases);
            Assert.Empty(backtest.Summary);
            Assert.Contains(reason, Assert.Single(backtest.Notes));
        }

        var fleet = Of(Failed(5, 4), Failed(8), Running(10, 20));
        AssertNone(Run(new FleetBuilder().Build(), new()), "hold 0 failures");
        AssertNone(Run(Of(Failed(1, 3), Running(9, 50)), new()), "hold 3 failures");
        AssertNone(Run(Of(Failed(1, 30)), new()), "no unit is in service");
        AssertNone(AtAge(fleet, 10, 1), "Cut at age 10: no unit is in service");
        AssertNone(AtAge(fleet, 6, 5), "before the horizon does");
        AssertNone(AtAge(fleet, 2, 5), "exponential gives no forecast");
        AssertNone(AtAge(Of(Failed(1, 4), FailedBefore(9, 6), Running(10, 20)), 5, 5), "intervals that span the cut");
    }

    [Fact]
    public void A_horizon_that_rounds_short_still_meets_its_end() =>
        Assert.Equal(2, Assert.Single(AtAge(Of(Failed(0.5, 3), Failed(0.8, 2), Running(0.8, 9)), 0.7, 0.1).Cases).Actual);

    [Fact]
    public void The_summary_follows_its_definition()
    {
        static BacktestCase Case(double actual) =>
            new() { Model = "m", Cut = 1, Horizon = 1, Running = 99, Actual = actual, Expected = 7, Lower = 3, Upper = 12 };
        var summary = Assert.Single(BacktestSummary.Of([Case(3), Case(31)]));
        Assert.Equal((2, 0.5), (summary.Cases, summary.Coverage));
        Assert.Equal(1.5 * Math.Log(2), summary.Error, 1e-12);
        Assert.Equal(-0.5 * Math.Log(2), summary.Bias, 1e-12);
    }

    [Fact]
    public void One_call_tries_auto_and_the_result_goes_through_json()
    {
        List<double> shares = [];
        var options = new BacktestOptions { Progress = new Listener(shares.Add) };
        var backtest = TestData.Fleet("samples/bank-waiting.csv").Backtest(null, options, TestContext.Current.CancellationToken);
        Assert.Equal(("auto", 5), (Assert.Single(backtest.Summary).Model, backtest.Cases.Count));
        Assert.Equal(1, shares[^1]);
        Assert.Contains(shares, share => share is > 0.3 and < 0.7);
        var read = JsonSerializer.Deserialize<FleetBacktest>(JsonSerializer.Serialize(backtest))!;
        Assert.Equal(backtest.Cases, read.Cases);
        Assert.Equal(backtest.Summary, read.Summary);
    }

    [Fact]
    public void It_stops_when_told_to_and_refuses_bad_options()
    {
        var fleet = TestData.Fleet("samples/bank-waiting.csv");
        using var stop = new CancellationTokenSource();
        var options = new BacktestOptions { Progress = new Listener(_ => stop.Cancel()) };
        Assert.ThrowsAny<OperationCanceledException>(() => fleet.Backtest([Models.Named("weibull")], options, stop.Token));
        Assert.Contains("start date", Assert.Throws<ArgumentException>(() => Run(fleet, new() { CutDates = [Opening] })).Message);
        Assert.Contains("above 0", Assert.Throws<ArgumentException>(() => AtAge(fleet, 5, double.NaN)).Message);
        Assert.Contains("level", Assert.ThrowsAny<ArgumentException>(() => Run(fleet, new() { Level = 95 })).Message);
    }

    private static Fleet Of(params Observation[] rows)
    {
        var builder = new FleetBuilder();
        Array.ForEach(rows, builder.Add);
        return builder.Build();
    }

    private static FleetBacktest Run(Fleet fleet, BacktestOptions options, string model = "exponential") =>
        fleet.Backtest([ModelCatalog.Default[model]], options, TestContext.Current.CancellationToken);

    private static FleetBacktest AtAge(Fleet fleet, double cut, double horizon, string model = "exponential") =>
        Run(fleet, new() { CutAges = [cut], Horizon = horizon }, model);

    private static void AssertCase(BacktestCase one, long running, double actual, double rate)
    {
        Assert.Equal(running, one.Running);
        Assert.Equal(actual, one.Actual, 1e-8);
        Assert.Equal(running * (1 - Math.Exp(-rate * one.Horizon)), one.Expected, 1e-6);
    }

    private sealed class Listener(Action<double> hear) : IProgress<double>
    {
        public void Report(double value) => hear(value);
    }
}

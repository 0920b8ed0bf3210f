namespace LgReliability.Tests;

public class AppendTests
{
    [Fact]
    public void Rows_of_every_kind_follow_in_order_and_the_builders_stay_independent()
    {
        FleetBuilder first = new(), second = new(), third = new();
        first.Add("a", Observation.Failed(1));
        second.Add("b", Observation.Running(2, count: 5), new() { IsRetired = true });
        third.Add("c", Observation.Failed(3), new() { SeenBy = 9 });
        third.Add("a", Observation.Failed(4, entry: 0.5));
        third.Add("b", new Observation(5, 6));
        second.Append(third);
        first.Append(second);
        first.Add("a", Observation.Failed(7, count: 2));
        third.Add("a", Observation.Failed(8));

        var fleet = first.Build();
        Assert.Equal(["a", "b", "c"], fleet.Names);
        var (a, b) = (fleet[0].Sample, fleet[1].Sample);
        Assert.Equal([1, 4, 7, 1, 1, 2, 0.5], (double[])[.. a.Failures.Times, .. a.Failures.Counts, .. a.Entries.Times]);
        Assert.Equal((6, 0, new Observation(5, 6)), (b.UnitCount, fleet[1].InService.Length, b.Intervals[0]));
        Assert.Equal([false, false, true], fleet.Select(group => group.Sample.IsRightTruncated));
        Assert.Equal(8, second.Build().Pooled.UnitCount);
    }

    [Fact]
    public void Modes_and_levels_keep_their_names()
    {
        static FleetBuilder Of(params (double Age, string Mode, string Site)[] rows)
        {
            var builder = new FleetBuilder { Covariates = [Covariate.Parse("category:site")] };
            foreach (var (age, mode, site) in rows)
                builder.Add(Observation.Failed(age), new() { Mode = mode, Conditions = [site] });
            return builder;
        }

        var all = Of((10, "seal", "north"), (20, "shaft", "south"));
        all.Append(Of((100, "shaft", "south"), (30, "seal", "south"), (2, "seal", "north")));
        var seal = all.Build().Modes["seal"].Regress("exponential");

        // An exponential mean is the total time over the failures.
        Stress.Near(12 / 2.0, seal.At(["north"]).Distribution.Mean, 1e-9);
        Stress.Near(150 / 1.0, seal.At(["south"]).Distribution.Mean, 1e-9);
    }

    [Fact]
    public void A_builder_that_does_not_match_is_refused_and_leaves_no_trace()
    {
        static FleetBuilder Of(IEnumerable<string> modes)
        {
            var builder = new FleetBuilder();
            foreach (string mode in modes)
                builder.Add($"of {mode}", Observation.Failed(1), new() { Mode = mode });
            return builder;
        }

        var (own, ungrouped) = (Of(["seal"]), new FleetBuilder());
        ungrouped.Add(Observation.Running(1));
        Assert.Throws<InvalidOperationException>(() => own.Append(ungrouped));
        FleetBuilder[] odd = [own, new() { Unit = TimeUnit.Days }, Of([null]), Of(Enumerable.Range(0, 100).Select(i => $"m{i}"))];
        Assert.All(odd, other => Assert.Throws<ArgumentException>(() => own.Append(other)));
        Assert.Equal(["of seal"], own.Build().Names);
    }
}

namespace LgReliability.Tests;

public class FleetTests
{
    [Fact]
    public void Results_do_not_depend_on_the_thread_count()
    {
        var fleet = Simulated(groups: 300, rows: 200_000);
        var (one, many) = (fleet.Fit("lg,weibull", new() { MaximumThreads = 1 }), fleet.Fit("lg,weibull", new() { MaximumThreads = 8 }));
        Assert.Equal(StorageTests.Text(one), StorageTests.Text(many));
    }

    [Fact]
    public void Arrays_and_the_builder_make_the_same_fleet()
    {
        var random = new Random(3);
        double[] times = [.. Enumerable.Range(0, 150_000).Select(_ => random.NextDouble())];
        bool[] failed = [.. times.Select(_ => random.Next(2) == 0)];
        int[] groups = [.. times.Select((_, row) => random.Next(1 + row / 1000))];
        var built = times
            .Select((time, row) => ((string?)$"{groups[row]}", failed[row] ? Observation.Failed(time) : Observation.Running(time)))
            .ToFleet();
        foreach (
            var fleet in new[]
            {
                built,
                Fleet.FromColumns(times, failed, groups),
                Fleet.FromColumns(times, failed, [.. groups.Select(group => $"{group}")]),
            }
        )
        {
            Assert.Equal(groups.Distinct().Select(group => $"{group}"), fleet.Select(group => group.Name));
            Assert.Equal(
                times.Where((_, row) => groups[row] == 7 && failed[row]),
                fleet.Single(group => group.Name == "7").Sample.Failures.Times.ToArray()
            );
            Assert.Equal((150_000, failed.Count(flag => flag)), (fleet.Pooled.UnitCount, fleet.Pooled.FailureCount));
        }
    }

    [Theory, MemberData(nameof(Models.Names), MemberType = typeof(Models))]
    public void A_large_sample_gets_the_fit_of_its_rows_with_counts(string model)
    {
        // The same units twice: few rows with counts, and so many rows that they are summarised and split into chunks.
        var rows = TestData.Observations("samples/vinyl-chloride.csv").Select(row => row.Observation.Lower).ToList();
        var counted = new LifetimeSample(rows.Select(time => Observation.Failed(time, 2000)).Append(Observation.Running(3, 2000))).Fit(
            Models.Named(model)
        );
        var repeated = new LifetimeSample(
            Enumerable.Range(0, 2000).SelectMany(_ => rows.Select(time => Observation.Failed(time)).Append(Observation.Running(3)))
        ).Fit(counted.Model);
        Assert.Equal(counted.Status, repeated.Status);
        Near.Absolute(counted.LogLikelihood!.Value, repeated.LogLikelihood, 1e-6);
        Assert.All(counted.StandardErrors, error => Near.Relative(error.Value, repeated.StandardErrors[error.Key], 1e-3));
    }

    [Fact]
    public void An_unseen_or_barren_group_resolves_to_the_pooled_fit()
    {
        var fits = new (string?, Observation)[]
        {
            ("a", Observation.Failed(2)),
            ("a", Observation.Failed(6)),
            ("b", Observation.Running(12)),
        }
            .ToFleet()
            .Fit("exponential");
        Assert.Equal(
            [FitSource.Group, FitSource.Pooled, FitSource.Pooled],
            new[] { "a", "b", "A" }.Select(name => fits.Resolve(name).Source)
        );
        Near.Relative(2.0 / 8, fits.Resolve("a").Fit!.Parameters["rate"], 1e-12);
        Near.Relative(2.0 / 20, fits.Resolve("b").Fit!.Parameters["rate"], 1e-12);
        Assert.Equal((null, FitSource.None), TestData.Fleet("hard/no-failures.csv").Fit("lg").Resolve(null));
    }

    [Fact]
    public void Bad_arrays_are_refused_with_the_row()
    {
        Assert.Contains("times[1] is -2", Assert.Throws<ArgumentException>(() => Fleet.FromColumns([1, -2], [true, true])).Message);
        Assert.Contains("groups[0]", Assert.Throws<ArgumentException>(() => Fleet.FromColumns([1], [true], new string[1])).Message);
        Assert.Contains("differ in length", Assert.Throws<ArgumentException>(() => Fleet.FromColumns([1, 2], [true])).Message);
    }

    [Fact]
    public void Fitting_can_be_cancelled() =>
        Assert.Throws<OperationCanceledException>(() =>
            Simulated(50, 1000).Fit([Models.Named("lg")], null, new CancellationToken(canceled: true))
        );

    private static Fleet Simulated(int groups, int rows)
    {
        var random = new Random(1);
        int[] names = [.. Enumerable.Range(0, rows).Select(_ => random.Next(groups))];
        return Fleet.FromColumns(
            [.. names.Select(group => -(1 + group) * Math.Log(1 - random.NextDouble()))],
            [.. names.Select(_ => random.Next(3) > 0)],
            names
        );
    }
}

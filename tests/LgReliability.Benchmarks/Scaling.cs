using System.Diagnostics;

namespace LgReliability.Benchmarks;

/// <summary>Ten times the rows, and ten times the groups. Each size runs in a process of its own, whose peak memory includes the input arrays.</summary>
internal static class Scaling
{
    public static void Run()
    {
        foreach (string model in new[] { "weibull", "lg" })
        {
            var small = Measure(10_000_000, 100_000, model);
            foreach (
                var (label, from, rows, groups) in new[]
                {
                    ("rows and groups", small, 100_000_000, 1_000_000),
                    ("rows, in 100,000 groups", small, 100_000_000, 100_000),
                    ("rows, in one sample", Measure(10_000_000, 1, model), 100_000_000, 1),
                }
            )
            {
                var (seconds, grouping, bytes) = Measure(rows, groups, model);
                Console.WriteLine(
                    $"  {model}, ten times the {label}: {from.Seconds:F2} s (grouping {from.Grouping:F2}) to {seconds:F2} s ({grouping:F2}), {seconds / from.Seconds:F1} times, target 12: {Bench.Verdict(seconds / from.Seconds <= 12)}; "
                        + $"{bytes / rows:F1} bytes a row with the fits, target 40: {Bench.Verdict(bytes / rows <= 40)}"
                );
            }
        }
    }

    public static void MeasureHere(int rows, int groupCount, string model)
    {
        var random = new Random(1);
        double[] times = new double[rows];
        bool[] failed = new bool[rows];
        int[] groups = new int[rows];
        for (int i = 0; i < rows; i++)
        {
            // Gamma lifetimes of shape 2 in shuffled rows, about 45% still running.
            double life = -Math.Log((1 - random.NextDouble()) * (1 - random.NextDouble())),
                stop = 4.3 * random.NextDouble();
            groups[i] = random.Next(groupCount);
            (times[i], failed[i]) = (Math.Min(life, stop) * (1 + groups[i] % 97), life <= stop);
        }

        IDistributionModel[] models = [ModelCatalog.Default[model]];
        (double Seconds, double Grouping) Once()
        {
            GC.Collect(2, GCCollectionMode.Aggressive, blocking: true, compacting: true);
            var clock = Stopwatch.StartNew();
            var fleet = groupCount == 1 ? Fleet.FromColumns(times, failed) : Fleet.FromColumns(times, failed, groups);
            double grouping = clock.Elapsed.TotalSeconds;
            fleet.Fit(models);
            return (clock.Elapsed.TotalSeconds, grouping);
        }

        Once();
        long peak = Process.GetCurrentProcess().PeakWorkingSet64;
        var (seconds, grouping) = new[] { Once(), Once(), Once() }.Order().ElementAt(1);
        Console.Write($"{seconds} {grouping} {peak}");
    }

    private static (double Seconds, double Grouping, double Bytes) Measure(int rows, int groups, string model) =>
        Bench
            .Run("dotnet", typeof(Scaling).Assembly.Location, "size", $"{rows}", $"{groups}", model)
            .Split(' ')
            .Select(Bench.Number)
            .ToArray()
            is [var seconds, var grouping, var bytes]
            ? (seconds, grouping, bytes)
            : throw new InvalidOperationException("The measurement printed something else.");
}

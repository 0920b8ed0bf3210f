using System.Numerics;
using System.Runtime.InteropServices;
using LgReliability.Extensibility;

namespace LgReliability.Benchmarks;

/// <summary>From arrays in memory to fits with their covariances, grouping included. R's times leave its grouping out.</summary>
internal static class Fitting
{
    private const int Repeats = 40;

    public static void Run()
    {
        Compare("10,000 groups of 100", Bench.FleetFile(10_000, 100), weibullTarget: 80, lgTarget: 120, rounds: 5);
        Compare("one sample of 1,000,000", Bench.FleetFile(1, 1_000_000), weibullTarget: 20, lgTarget: 50, rounds: 1);
        Evaluations();
    }

    private static void Compare(string label, string file, int weibullTarget, int lgTarget, int rounds)
    {
        var (times, failed, groups) = Bench.Read(file);
        Fleet Group() =>
            groups[0] == groups[^1] && groups[0] == groups[1] ? Fleet.FromColumns(times, failed) : Fleet.FromColumns(times, failed, groups);
        FleetFit? fits = null;
        Action Fit(params IDistributionModel[] models) => () => fits = Group().Fit(models);
        double pass = Bench.Seconds(() => GC.KeepAlive(BarePass(times)));
        Console.WriteLine($"{label}: one bare pass {pass * 1e3:F2} ms; grouping alone {Bench.Seconds(() => Group()) * 1e3:F1} ms");

        var catalog = ModelCatalog.Default;
        AgainstR("weibull", Fit(catalog["weibull"]), file, "weibull_direct", weibullTarget, rounds);
        AgainstR("lg", Fit(catalog["lg"]), file, "lg_optim", lgTarget, rounds);
        foreach (var models in catalog.Models.Where(model => model.Name != "weibull").Chunk(1).Append([.. catalog.Models]))
        {
            var (weibull, seconds) = Bench.InTurns(Fit(catalog["weibull"]), Fit(models), runs: 9);
            string verdict = models.Length == 1 && fits!.Groups.Count > 1 ? $", target 8: {Bench.Verdict(seconds <= 8 * weibull)}" : "";
            int lacking = fits!.Groups.SelectMany(group => group.Fits).Count(fit => !fit.HasEstimate);
            Console.WriteLine(
                $"  {(models is [var only] ? only.Name : "all eight"),-12}{seconds * 1e3,8:F1} ms, {lacking} without an estimate; "
                    + $"{seconds / weibull:F1} times Weibull{verdict}"
            );
        }
    }

    /// <summary>Several rounds, since a busy spell of the machine can outlast one. The collector's pauses are part of our time.</summary>
    private static void AgainstR(string name, Action fit, string file, string job, int target, int count)
    {
        const int Runs = 21;
        List<(double Peer, double Ours, double Paused)> rounds = [];
        Bench.Seconds(fit, runs: 1);
        for (int round = 0; round < count; round++)
        {
            double peer = Bench.Number(Bench.Run("Rscript", Bench.Peers, "time", file, job));
            var before = GC.GetTotalPauseDuration();
            double ours = Bench.Seconds(fit, Runs, warmUpSeconds: 0);
            rounds.Add((peer, ours, (GC.GetTotalPauseDuration() - before).TotalSeconds / Runs));
        }

        double[] ratios = [.. rounds.Select(round => round.Peer / round.Ours)];
        Console.WriteLine(
            $"  {name,-12}{Bench.Median(rounds.Select(round => round.Ours)) * 1e3,8:F1} ms, "
                + $"the collector {rounds.Average(round => round.Paused) * 1e3:F1} ms; "
                + $"{job} {Bench.Median(rounds.Select(round => round.Peer)):F2} s; "
                + $"{Bench.Median(ratios):F0} times as fast ({ratios.Min():F0} to {ratios.Max():F0}), "
                + $"target {target}: {Bench.Verdict(Bench.Median(ratios) >= target)}"
        );
    }

    /// <summary>The floor of a search: one evaluation of every group. Large groups show it with full lanes and no fixed cost.</summary>
    private static void Evaluations()
    {
        var (small, large) = (Read(10_000, 100), Read(100, 10_000));
        foreach (var model in ModelCatalog.Default.Choose(["weibull", "lg", "el"]))
        {
            var (inSmall, inLarge) = Bench.InTurns(Evaluate(model, small), Evaluate(model, large), runs: 7);
            Console.WriteLine(
                $"one evaluation of {model.Name} on every row: {inSmall / Repeats * 1e3:F1} ms in groups of 100, "
                    + $"{inLarge / Repeats * 1e3:F1} ms in groups of 10,000"
            );
        }

        static Fleet Read(int groups, int rows) =>
            Bench.Read(Bench.FleetFile(groups, rows)) is var (times, failed, names) ? Fleet.FromColumns(times, failed, names) : null!;
    }

    private static Action Evaluate(IDistributionModel model, Fleet fleet) =>
        () =>
            Parallel.For(0, fleet.Count, group =>
            {
                var sample = fleet[group].Sample;
                using var likelihood = ((ITunedLikelihood)model).CreateLikelihood(sample)!;
                var place = ParameterValues.FromValues(model, model.StartingValues(sample).First()).Coordinates;
                Span<double> gradient = stackalloc double[place.Length],
                    hessian = stackalloc double[place.Length * place.Length];
                for (int i = 0; i < Repeats; i++)
                    likelihood.Evaluate(place, gradient, hessian);
            });

    /// <summary>One vectorised exp for each row, on one core.</summary>
    private static double BarePass(double[] times)
    {
        var sum = Vector<double>.Zero;
        foreach (var time in MemoryMarshal.Cast<double, Vector<double>>(times))
            sum += Vector.Exp(time * -1e-3);
        return Vector.Sum(sum);
    }
}

using System.Numerics;
using System.Runtime.InteropServices;

namespace LgReliability.Benchmarks;

/// <summary>From arrays in memory to fits with their covariances, grouping included. R's times leave its grouping out.</summary>
internal static class Fitting
{
    public static void Run()
    {
        Compare("10,000 groups of 100", Bench.FleetFile(10_000, 100), weibullTarget: 80, lgTarget: 120);
        Compare("one sample of 1,000,000", Bench.FleetFile(1, 1_000_000), weibullTarget: 20, lgTarget: 50);
    }

    private static void Compare(string label, string file, int weibullTarget, int lgTarget)
    {
        var (times, failed, groups) = Bench.Read(file);
        var peers = Bench
            .Run("Rscript", Bench.Peers, "time", file)
            .Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => line.Split(' '))
            .ToDictionary(words => words[0], words => Bench.Number(words[1]));
        double pass = Bench.Seconds(() => GC.KeepAlive(BarePass(times)));
        Fleet Group() =>
            groups[0] == groups[^1] && groups[0] == groups[1] ? Fleet.FromColumns(times, failed) : Fleet.FromColumns(times, failed, groups);
        Console.WriteLine(
            $"{label}: one bare pass {pass * 1e3:F2} ms; grouping alone {Bench.Seconds(() => Group()) * 1e3:F1} ms; R: {string.Join(", ", peers.Select(peer => $"{peer.Key} {peer.Value} s"))}"
        );

        double weibull = 0;
        foreach (var models in ModelCatalog.Default.Models.OrderBy(model => model.Name != "weibull").Select(model => new[] { model }).Append([.. ModelCatalog.Default.Models]))
        {
            FleetFit? fits = null;
            double seconds = Bench.Seconds(() => fits = Group().Fit(models), runs: models is [{ Name: "lg" or "weibull" }] ? 41 : 5);
            var (peer, target) = models switch
            {
                [{ Name: "weibull" }] => ("weibull_direct", weibullTarget),
                [{ Name: "lg" }] => ("lg_optim", lgTarget),
                _ => (null, 0),
            };
            string versus = peer is null
                ? ""
                : $"; {peers[peer] / seconds:F0} times {peer}, target {target}: {Bench.Verdict(peers[peer] / seconds >= target)}";
            weibull = models is [{ Name: "weibull" }] ? seconds : weibull;
            if (peer is null && models.Length == 1 && fits!.Groups.Count > 1)
                versus = $"; {seconds / weibull:F1} times Weibull, target 8: {Bench.Verdict(seconds <= 8 * weibull)}";
            int lacking = fits!.Groups.SelectMany(group => group.Fits).Count(fit => !fit.HasEstimate);
            Console.WriteLine(
                $"  {(models is [var only] ? only.Name : "all eight"),-12}{seconds * 1e3,8:F1} ms, {seconds / pass,5:F0} passes, {lacking} without an estimate{versus}"
            );
        }
    }

    /// <summary>One vectorised exp for each row, on one core.</summary>
    private static double BarePass(double[] times)
    {
        var sum = Vector<double>.Zero;
        foreach (var time in MemoryMarshal.Cast<double, Vector<double>>(times))
            sum += Vector.Exp(time * -1e-3);
        return Vector.Sum(sum);
    }
}

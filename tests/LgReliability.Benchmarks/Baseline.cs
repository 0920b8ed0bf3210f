using System.Reflection;
using System.Runtime.Loader;

namespace LgReliability.Benchmarks;

/// <summary>This build against another on the fleet, in one process, so that both meet the same machine.</summary>
internal sealed class Baseline(string folder) : AssemblyLoadContext
{
    /// <param name="folder">Holds the other build's assemblies, as the output of its lgrel does.</param>
    /// <param name="only">The models to time; all if none.</param>
    public static void Run(string folder, string[] only)
    {
        var (times, failed, groups) = Bench.Read(Bench.FleetFile(10_000, 100));
        var twin = new Baseline(Path.GetFullPath(folder)).LoadFromAssemblyPath(typeof(Baseline).Assembly.Location);
        var otherWork = twin.GetType(typeof(Baseline).FullName!)!.GetMethod(nameof(Work))!;
        foreach (var model in ModelCatalog.Default.Models.Where(model => only.Length == 0 || only.Contains(model.Name)))
        {
            var (ours, theirs) = Bench.InTurns(
                Work(times, failed, groups, model.Name),
                (Action)otherWork.Invoke(null, [times, failed, groups, model.Name])!,
                runs: model.Name is "weibull" or "lg" ? 81 : 7
            );
            Console.WriteLine($"  {model.Name,-12}{ours * 1e3,8:F1} ms, {ours / theirs:F2} times the baseline");
        }
    }

    public static Action Work(double[] times, bool[] failed, string[] groups, string model) =>
        () => Fleet.FromColumns(times, failed, groups).Fit([ModelCatalog.Default[model]]);

    protected override Assembly? Load(AssemblyName assemblyName) =>
        Path.Combine(folder, $"{assemblyName.Name}.dll") is var path && File.Exists(path) ? LoadFromAssemblyPath(path) : null;
}

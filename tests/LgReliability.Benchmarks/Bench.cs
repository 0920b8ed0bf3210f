using System.Diagnostics;
using System.Globalization;

namespace LgReliability.Benchmarks;

/// <summary>Timing, other processes, and the workloads that peers.R makes.</summary>
internal static class Bench
{
    public static string Folder { get; } = Directory.CreateDirectory(Path.Combine("artifacts", "benchmarks")).FullName;

    public static string Peers => Path.Combine(AppContext.BaseDirectory, "peers.R");

    /// <summary>lgrel, as the README installs it.</summary>
    public static string InstalledTool => field ??= Install();

    /// <summary>The median time of several runs, after enough others for the JIT to have settled.</summary>
    public static double Seconds(Action work, int runs = 11, double warmUpSeconds = 1.5)
    {
        for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < warmUpSeconds;)
            work();
        return Median(runs, () => Once(work));
    }

    public static (double First, double Second) InTurns(Action first, Action second, int runs = 21) =>
        InTurns(runs, first, second) is [var one, var other] ? (one, other) : default;

    /// <summary>The median times of jobs that take turns, so that a busy spell of the machine falls on all.</summary>
    public static double[] InTurns(int runs, params Action[] jobs)
    {
        Seconds(() => Array.ForEach(jobs, job => job()), runs: 1, warmUpSeconds: 1.5);
        double[][] rounds = [.. Enumerable.Range(0, runs).Select(_ => Array.ConvertAll(jobs, Once))];
        return [.. jobs.Select((_, job) => Median(rounds.Select(round => round[job])))];
    }

    public static double Median(int runs, Func<double> measure) => Median(Enumerable.Range(0, runs).Select(_ => measure()));

    /// <summary>Publishes a project of the checkout, and returns the folder.</summary>
    public static string Publish(string project, string name, params string[] flags)
    {
        string folder = Path.Combine(Folder, name);
        Run("dotnet", ["publish", project, "-o", folder, "--disable-build-servers", .. flags]);
        return folder;
    }

    public static string Run(string program, params string[] arguments)
    {
        using var process = Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true }
        )!;
        var error = process.StandardError.ReadToEndAsync();
        byte[] head = new byte[10_000];
        int length = process.StandardOutput.BaseStream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        process.StandardOutput.BaseStream.CopyTo(Stream.Null);
        process.WaitForExit();
        string text = System.Text.Encoding.UTF8.GetString(head, 0, length);
        return process.ExitCode == 0
            ? text
            : throw new InvalidOperationException($"{program} {string.Join(' ', arguments)} failed: {text}{error.Result}");
    }

    public static string FleetFile(int groups, int rowsPerGroup)
    {
        string file = Path.Combine(Folder, $"fleet-{groups}x{rowsPerGroup}.csv");
        if (!File.Exists(file))
            Run("Rscript", Peers, "make", file, $"{groups}", $"{rowsPerGroup}");
        return file;
    }

    /// <summary>Reads a fleet as R does, with one string for each distinct name.</summary>
    public static (double[] Times, bool[] Failed, string[] Groups) Read(string file)
    {
        Dictionary<string, string> names = [];
        var rows = File.ReadLines(file)
            .Skip(1)
            .Select(line => line.Split(','))
            .Select(cells =>
                (
                    Time: Number(cells[1]),
                    Failed: cells[2] == "1",
                    Group: names.TryGetValue(cells[0], out string? known) ? known : names[cells[0]] = cells[0]
                )
            )
            .ToList();
        return ([.. rows.Select(row => row.Time)], [.. rows.Select(row => row.Failed)], [.. rows.Select(row => row.Group)]);
    }

    public static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    public static string Verdict(bool isMet) => isMet ? "met" : "MISSED";

    private static string Install()
    {
        string folder = Path.Combine(Folder, "tool"),
            packages = Path.Combine(folder, "packages");
        if (Directory.Exists(folder))
            Directory.Delete(folder, recursive: true);
        Run("dotnet", "pack", "src/LgReliability.Cli", "-o", packages, "--disable-build-servers");
        Run("dotnet", "tool", "install", "LgReliability.Cli", "--tool-path", folder, "--source", packages);
        return Path.Combine(folder, "lgrel");
    }

    public static double Median(IEnumerable<double> times)
    {
        double[] sorted = [.. times.Order()];
        return sorted[sorted.Length / 2];
    }

    public static double Once(Action work)
    {
        long start = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }
}

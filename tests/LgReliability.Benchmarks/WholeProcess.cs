namespace LgReliability.Benchmarks;

/// <summary>lgrel from start to exit, against R's whole job and against an empty .NET program.</summary>
internal static class WholeProcess
{
    public static void Run()
    {
        string empty = Directory.CreateTempSubdirectory().FullName,
            fleet = Bench.FleetFile(10_000, 100);
        File.WriteAllText(
            Path.Combine(empty, "empty.csproj"),
            """<Project Sdk="Microsoft.NET.Sdk"><PropertyGroup><OutputType>Exe</OutputType><TargetFramework>net10.0</TargetFramework></PropertyGroup></Project>"""
        );
        File.WriteAllText(Path.Combine(empty, "Program.cs"), "return 0;");
        Bench.Run("dotnet", "build", empty, "-c", "Release", "-o", Path.Combine(empty, "out"), "--disable-build-servers");
        double nothing = Bench.Seconds(() => Bench.Run("dotnet", Path.Combine(empty, "out", "empty.dll")), runs: 21);
        Directory.Delete(empty, recursive: true);

        string lgrel = Bench.InstalledTool;
        var (peer, large) = Bench.InTurns(
            () => Bench.Run("Rscript", Bench.Peers, "whole", fleet),
            () => Bench.Run(lgrel, "fit", fleet, "--model", "weibull", "--format", "csv"),
            runs: 9
        );
        Console.WriteLine($"  an empty program {nothing * 1e3:F0} ms; peers.R whole {peer:F2} s");
        double small = Bench.Seconds(() => Bench.Run(lgrel, "fit", "samples/data/bank-waiting.csv"), runs: 21);
        Console.WriteLine(
            $"  as installed: the fleet {large * 1e3:F0} ms, {peer / large:F1} times R, target 10: {Bench.Verdict(peer / large >= 10)}; "
                + $"the bank data {small * 1e3:F0} ms, {small / nothing:F1} empty programs"
        );
    }
}

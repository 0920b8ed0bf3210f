namespace LgReliability.Cli.Tests;

/// <summary>What only a real process shows.</summary>
public class ProcessTests
{
    private static readonly string[] Endless =
    [
        Lgrel.Dll,
        "simulate",
        "--model",
        "exponential",
        "--param",
        "rate=1",
        "-n",
        "1000000000000",
    ];

    [Fact]
    public void A_closed_pipe_ends_the_work_quietly()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows does not report a closed pipe to the console stream.");
        using var process = ChildProcess.Start("dotnet", Endless);
        Assert.Equal("time,event", process.StandardOutput.ReadLine());
        process.StandardOutput.Close();
        AssertEnds(process, 0, "");
    }

    [Fact]
    public void A_signal_to_stop_leaves_no_half_written_file()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The test sends a Unix signal.");
        using var folder = new TempFolder();
        using var process = ChildProcess.Start("dotnet", [.. Endless, "--output", folder["units.csv"]]);
        Assert.True(SpinWait.SpinUntil(() => Directory.GetFiles(folder.Path).Length > 0, TimeSpan.FromMinutes(1)));

        // SIGTERM shares Ctrl-C's handler, and a background job inherits SIGINT as ignored.
        ChildProcess.Run("sh", ["-c", $"kill -TERM {process.Id}"]);
        AssertEnds(process, 1, "lgrel: stopped.\n");
        Assert.Empty(Directory.GetFiles(folder.Path));
    }

    [Fact]
    public void The_vector_kernels_give_the_reference_fits_without_hardware_intrinsics()
    {
        var reference = System.Text.Json.Nodes.JsonNode.Parse(File.ReadAllText(TestData.PathOf("reference/fits.json")))!.AsArray();
        foreach (string file in new[] { "samples/capacitor.csv", "samples/vinyl-chloride.csv", "hard/tight-cluster.csv" })
        {
            var fits = ChildProcess
                .Run("dotnet", [Lgrel.Dll, "fit", TestData.PathOf(file), "--format", "json"], ("DOTNET_EnableHWIntrinsic", "0"))
                .Json()["fits"]!.AsArray();
            Assert.All(reference.Where(want => $"{want!["file"]}" == file), want =>
                Near.Absolute(
                    want!["logLikelihood"].Number()!.Value,
                    fits.Single(fit => $"{fit!["group"]} {fit["model"]}" == $"{want["group"]} {want["model"]}")!["logLikelihood"].Number(),
                    1e-6
                )
            );
        }
    }

    private static void AssertEnds(System.Diagnostics.Process process, int code, string error)
    {
        bool ended = process.WaitForExit(TimeSpan.FromMinutes(1));
        process.Kill();
        Assert.True(ended);
        Assert.Equal((code, error), (process.ExitCode, process.StandardError.ReadToEnd()));
    }
}

using System.Globalization;

namespace LgReliability.Testing;

/// <summary>Finds and reads the plain CSV files that tests use.</summary>
internal static class TestData
{
    public static string Root { get; } = FindRoot();

    /// <summary>
    /// Resolves "samples/…", "hard/…", "reference/…" or "data/…".
    /// The last kind lives outside the repository, so the test is skipped where it is absent.
    /// </summary>
    public static string PathOf(string name) =>
        name.Split('/')[0] switch
        {
            "samples" => Path.Combine(Root, "samples", "data", Path.GetFileName(name)),
            "data" => Outside(name),
            _ => Path.Combine(Root, "tests", "data", name),
        };

    /// <summary>The output folder of another project, built in the same configuration as the tests.</summary>
    public static string Built(string project)
    {
        var own = new DirectoryInfo(AppContext.BaseDirectory);
        return Path.Combine(Root, project, "bin", own.Parent!.Name, own.Name);
    }

    public static string Outside(string name)
    {
        string path = Path.GetFullPath(Path.Combine(Root, "..", "shared", name));
        Assert.SkipUnless(File.Exists(path), $"{name} is not redistributable, and there is no copy beside the checkout.");
        return path;
    }

    public static List<Dictionary<string, string>> Rows(string name)
    {
        string[][] lines = [.. File.ReadLines(PathOf(name)).Select(line => line.Split(','))];
        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary())];
    }

    public static List<(string? Group, Observation Observation)> Observations(string name) =>
        [.. Rows(name).Select(row => (row.GetValueOrDefault("group"), ToObservation(row)))];

    public static LifetimeSample Sample(string name, string? group = null) =>
        new(Observations(name).Where(row => group is null || row.Group == group).Select(row => row.Observation));

    public static Fleet Fleet(string name)
    {
        var builder = new FleetBuilder();
        foreach (var (group, observation) in Observations(name))
        {
            if (group is null)
                builder.Add(observation);
            else
                builder.Add(group, observation);
        }

        return builder.Build();
    }

    public static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static Observation ToObservation(Dictionary<string, string> row)
    {
        var (lower, upper) = row.TryGetValue("time", out string? time)
            ? (time, row["event"] == "1" ? time : "")
            : (row["lower"], row["upper"]);
        return new Observation(
            Number(lower),
            upper == "" ? double.PositiveInfinity : Number(upper),
            (long)Number(row.GetValueOrDefault("count", "1")),
            Number(row.GetValueOrDefault("entry", "0"))
        );
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "LgReliability.sln")))
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the checkout.");
        return folder.FullName;
    }
}

using System.Text;
using System.Text.Json.Nodes;

namespace LgReliability.Cli.Tests;

/// <summary>Runs the command line in this process. Arguments are split at spaces, and "_" stands for a space inside one.</summary>
internal static class Lgrel
{
    public static string Dll => Path.Combine(TestData.Built("src/LgReliability.Cli"), "lgrel.dll");

    public static Outcome Run(string arguments, string input = "", params string[] paths) =>
        Run(arguments, Encoding.UTF8.GetBytes(input), paths);

    /// <summary>The paths fill {0}, {1} and so on.</summary>
    public static Outcome Run(string arguments, byte[] input, params string[] paths)
    {
        System.Globalization.CultureInfo.CurrentCulture = System.Globalization.CultureInfo.InvariantCulture;
        using var output = new MemoryStream();
        using var error = new StringWriter();
        string[] words =
        [
            .. arguments
                .Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .Select(word => word is ['{', var digit, '}'] ? paths[digit - '0'] : word.Replace('_', ' ')),
        ];
        int code = App.Run(words, new Terminal(() => new MemoryStream(input), output, error, showsProgress: false, CancellationToken.None));
        return new(code, Encoding.UTF8.GetString(output.ToArray()), error.ToString());
    }

    public static Outcome OnFile(string arguments, string file) => Run(arguments, "", TestData.PathOf(file));

    public static string Succeeded(this Outcome outcome)
    {
        Assert.True(outcome.ExitCode == 0, outcome.Error);
        return outcome.Output;
    }

    public static JsonNode Json(this Outcome outcome) => JsonNode.Parse(outcome.Succeeded())!;

    public static List<Dictionary<string, string>> Csv(this Outcome outcome)
    {
        string[][] lines = [.. outcome.Succeeded().TrimEnd('\n').Split('\n').Select(line => line.Split(','))];
        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary())];
    }

    /// <summary>A user's mistake: exit 2, no results, no stack trace, and a message with all these parts.</summary>
    public static void Refused(this Outcome outcome, params string[] parts)
    {
        Assert.True(outcome is { ExitCode: 2, Output: "" }, $"{outcome}");
        Assert.DoesNotContain("   at ", outcome.Error);
        Assert.All(parts, part => Assert.True(outcome.Error.Contains(part), $"'{part}' is not in: {outcome.Error}"));
    }

    public static double? Number(this JsonNode? node) => node?.GetValue<double>();
}

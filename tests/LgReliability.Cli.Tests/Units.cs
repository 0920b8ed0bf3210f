using System.Text;
using LgReliability.Files;
using Microsoft.ML.Data;

namespace LgReliability.Cli.Tests;

/// <summary>
/// What the reader makes of a file, in a few words: 7 failed, 7+ is running, 3..7 is an interval, x2 a count and @1 an entry age.
/// </summary>
internal static class Units
{
    public static LifetimeFile Read(string text, LifetimeFileOptions? options = null) => Read(Encoding.UTF8.GetBytes(text), options);

    public static LifetimeFile Read(byte[] bytes, LifetimeFileOptions? options = null) =>
        LifetimeFile.Read(new MemoryStream(bytes), options);

    public static string Spelled(this LifetimeFile file)
    {
        double[] Column(string name) => [.. file.Data.GetColumn<double>(name)];
        var (lower, upper, count, entry) = (Column("Lower"), Column("Upper"), Column("Count"), Column("Entry"));
        return string.Join(
            ' ',
            lower.Select(
                (from, i) =>
                    FormattableString.Invariant($"{from}")
                    + (
                        double.IsInfinity(upper[i]) ? "+"
                        : upper[i] > from ? FormattableString.Invariant($"..{upper[i]}")
                        : ""
                    )
                    + (count[i] == 1 ? "" : $"x{count[i]}")
                    + (entry[i] == 0 ? "" : $"@{entry[i]}")
            )
        );
    }
}

using System.Collections.Concurrent;
using System.Globalization;
using System.Text;
using static System.FormattableString;

namespace LgReliability.Hosting;

/// <summary>Numbers and names as our messages, tables and pages write them, the same in every culture.</summary>
public static class Words
{
    private static readonly ConcurrentDictionary<string, string> Spellings = [];

    private const int LongestList = 12;
    private const int LongestQuote = 60;

    /// <summary>A count with its noun, which gets an s unless the count is 1.</summary>
    public static string Count(long count, string noun) => Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    /// <summary>A name in quotes, on one line, and cut short if it is long.</summary>
    public static string Quote(string text) =>
        $"'{(text.Length > LongestQuote ? $"{text[..LongestQuote]}..." : text).Replace("\n", "\\n", StringComparison.Ordinal)}'";

    /// <summary>The first dozen names in quotes, and how many more there are.</summary>
    public static string List(IEnumerable<string> names)
    {
        string[] all = [.. names];
        return all.Length == 0
            ? "none"
            : string.Join(", ", all.Take(LongestList).Select(Quote))
                + (all.Length > LongestList ? Invariant($" and {all.Length - LongestList:N0} more") : "");
    }

    /// <summary>A number to a few significant digits, without an exponent where it is of everyday size.</summary>
    public static string Number(double? value, int digits = 4) =>
        value switch
        {
            null or double.NaN => "undefined",
            double.PositiveInfinity => "infinite",
            double.NegativeInfinity => "-infinite",
            0 => "0",
            { } size when Math.Abs(size) is < 1e-4 or >= 1e7 => size.ToString(
                $"0.{new string('#', digits - 1)}e0",
                CultureInfo.InvariantCulture
            ),
            { } size => size.ToString(
                $"0.{new string('#', Math.Max(0, digits - 1 - (int)Math.Floor(Math.Log10(Math.Abs(size)))))}",
                CultureInfo.InvariantCulture
            ),
        };

    /// <summary>A number with this many decimals; empty for null.</summary>
    public static string Fixed(double? value, int decimals) =>
        value is { } number && Math.Abs(number) < 1e12 ? number.ToString($"F{decimals}", CultureInfo.InvariantCulture)
        : value is null ? ""
        : Number(value);

    /// <summary>The two ends of an interval.</summary>
    public static string Range(double lower, double upper) => $"{Number(lower)} to {Number(upper)}";

    /// <summary>A share, such as 0.95, as a percentage.</summary>
    public static string Percent(double share) => $"{Number(100 * share, 6)}%";

    /// <summary>An enum's name as the command line spells it: NoEstimate is no-estimate.</summary>
    public static string Spelled<T>(T value)
        where T : struct, Enum => Spellings.GetOrAdd(value.ToString(), Spell);

    /// <summary>Control characters, and those that reorder text, become visible escapes, so that no name can disturb a terminal.</summary>
    public static string Printable(string text)
    {
        static bool Disturbs(char letter) =>
            char.IsControl(letter)
            || letter is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069') or '\u200E' or '\u200F' or '\u061C';
        foreach (char letter in text)
        {
            if (Disturbs(letter))
                return string.Concat(text.Select(other => Disturbs(other) ? $"\\u{(int)other:X4}" : $"{other}"));
        }

        return text;
    }

    private static string Spell(string name)
    {
        var words = new StringBuilder();
        foreach (char letter in name)
            words.Append(char.IsUpper(letter) && words.Length > 0 ? "-" : "").Append(char.ToLowerInvariant(letter));
        return words.ToString();
    }
}

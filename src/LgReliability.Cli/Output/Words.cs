using System.Globalization;

namespace LgReliability.Cli;

/// <summary>Numbers and names as people read them.</summary>
internal static class Words
{
    private const int LongestList = 12;
    private const int LongestQuote = 60;

    public static string Count(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    public static string Quote(string text) =>
        $"'{(text.Length > LongestQuote ? $"{text[..LongestQuote]}..." : text).Replace("\n", "\\n", StringComparison.Ordinal)}'";

    /// <summary>An exception's message, without the name of a parameter that no user has seen.</summary>
    public static string Cause(Exception failure) =>
        failure.Message.Replace($" (Parameter '{(failure as ArgumentException)?.ParamName}')", "", StringComparison.Ordinal);

    public static string List(IEnumerable<string> names)
    {
        string[] all = [.. names];
        return all.Length == 0
            ? "none"
            : string.Join(", ", all.Take(LongestList).Select(Quote))
                + (all.Length > LongestList ? $" and {all.Length - LongestList:N0} more" : "");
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

    public static string Fixed(double? value, int decimals) =>
        value is { } number && Math.Abs(number) < 1e12 ? number.ToString($"F{decimals}", CultureInfo.InvariantCulture)
        : value is null ? ""
        : Number(value);

    public static string Range(ConfidenceInterval interval) => $"{Number(interval.Lower)} to {Number(interval.Upper)}";

    public static string Percent(double share) => $"{Number(100 * share, 6)}%";

    /// <summary>An enum's name as the command line spells it: NoEstimate is no-estimate.</summary>
    public static string Spelled<T>(T value)
        where T : struct, Enum => Spelling<T>.Names[value];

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

    private static class Spelling<T>
        where T : struct, Enum
    {
        public static readonly Dictionary<T, string> Names = Enum.GetValues<T>()
            .ToDictionary(
                value => value,
                value =>
                    string.Concat(
                        value
                            .ToString()
                            .Select((letter, i) => $"{(char.IsUpper(letter) && i > 0 ? "-" : "")}{char.ToLowerInvariant(letter)}")
                    )
            );
    }
}

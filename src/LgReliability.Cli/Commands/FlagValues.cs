using System.CommandLine;

namespace LgReliability.Cli;

/// <summary>Reads the values of flags, and says what a flag takes when it gets something else.</summary>
internal static class FlagValues
{
    public static double Number(string text, string flag, string wanted = "a number", Func<double, bool>? accepts = null) =>
        (
            Numerals.IsInfinity(text) ? double.PositiveInfinity
            : text.Contains(',', StringComparison.Ordinal) ? null
            : Numerals.Parse(text.Trim(), '.')
        )
            is { } number
        && accepts?.Invoke(number) != false
            ? number
            : throw new UserException($"{flag} takes {wanted}, not '{text}'.");

    public static double? Positive(this ParseResult parsed, Option<string?> option) =>
        parsed.GetValue(option) is { } text
            ? Number(text, option.Name, "a number above 0", number => number > 0 && double.IsFinite(number))
            : null;

    public static long? Whole(this ParseResult parsed, Option<string?> option, long least, long greatest = int.MaxValue) =>
        parsed.GetValue(option) is { } text
            ? (long)Number(text, option.Name, $"a whole number from {least} to {greatest}", number =>
                double.IsInteger(number) && number >= least && number <= greatest
            )
            : null;

    public static double Level(this ParseResult parsed, Option<string?> option) =>
        parsed.GetValue(option) is { } text
            ? Number(text, option.Name, "a number between 0 and 1, such as 0.95", level => level is > 0 and < 1)
            : 0.95;

    public static double[] Ages(this ParseResult parsed, Option<string[]> option) =>
        [.. parsed.All(option).Select(text => Number(text, option.Name, "an age of 0 or more", age => age >= 0)).Distinct()];

    public static double[] Probabilities(this ParseResult parsed, Option<string[]> option) =>
        [
            .. parsed
                .All(option)
                .Select(text => Number(text, option.Name, "a probability from 0 to 1", share => share is >= 0 and <= 1))
                .Distinct(),
        ];

    public static string[] All(this ParseResult parsed, Option<string[]> option) => parsed.GetValue(option) ?? [];

    /// <summary>Reads flags of the form NAME=VALUE.</summary>
    public static Dictionary<string, double> Assignments(this ParseResult parsed, Option<string[]> option)
    {
        Dictionary<string, double> values = new(StringComparer.OrdinalIgnoreCase);
        foreach (string text in parsed.All(option))
        {
            if (
                text.Split('=', StringSplitOptions.TrimEntries) is not [var name, var value]
                || !values.TryAdd(name, Number(value, $"{option.Name} {name}"))
            )
                throw new UserException($"{option.Name} takes NAME=VALUE, once for each name, not '{text}'.");
        }

        return values;
    }
}

using System.Runtime.CompilerServices;

namespace LgReliability.Files;

/// <summary>What the text of one cell is, whatever its column.</summary>
internal static class CellText
{
    /// <summary>Stands for a decimal mark that is not known yet. A digit is never taken for one.</summary>
    public const char NoMark = '0';

    /// <summary>
    /// The usual case, quickly: digits with at most one decimal mark, else −1. Up to 15 digits, one division rounds correctly.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double ParsePlain(ReadOnlySpan<char> text, char decimalMark)
    {
        long digits = 0,
            divisor = 0;
        if (text.Length is 0 or > 15)
            return -1;
        foreach (char letter in text)
        {
            if (char.IsAsciiDigit(letter))
                (digits, divisor) = (10 * digits + (letter - '0'), 10 * divisor);
            else if (letter == decimalMark && divisor == 0 && text.Length > 1)
                divisor = 1;
            else
                return -1;
        }

        return (double)digits / Math.Max(divisor, 1);
    }

    public static bool IsMissing(ReadOnlySpan<char> text) => text.IsEmpty || IsOneOf(text, "na", "n/a", "nan", "null", "none", "-");

    /// <summary>Whether an interval's end or an end date is left open. Minitab writes a star for that, and SAS and JMP a point.</summary>
    public static bool IsOpenEnd(ReadOnlySpan<char> text) =>
        text is not [>= '0' and <= '9', ..] && (IsMissing(text) || text is "*" or "." or "–" or "—" || Numerals.IsInfinity(text));

    public static bool IsOpenLowerEnd(ReadOnlySpan<char> text) =>
        text is not [>= '0' and <= '9', ..]
        && (text is ['-', _, ..] ? Numerals.IsInfinity(text[1..]) : IsOpenEnd(text) && !Numerals.IsInfinity(text));

    /// <summary>WeibullR writes −1.</summary>
    public static bool IsOpenUpperEnd(ReadOnlySpan<char> text) => IsOpenEnd(text) || (text[0] is '-' or '−' && Sample.Number(text) == -1);

    public static bool? IsYes(ReadOnlySpan<char> text) =>
        IsOneOf(text, "1", "true", "t", "yes", "y") ? true
        : IsOneOf(text, "0", "false", "f", "no", "n") ? false
        : Sample.Number(text) is (0 or 1) and var number ? number == 1
        : null;

    public static bool? IsInService(ReadOnlySpan<char> text) =>
        IsYes(text)
        ?? (
            IsOneOf(text, "in service", "in use", "active", "running", "operating") ? true
            : IsOneOf(text, "out of service", "retired", "removed", "scrapped", "inactive", "decommissioned", "sold") ? false
            : null
        );

    public static bool IsOneOf(ReadOnlySpan<char> text, params ReadOnlySpan<string> words)
    {
        foreach (string word in words)
        {
            if (text.Equals(word, StringComparison.OrdinalIgnoreCase))
                return true;
        }

        return false;
    }
}

using System.Globalization;
using System.Runtime.CompilerServices;

namespace LgReliability.Cli;

/// <summary>Reads one number in a given notation, strictly: thousands must come in threes, so that 1,5 is never 15.</summary>
internal static class NumberText
{
    /// <summary>Stands for a decimal mark that is not known yet. A digit is never taken for one.</summary>
    public const char NoMark = '0';

    /// <summary>The usual case, quickly: digits with at most one decimal mark, else −1. Up to 15 digits, one division rounds correctly.</summary>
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

    public static double? Parse(ReadOnlySpan<char> text, char decimalMark)
    {
        if (text.Length is 0 or > 400)
            return null;
        if (text.ContainsAnyInRange('０', '９'))
            text = Array.ConvertAll(text.ToArray(), Narrow);
        int signLength = text[0] is '-' or '+' or '−' ? 1 : 0,
            wholeEnd = text.IndexOfAny(decimalMark, 'e', 'E') is var end and >= 0 ? end : text.Length;
        var whole = text[signLength..wholeEnd];
        Span<char> plain = stackalloc char[text.Length];
        int length = 0;
        if (signLength == 1 && text[0] != '+')
            plain[length++] = '-';
        if (whole.ContainsAnyExceptInRange('0', '9') && !IsGrouped(whole))
            return null;
        foreach (char letter in whole)
        {
            if (char.IsAsciiDigit(letter))
                plain[length++] = letter;
        }

        foreach (char letter in text[wholeEnd..])
            plain[length++] =
                letter == decimalMark ? '.'
                : letter == '.' ? '?'
                : letter;
        const NumberStyles Style = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        return double.TryParse(plain[..length], Style, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : null;
    }

    /// <summary>The plain form of a full-width letter or digit, as East Asian keyboards type them.</summary>
    public static char Narrow(char letter) => letter is >= '！' and <= '～' ? (char)(letter - '！' + '!') : letter;

    public static bool IsMissing(ReadOnlySpan<char> text) => text.IsEmpty || IsOneOf(text, "na", "n/a", "nan", "null", "none", "-");

    public static bool IsInfinity(ReadOnlySpan<char> text) => IsOneOf(text.TrimStart('+'), "inf", "infinity", "∞");

    public static bool IsOneOf(ReadOnlySpan<char> text, params ReadOnlySpan<string> words)
    {
        foreach (string word in words)
        {
            if (text.Equals(word, StringComparison.OrdinalIgnoreCase))
                return true;
        }

        return false;
    }

    private static bool IsGrouped(ReadOnlySpan<char> whole)
    {
        int first = whole.IndexOfAnyExceptInRange('0', '9');
        if (
            first is < 1 or > 3
            || whole[0] == '0'
            || whole[first] is not ('.' or ',' or ' ' or '\u00A0' or '\u202F' or '\u2009' or '\'' or '’')
            || (whole.Length - first) % 4 != 0
        )
            return false;
        for (int i = first; i < whole.Length; i++)
        {
            if ((i - first) % 4 == 0 ? whole[i] != whole[first] : !char.IsAsciiDigit(whole[i]))
                return false;
        }

        return true;
    }
}

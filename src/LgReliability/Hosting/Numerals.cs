using System.Globalization;

namespace LgReliability.Hosting;

/// <summary>Numbers as people type them into files and flags, read the same in every culture.</summary>
public static class Numerals
{
    /// <summary>A finite number with this decimal mark, or null. Thousands must come in threes, so that 1,5 is never 15.</summary>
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

    /// <summary>Whether the text is inf, infinity or ∞.</summary>
    public static bool IsInfinity(ReadOnlySpan<char> text) =>
        text.TrimStart('+') is var word
        && (
            word is "∞"
            || word.Equals("inf", StringComparison.OrdinalIgnoreCase)
            || word.Equals("infinity", StringComparison.OrdinalIgnoreCase)
        );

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

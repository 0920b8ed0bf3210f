using System.Globalization;

namespace LgReliability.Files;

/// <summary>Group names stay as typed, so one slip makes a group of its own. This finds names that look like such a slip.</summary>
internal static class SimilarNames
{
    public static void Warn(IEnumerable<string?> names, Notes notes, string noun = "groups")
    {
        Dictionary<string, string> seen = new(StringComparer.OrdinalIgnoreCase);
        List<string> pairs = [];
        foreach (string? name in names)
        {
            if (name is not null && Outline(name) is var outline && !seen.TryAdd(outline, name))
                pairs.Add($"{Words.Quote(seen[outline])} and {Words.Quote(name)}");
        }

        if (pairs.Count > 0)
            notes.Add(
                $"warning: these look alike, but are spelled differently and so are separate {noun}: "
                    + $"{string.Join("; ", pairs.Take(5))}{(pairs.Count > 5 ? $"; and {Words.Count(pairs.Count - 5, "more pair")}" : "")}."
            );
    }

    /// <summary>
    /// Without spaces, invisible marks and a final point; wide letters as plain ones; any accented Latin letter as one sign.
    /// </summary>
    private static string Outline(string name)
    {
        Span<char> outline = name.Length <= 256 ? stackalloc char[name.Length] : new char[name.Length];
        int length = 0;
        foreach (char letter in name.AsSpan().TrimEnd('.'))
        {
            if (letter is >= '\u0300' and <= '\u036F' && length > 0)
                outline[length - 1] = '\u0300';
            else if (!char.IsWhiteSpace(letter) && char.GetUnicodeCategory(letter) != UnicodeCategory.Format)
                outline[length++] = letter is >= '\u00C0' and <= '\u024F' ? '\u0300' : Numerals.Narrow(letter);
        }

        return outline[..length].SequenceEqual(name) ? name : outline[..length].ToString();
    }
}

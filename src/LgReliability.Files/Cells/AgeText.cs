namespace LgReliability.Files;

/// <summary>Ages that are more than a number: those with a mark of censoring, and durations.</summary>
internal static class AgeText
{
    /// <summary>Reads the mark of 7+ and &gt;7, which are running, or of &lt;7 and R's 7-, which were found failed.</summary>
    public static Outcome? Split(ReadOnlySpan<char> text, out ReadOnlySpan<char> age)
    {
        Outcome? mark = text switch
        {
            ['>' or '≥', _, ..] or [not '+', .., '+'] => Outcome.Running,
            ['<' or '≤', _, ..] or [>= '0' and <= '9', .., '-'] => Outcome.Left,
            _ => null,
        };
        age = mark is null ? text
            : text[0] is '>' or '≥' or '<' or '≤' ? text[(text[1] == '=' ? 2 : 1)..].TrimStart()
            : text[..^1].TrimEnd();
        return mark;
    }

    /// <summary>The seconds in hours:minutes or hours:minutes:seconds, or null.</summary>
    public static double? Seconds(ReadOnlySpan<char> text)
    {
        Span<Range> parts = stackalloc Range[4];
        int count = text.Split(parts, ':');
        if (count is not (2 or 3) || text[parts[1]].Length != 2)
            return null;
        double hours = CellText.ParsePlain(text[parts[0]], CellText.NoMark),
            minutes = CellText.ParsePlain(text[parts[1]], CellText.NoMark),
            seconds = count == 2 ? 0 : CellText.ParsePlain(text[parts[2]], text.Contains(',') ? ',' : '.');
        return hours >= 0 && minutes is >= 0 and < 60 && seconds is >= 0 and < 60 ? 3600 * hours + 60 * minutes + seconds : null;
    }
}

namespace LgReliability.Hosting;

/// <summary>The name of a group that several columns make, the same from a file as from a pipeline.</summary>
public static class GroupName
{
    /// <summary>
    /// Writes a label and a bar after the first <paramref name="length"/> characters of a buffer, which grows as needed, and returns the
    /// new length. The name is all but the last bar. Bars and backslashes inside a label get a backslash, so that different groups keep
    /// different names.
    /// </summary>
    public static int Append(ReadOnlySpan<char> label, ref char[] buffer, int length)
    {
        ArgumentNullException.ThrowIfNull(buffer);
        if (buffer.Length < length + 2 * label.Length + 1)
            Array.Resize(ref buffer, 2 * (length + label.Length + 1));
        foreach (char letter in label)
        {
            if (letter is '|' or '\\')
                buffer[length++] = '\\';
            buffer[length++] = letter;
        }

        buffer[length++] = '|';
        return length;
    }
}

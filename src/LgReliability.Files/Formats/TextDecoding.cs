using System.Text;

namespace LgReliability.Files;

/// <summary>Finds a text file's encoding: from its mark, from the pattern of UTF-16, or as UTF-8 if all of it is valid and Windows-1252 if not.</summary>
internal static class TextDecoding
{
    private const string Option = nameof(LifetimeFileOptions.Encoding);

    public static Encoding Detect(InputFile file, Action<string> note)
    {
        byte[] head = file.Head(4096);
        int ZerosAt(int parity) => head.Where((value, i) => value == 0 && i % 2 == parity).Count();
        Encoding? marked = head switch
        {
            [0xEF, 0xBB, 0xBF, ..] => new UTF8Encoding(true, true),
            [0xFF, 0xFE, 0, 0, ..] => new UTF32Encoding(false, true, true),
            [0xFF, 0xFE, ..] => new UnicodeEncoding(false, true, true),
            [0xFE, 0xFF, ..] => new UnicodeEncoding(true, true, true),
            _ when file.Options.Encoding is { } stated => Named(stated, file.Options),
            _ when !head.Contains((byte)0) => null,
            _ when ZerosAt(1) > head.Length / 4 && ZerosAt(0) < head.Length / 20 + 1 => new UnicodeEncoding(false, false, true),
            _ when ZerosAt(0) > head.Length / 4 && ZerosAt(1) < head.Length / 20 + 1 => new UnicodeEncoding(true, false, true),
            _ => null,
        };
        if (marked is not null)
            return marked;

        // Mostly UTF-8 is a damaged or mixed file. Read strictly, it is refused by name; read as another encoding, its names would split.
        if (TryAsUtf8(file) is var (valid, invalid) && valid >= invalid)
            return new UTF8Encoding(false, true);
        note($"{file.Name} is not UTF-8, so it is read as Windows-1252; {file.Options.Spell(Option)} names another.");
        return Named("windows-1252", file.Options);
    }

    private static Encoding Named(string name, LifetimeFileOptions options)
    {
        try
        {
            Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
            return Encoding.GetEncoding(name, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback);
        }
        catch (Exception unknown) when (unknown is ArgumentException or NotSupportedException)
        {
            throw new LifetimeFileException(
                $"{options.Spell(Option, name)} is not known. Usual names are utf-8, utf-16, windows-1252 and shift_jis.",
                Option
            );
        }
    }

    /// <summary>Counts the letters beyond ASCII that are valid UTF-8, and those that are not.</summary>
    private static (long Valid, long Invalid) TryAsUtf8(InputFile file)
    {
        using var text = new StreamReader(file.Open(), Encoding.UTF8, detectEncodingFromByteOrderMarks: false, bufferSize: 1 << 16);
        char[] buffer = new char[1 << 16];
        long valid = 0,
            invalid = 0;
        for (int length; (length = text.Read(buffer)) > 0;)
        {
            foreach (char letter in Ascii.IsValid(buffer.AsSpan(0, length)) ? [] : buffer.AsSpan(0, length))
                (valid, invalid) = (valid + (letter is > '\x7F' and not '\uFFFD' ? 1 : 0), invalid + (letter == '\uFFFD' ? 1 : 0));
        }

        return (valid, invalid);
    }
}

using System.Text;

namespace LgReliability.Files;

/// <summary>
/// Finds a text file's encoding: from its mark, from the pattern of UTF-16, or as UTF-8 if all of it is valid and as a code page if not.
/// </summary>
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
        // But many Chinese characters in GBK pass for UTF-8 by chance.
        var (valid, invalid) = IsAscii(file) ? (0, 0) : TryAsUtf8(file);
        var pages = invalid > 0 && 3 * invalid >= valid ? new CodePages(file) : null;
        if (valid >= invalid && pages?.IsChinese != true)
            return new UTF8Encoding(false, true);
        var encoding = Named(pages!.Likeliest, file.Options);
        note(
            $"{file.Name} is not UTF-8, so it is read as {pages.Likeliest}{Example(head, encoding)}; "
                + $"{file.Options.Spell(Option)} names another."
        );
        return encoding;
    }

    /// <summary>The first word beyond ASCII, by which a user sees at once whether the guess is right.</summary>
    private static string Example(byte[] head, Encoding encoding) =>
        Encoding
            .GetEncoding(encoding.CodePage)
            .GetString(head)
            .Split([',', ';', '\t', '|', '"', '\r', '\n'])
            .FirstOrDefault(cell => !Ascii.IsValid(cell))
            is { } word
            ? $", as in {Words.Quote(word)}"
            : "";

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
                $"{options.Spell(Option, name)} is not known. "
                    + "Usual names are utf-8, utf-16, windows-1252, windows-1251, gbk and shift_jis.",
                Option
            );
        }
    }

    private static bool IsAscii(InputFile file)
    {
        using var bytes = file.Open();
        byte[] buffer = new byte[1 << 16];
        for (int length; (length = bytes.Read(buffer)) > 0;)
        {
            if (!Ascii.IsValid(buffer.AsSpan(0, length)))
                return false;
        }

        return true;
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

using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace LgReliability.Cli;

/// <summary>Finds a text file's encoding: from its mark, from the pattern of UTF-16, or as UTF-8 if all of it is valid and Windows-1252 if not.</summary>
internal static class TextDecoding
{
    public static Encoding Detect(InputFile file, string? stated, Action<string> note)
    {
        byte[] head = file.Head(4096);
        int ZerosAt(int parity) => head.Where((value, i) => value == 0 && i % 2 == parity).Count();
        Encoding? marked = head switch
        {
            [0xEF, 0xBB, 0xBF, ..] => new UTF8Encoding(true, true),
            [0xFF, 0xFE, 0, 0, ..] => new UTF32Encoding(false, true, true),
            [0xFF, 0xFE, ..] => new UnicodeEncoding(false, true, true),
            [0xFE, 0xFF, ..] => new UnicodeEncoding(true, true, true),
            _ when stated is not null => Named(stated),
            _ when !head.Contains((byte)0) => null,
            _ when ZerosAt(1) > head.Length / 4 && ZerosAt(0) < head.Length / 20 + 1 => new UnicodeEncoding(false, false, true),
            _ when ZerosAt(0) > head.Length / 4 && ZerosAt(1) < head.Length / 20 + 1 => new UnicodeEncoding(true, false, true),
            _ => null,
        };
        if (marked is not null)
            return marked;
        if (IsUtf8(file))
            return new UTF8Encoding(false, true);
        note($"{file.Name} is not UTF-8, so it is read as Windows-1252; --encoding names another.");
        return Named("windows-1252");
    }

    private static Encoding Named(string name)
    {
        try
        {
            Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
            return Encoding.GetEncoding(name, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback);
        }
        catch (Exception unknown) when (unknown is ArgumentException or NotSupportedException)
        {
            throw new UserException($"--encoding {name} is not known. Usual names are utf-8, utf-16, windows-1252 and shift_jis.");
        }
    }

    private static bool IsUtf8(InputFile file)
    {
        using var stream = file.Open();
        byte[] bytes = new byte[1 << 16];
        char[] letters = new char[bytes.Length];
        for (int kept = 0, read; ; )
        {
            read = stream.Read(bytes, kept, bytes.Length - kept);
            var status = Utf8.ToUtf16(bytes.AsSpan(0, kept + read), letters, out int used, out _, replaceInvalidSequences: false, isFinalBlock: read == 0);
            if (status == OperationStatus.InvalidData || read == 0)
                return status == OperationStatus.Done;

            // A letter may straddle two blocks.
            bytes.AsSpan(used, kept = kept + read - used).CopyTo(bytes);
        }
    }
}

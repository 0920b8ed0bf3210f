namespace LgReliability.Files;

/// <summary>
/// Tells three code pages apart by their runs of bytes beyond ASCII. Western text has such a letter here and there, Cyrillic whole
/// words of them, and Chinese pairs from the rows of its common characters. General detectors need more text than a few names give.
/// </summary>
internal sealed class CodePages
{
    private const int LongestRun = 400;

    private long _bytes;
    private long _cyrillic;
    private long _chinese;
    private long _rareChinese;

    public CodePages(InputFile file)
    {
        using var stream = new BufferedStream(file.Open(), 1 << 16);
        byte[] run = new byte[LongestRun];
        for (int length = 0, before = 0, next = 0; next >= 0;)
        {
            next = stream.ReadByte();
            if (next >= 0x80)
                run[length++] = (byte)next;
            if (length == 0 || (next >= 0x80 && length < run.Length))
            {
                before = length == 0 ? next : before;
                continue;
            }

            // In GBK a rare character's second byte can be an ASCII letter.
            Judge(run.AsSpan(0, length), char.IsAsciiLetter((char)before), char.IsAsciiLetter((char)next), next is >= 0x40 and < 0x7F);
            (length, before) = (0, next);
        }
    }

    /// <summary>Whether the text is nearly all common Chinese characters, and can be GBK throughout.</summary>
    public bool IsChinese => _bytes > 0 && _chinese >= 0.75 * _bytes && _chinese + _rareChinese == _bytes && _chinese > _cyrillic;

    public string Likeliest =>
        IsChinese ? "GBK"
        : _cyrillic >= 0.6 * _bytes ? "Windows-1251"
        : "Windows-1252";

    private static bool IsCapital(byte letter) => letter is (>= 0xC0 and < 0xE0) or 0xA8 or 0xAA or 0xAF or 0xB2;

    private static bool IsSmall(byte letter) => letter is >= 0xE0 or 0xB8 or 0xBA or 0xBF or 0xB3;

    /// <summary>A word of one case after its first letter, or a sign such as № or a quote.</summary>
    private static bool IsCyrillicWord(ReadOnlySpan<byte> run)
    {
        run = run.Trim((ReadOnlySpan<byte>)[0xAB, 0xBB, 0xA0, 0x96, 0x97]);
        var (capitals, smalls) = (0, 0);
        foreach (byte letter in run)
            (capitals, smalls) = (capitals + (IsCapital(letter) ? 1 : 0), smalls + (IsSmall(letter) ? 1 : 0));
        return run.Length > 0 && (capitals == run.Length || smalls + (IsCapital(run[0]) ? 1 : 0) == run.Length);
    }

    private void Judge(ReadOnlySpan<byte> run, bool followsLetter, bool precedesLetter, bool canEndInAscii)
    {
        _bytes += run.Length;
        _cyrillic +=
            IsCyrillicWord(run) && (run.Length > 3 || !(followsLetter || precedesLetter)) && (run.Length > 1 || IsCapital(run[0]))
                ? run.Length
                : 0;
        for (int i = 0; i + 1 < run.Length; i += 2)
        {
            bool isCommon =
                run[i] is (>= 0xB0 and <= 0xD7) or 0xA1 or 0xA3
                && run[i + 1] >= 0xA1
                && !(run.Length == 2 && followsLetter && precedesLetter);
            (_chinese, _rareChinese) = (
                _chinese + (isCommon ? 2 : 0),
                _rareChinese + (isCommon || run[i] is 0x80 or 0xFF || run[i + 1] == 0xFF ? 0 : 2)
            );
        }

        _rareChinese += run.Length % 2 == 1 && canEndInAscii ? 1 : 0;
    }
}

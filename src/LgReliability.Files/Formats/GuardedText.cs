using System.Text;

namespace LgReliability.Files;

/// <summary>Decodes a file, and stops at an endless line or at bytes that are no text, before they can fill the memory.</summary>
internal sealed class GuardedText(InputFile file, Encoding encoding, ByteRange? part = null) : TextReader
{
    private readonly StreamReader _text = new(file.Open(part), encoding, detectEncodingFromByteOrderMarks: false, bufferSize: 1 << 16);
    private int _lineLength;

    /// <summary>Whether the text so far holds a quote. Most files have none, and their rows need not be searched.</summary>
    public bool HasShownQuote { get; private set; }

    public double Progress => (double)_text.BaseStream.Position / Math.Max(_text.BaseStream.Length, 1);

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        try
        {
            buffer = buffer[.._text.Read(buffer[..Math.Min(buffer.Length, 1 << 16)])];
        }
        catch (DecoderFallbackException)
        {
            throw file.Options.Ask(nameof(LifetimeFileOptions.Encoding), option =>
                $"{file.Name} is not valid {encoding.WebName} text throughout. Save it again as UTF-8, or name its {option}."
            );
        }

        HasShownQuote |= buffer.Contains('"');
        int lastEnd = buffer.LastIndexOfAny('\n', '\r');
        _lineLength = lastEnd < 0 ? _lineLength + buffer.Length : buffer.Length - lastEnd - 1;
        if (_lineLength > Limits.LineLength)
            throw new LifetimeFileException(
                Invariant($"{file.Name} has a line of more than {Limits.LineLength:N0} characters, which is the limit.")
            );
        return buffer.Contains('\0')
            ? throw new LifetimeFileException(
                $"{file.Name} holds zero bytes, so it is damaged or no text. CSV, TSV, xlsx, xls and Parquet can be read."
            )
            : buffer.Length;
    }

    protected override void Dispose(bool disposing)
    {
        _text.Dispose();
        base.Dispose(disposing);
    }
}

using System.Runtime.CompilerServices;
using System.Text;
using nietras.SeparatedValues;

namespace LgReliability.Files;

/// <summary>
/// Streams a delimited file. Sep splits the lines, and quoted cells are joined here: Sep takes any quote for an opening one,
/// so the inch mark in <c>3.5" disk</c> would swallow the rows after it.
/// </summary>
internal sealed class DelimitedRows : RowReader
{
    private const int LeastPartLength = 1 << 20;

    private readonly InputFile _file;
    private readonly Encoding _encoding;
    private readonly char _delimiter;
    private readonly GuardedText _text;
    private readonly SepReader _lines;
    private readonly Action<string>? _note;
    private readonly StringBuilder _cell = new();
    private bool _hasNotedLongCell;
    private long _linesRead;

    public DelimitedRows(InputFile file, Encoding encoding, char delimiter, Action<string>? note = null, ByteRange? part = null)
    {
        (_file, _encoding, _delimiter, _note) = (file, encoding, delimiter, note);
        _text = new GuardedText(file, encoding, part);

        // No line of a later part may pass for one above the header.
        _linesRead = part?.Start ?? 0;
        _lines = new SepReaderOptions(new Sep(delimiter))
        {
            HasHeader = false,
            DisableColCountCheck = true,
            DisableQuotesParsing = true,
        }.From(_text);
    }

    public override double Progress => _text.Progress;

    /// <summary>A cut within a quoted cell leaves the part before it with a quote that is never closed, which that part refuses.</summary>
    public override Func<Action<string>?, RowReader>[] Split(int most)
    {
        long[] cuts = new long[Math.Min(most, _file.Length / LeastPartLength) + 1];
        if (cuts.Length < 3 || !(_encoding is UTF8Encoding || _encoding.IsSingleByte))
            return [];
        var parts = new Func<Action<string>?, RowReader>[cuts.Length - 1];
        for (int i = 0; i < parts.Length; i++)
        {
            cuts[i + 1] = i + 1 < parts.Length ? NextLineEnd(_file.Length * (i + 1) / parts.Length) : _file.Length;
            if (cuts[i + 1] < 0)
                return [];
            var part = new ByteRange(cuts[i], cuts[i + 1]);
            parts[i] = note => new DelimitedRows(_file, _encoding, _delimiter, note, part);
        }

        return parts;
    }

    public override void Dispose() => _lines.Dispose();

    [MethodImpl(EveryRow)]
    protected override bool ReadRow()
    {
        if (!_lines.MoveNext())
            return false;
        Line = ++_linesRead;
        var row = _lines.Current;
        if (_text.HasShownQuote && row.Span.Contains('"'))
        {
            AddUnquoted(row.Span.TrimStart('\uFEFF'));
            return true;
        }

        for (int i = 0, start = Keep(row.Span); i < row.ColCount; i++)
        {
            int length = row[i].Span.Length;
            AddKept(start, length);
            start += length + 1;
        }

        return true;
    }

    /// <summary>Where a line ends soon after this byte, or −1.</summary>
    private long NextLineEnd(long from)
    {
        byte[] bytes = new byte[1 << 16];
        using var stream = _file.Open(new(from, from + bytes.Length));
        stream.ReadExactly(bytes);
        return bytes.AsSpan().IndexOfAny(_encoding.GetBytes("\r\n")) is >= 0 and var end ? from + end : -1;
    }

    private void AddUnquoted(ReadOnlySpan<char> rest)
    {
        while (true)
        {
            bool opens = rest.TrimStart(' ').StartsWith('"');
            if (opens)
                rest = ReadQuoted(rest.TrimStart(' ')[1..]);
            int end = rest.IndexOf(_delimiter);
            var plain = end < 0 ? rest : rest[..end];
            if (opens && !plain.IsWhiteSpace() && _linesRead > Line)
                throw UnclosedQuote();
            Add(opens ? _cell.Append(plain).ToString() : plain);
            if (end < 0)
                return;
            rest = rest[(end + 1)..];
        }
    }

    /// <summary>Reads up to the closing quote, which may be on a later line, and returns what follows it.</summary>
    private ReadOnlySpan<char> ReadQuoted(ReadOnlySpan<char> rest)
    {
        _cell.Clear();
        while (_cell.Length <= Limits.LineLength)
        {
            int quote = rest.IndexOf('"');
            _cell.Append(quote < 0 ? rest : rest[..quote]);
            if (quote >= 0 && !rest[(quote + 1)..].StartsWith('"'))
                return rest[(quote + 1)..];
            _cell.Append(quote < 0 ? '\n' : '"');
            rest = quote < 0 ? NextLine() : rest[(quote + 2)..];
        }

        throw UnclosedQuote();
    }

    private ReadOnlySpan<char> NextLine()
    {
        if (!_lines.MoveNext())
            throw UnclosedQuote();
        if (!_hasNotedLongCell)
            _note?.Invoke($"{_file.Name}, line {Line}: a quoted cell goes on over the next line, which is therefore no row of its own.");
        _hasNotedLongCell = true;
        _linesRead++;
        return _lines.Current.Span;
    }

    private LifetimeFileException UnclosedQuote() =>
        new($"{_file.Name}, line {Line}: a cell opens with a quote that is never properly closed.");
}

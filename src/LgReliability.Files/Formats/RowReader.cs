using System.Runtime.CompilerServices;

namespace LgReliability.Files;

/// <summary>The rows of any kind of file, as cells of text without stray spaces. A cell past the end of its row is empty.</summary>
internal abstract class RowReader : IDisposable
{
    /// <summary>
    /// Marks the few methods that every row passes through. A short run would end before the JIT came back to optimise them.
    /// </summary>
    public const MethodImplOptions EveryRow = MethodImplOptions.AggressiveOptimization;

    private char[] _letters = new char[256];
    private Cell[] _cells = new Cell[16];
    private int _letterCount;
    private int _cellCount;

    /// <summary>The line or row on which the current row starts, from 1.</summary>
    public long Line { get; protected set; }

    /// <summary>The number of cells up to the last that holds anything.</summary>
    public int Width { get; private set; }

    /// <summary>The share of the file that has been read, where that is known.</summary>
    public virtual double Progress => 0;

    public ReadOnlySpan<char> this[int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => column < Width ? new(_letters, _cells[column].Start, _cells[column].Length) : default;
    }

    /// <summary>
    /// Whether the file stores the cell as a number or a date. Its text is then in invariant notation, and never ambiguous.
    /// </summary>
    public bool IsTyped(int column) => column < Width && _cells[column].IsTyped;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MoveNext()
    {
        (_letterCount, _cellCount, Width) = (0, 0, 0);
        return ReadRow();
    }

    public string[] ToArray()
    {
        string[] cells = new string[Width];
        for (int i = 0; i < cells.Length; i++)
            cells[i] = this[i].ToString();
        return cells;
    }

    /// <summary>
    /// Ways to open up to this many runs of the rows, which together are all; none if the file is small, or cannot be entered in the
    /// middle. Only the first knows its lines' numbers.
    /// </summary>
    public virtual Func<Action<string>?, RowReader>[] Split(int most) => [];

    public abstract void Dispose();

    /// <summary>Sets the line and adds the next row's cells, or returns false at the end.</summary>
    protected abstract bool ReadRow();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void Add(ReadOnlySpan<char> text, bool isTyped = false) => AddKept(Keep(text), text.Length, isTyped);

    /// <summary>Keeps the letters of one cell or of several until the next row, and returns where they start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected int Keep(ReadOnlySpan<char> text)
    {
        if (_letterCount + text.Length > _letters.Length)
            Array.Resize(ref _letters, 2 * (_letterCount + text.Length));
        text.CopyTo(_letters.AsSpan(_letterCount));
        return (_letterCount += text.Length) - text.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void AddKept(int start, int length, bool isTyped = false)
    {
        char[] letters = _letters;
        while (length > 0 && IsSpace(letters[start]))
            (start, length) = (start + 1, length - 1);
        while (length > 0 && IsSpace(letters[start + length - 1]))
            length--;
        if (_cellCount == _cells.Length)
            Array.Resize(ref _cells, 2 * _cellCount);
        _cells[_cellCount++] = new(start, length, isTyped);
        Width = length == 0 ? Width : _cellCount;
    }

    /// <summary>Files that were joined have a byte-order mark where each began.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsSpace(char letter) => letter is not (> ' ' and < '\x7F') && (char.IsWhiteSpace(letter) || letter == '\uFEFF');

    private readonly record struct Cell(int Start, int Length, bool IsTyped);
}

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

    public abstract void Dispose();

    /// <summary>Sets the line and adds the next row's cells, or returns false at the end.</summary>
    protected abstract bool ReadRow();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void Add(ReadOnlySpan<char> text, bool isTyped = false)
    {
        text = text.Trim();
        if (_letterCount + text.Length > _letters.Length)
            Array.Resize(ref _letters, 2 * (_letterCount + text.Length));
        if (_cellCount == _cells.Length)
            Array.Resize(ref _cells, 2 * _cellCount);
        text.CopyTo(_letters.AsSpan(_letterCount));
        _cells[_cellCount++] = new(_letterCount, text.Length, isTyped);
        _letterCount += text.Length;
        Width = text.IsEmpty ? Width : _cellCount;
    }

    private readonly record struct Cell(int Start, int Length, bool IsTyped);
}

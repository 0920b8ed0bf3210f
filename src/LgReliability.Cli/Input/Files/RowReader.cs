namespace LgReliability.Cli;

/// <summary>The rows of any kind of file, as cells of text without stray spaces. A cell past the end of its row is empty.</summary>
internal abstract class RowReader : IDisposable
{
    /// <summary>The line or row on which the current row starts, from 1.</summary>
    public long Line { get; protected set; }

    public int Count { get; protected set; }

    /// <summary>The share of the file that has been read, where that is known.</summary>
    public virtual double Progress => 0;

    /// <summary>The number of cells up to the last that holds anything.</summary>
    public int Width
    {
        get
        {
            int width = Count;
            while (width > 0 && this[width - 1].IsEmpty)
                width--;
            return width;
        }
    }

    public abstract ReadOnlySpan<char> this[int column] { get; }

    public abstract bool MoveNext();

    /// <summary>Whether the file stores the cell as a number or a date. Its text is then in invariant notation, and never ambiguous.</summary>
    public virtual bool IsTyped(int column) => false;

    public string[] ToArray()
    {
        string[] cells = new string[Width];
        for (int i = 0; i < cells.Length; i++)
            cells[i] = this[i].ToString();
        return cells;
    }

    public abstract void Dispose();
}

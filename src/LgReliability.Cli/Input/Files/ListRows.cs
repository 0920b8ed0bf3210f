namespace LgReliability.Cli;

/// <summary>Numbers that stand side by side on one line, as rows of one cell.</summary>
internal sealed class ListRows(string[] numbers, long line) : RowReader
{
    private int _index = -1;

    public override ReadOnlySpan<char> this[int column] => column == 0 ? numbers[_index] : default;

    public override bool MoveNext()
    {
        (Line, Count) = (line, 1);
        return ++_index < numbers.Length;
    }

    public override void Dispose()
    {
    }
}

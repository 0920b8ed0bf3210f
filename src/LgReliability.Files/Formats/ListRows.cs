namespace LgReliability.Files;

/// <summary>Numbers that stand side by side on one line, as rows of one cell.</summary>
internal sealed class ListRows(string[] numbers, long line) : RowReader
{
    private int _next;

    public override void Dispose() { }

    protected override bool ReadRow()
    {
        if (_next == numbers.Length)
            return false;
        Line = line;
        Add(numbers[_next++]);
        return true;
    }
}

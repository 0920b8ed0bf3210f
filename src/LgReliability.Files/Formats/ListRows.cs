namespace LgReliability.Files;

/// <summary>Rows that were made from a file's lines, several from one.</summary>
internal sealed class ListRows(List<(long Line, string[] Cells)> rows) : RowReader
{
    private int _next;

    public override void Dispose() { }

    protected override bool ReadRow()
    {
        if (_next == rows.Count)
            return false;
        (Line, string[] cells) = rows[_next++];
        foreach (string cell in cells)
            Add(cell);
        return true;
    }
}

namespace LgReliability.Files;

/// <summary>One kind of unit in a table that has several side by side.</summary>
/// <param name="Word">Its event.</param>
/// <param name="Age">The column of its ages.</param>
/// <param name="Count">The column of its counts, if it has one.</param>
internal sealed record StackedPart(string Word, int Age, int? Count);

/// <summary>
/// Gives each kind of unit on a line a row of its own: the line without the other kinds' cells, and then event, count and age.
/// </summary>
internal sealed class StackedRows(Table table, RowReader lines, StackedPart[] parts) : RowReader
{
    private readonly bool _sharesAge = parts[0].Age == parts[1].Age;
    private readonly Queue<StackedPart> _waiting = new();

    public override double Progress => lines.Progress;

    public override void Dispose() => lines.Dispose();

    protected override bool ReadRow()
    {
        if (_waiting.Count == 0 && !ReadLine())
            return false;

        // A line of totals or units, or one without any unit, passes as it is, for the reader of records to name.
        _waiting.TryDequeue(out var own);
        for (int column = 0; column < table.Columns.Length; column++)
        {
            if (own is null || column == own.Age || column == own.Count || !IsListed(column))
                Copy(column);
            else
                Add("");
        }

        if (own is not null)
            AddUnit(own);
        return true;
    }

    private bool ReadLine()
    {
        if (!table.MoveNext(lines))
            return false;
        Line = lines.Line;
        if (SummaryRows.HasLabel(lines) || Array.TrueForAll(lines.ToArray(), ColumnNames.IsUnit))
            return true;
        foreach (var part in parts)
        {
            bool hasOwnCount =
                part.Count is { } count && parts[0].Count != parts[1].Count && !CellText.IsMissing(lines[count]) && lines[count] is not "0";
            if (hasOwnCount || (!_sharesAge && !CellText.IsOpenEnd(lines[part.Age])))
                _waiting.Enqueue(part);
        }

        if (_sharesAge && _waiting.Count == 0)
            _waiting.Enqueue(parts[0]);
        return true;
    }

    private void AddUnit(StackedPart part)
    {
        Add(part.Word);
        if (part.Count is { } count && !(_sharesAge && CellText.IsMissing(lines[count])))
            Copy(count);
        else
            Add(_sharesAge ? "0" : "1");
        if (!_sharesAge)
            Copy(part.Age);

        // Cells past the header stay past it, and make the row bad.
        for (int column = table.Columns.Length; column < lines.Width; column++)
            Copy(column);
    }

    private bool IsListed(int column) => Array.Exists(parts, part => part.Age == column || part.Count == column);

    private void Copy(int column) => Add(lines[column], lines.IsTyped(column));
}

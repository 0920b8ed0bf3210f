using Microsoft.ML;
using Microsoft.ML.Data;

namespace LgReliability.Cli;

/// <summary>The rows of a file with their scores. Its cells are carried along as typed, but the numbers that were read are written plainly.</summary>
internal sealed class ScoredRows
{
    private readonly RecordView _view;
    private readonly IDataView _scored;
    private readonly DataViewSchema.Column[] _added;
    private readonly int _width;

    public ScoredRows(RecordFile file, RecordView view, IDataView scored)
    {
        (_view, _scored, _width) = (view, scored, file.Table.Columns.Length);
        bool hasDates = file.Columns[Role.Start] is not null;
        _added = [.. scored.Schema.Where(column => column.Index >= view.Schema.Count || (hasDates && column.Name == RecordView.Time))];

        // The scores keep their names, so a column that already has one, as in a file scored before, is numbered.
        string[] addedNames = Array.ConvertAll(_added, column => column.Name == RecordView.Time ? "Age" : column.Name);
        HashSet<string> taken = [.. addedNames];
        Names =
        [
            .. file.Table.Columns.Select(name =>
                taken.Add(name) ? name : Enumerable.InfiniteSequence(1, 1).Select(i => $"{name}.{i}").First(taken.Add)
            ),
            .. addedNames,
        ];
    }

    public string[] Names { get; }

    /// <summary>Yields the same array again and again.</summary>
    public IEnumerable<object?[]> Read()
    {
        using var cursor = _scored.GetRowCursor(_added);
        var (records, readers) = (_view.Records!, Array.ConvertAll(_added, column => ReaderFor(cursor, column)));
        object?[] cells = new object?[Names.Length];
        while (cursor.MoveNext())
        {
            for (int i = 0; i < cells.Length; i++)
            {
                cells[i] =
                    i >= _width ? readers[i - _width]()
                    : records.Parser.NumericColumns.Contains(i) && records.Parser.Number(records.Row, i) is { } number ? number
                    : records.Row[i].ToString();
            }

            yield return cells;
        }
    }

    private static Func<object> ReaderFor(DataViewRowCursor cursor, DataViewSchema.Column column) =>
        column.Type is TextDataViewType
            ? ReaderFor(cursor.GetGetter<ReadOnlyMemory<char>>(column), text => text.ToString())
            : ReaderFor(cursor.GetGetter<double>(column), number => number);

    private static Func<object> ReaderFor<T>(ValueGetter<T> getter, Func<T, object> toCell)
        where T : struct =>
        () =>
        {
            T value = default;
            getter(ref value);
            return toCell(value);
        };
}

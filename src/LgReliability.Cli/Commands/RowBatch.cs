using Microsoft.ML;
using Microsoft.ML.Data;

namespace LgReliability.Cli;

/// <summary>
/// A copy of text and Double columns of a cursor's next rows, which another thread can go through as a row of its own.
/// </summary>
internal sealed class RowBatch : DataViewRow
{
    private const int MostRows = 512;

    private readonly Array?[] _columns;
    private readonly long _first;
    private int _row = -1;

    private RowBatch(DataViewSchema schema, Array?[] columns, long first, int count) =>
        (Schema, _columns, _first, Count) = (schema, columns, first, count);

    public int Count { get; }

    public override DataViewSchema Schema { get; }

    public override long Position => _first + _row;

    public override long Batch => 0;

    public static IEnumerable<RowBatch> Read(IDataView view, DataViewSchema.Column[] columns)
    {
        using var cursor = view.GetRowCursor(columns);
        var copiers = Array.ConvertAll(columns, column => CopierFor(cursor, column));
        for (long first = 0; ; first += MostRows)
        {
            var copies = new Array?[view.Schema.Count];
            foreach (var column in columns)
                copies[column.Index] = Array.CreateInstance(column.Type.RawType, MostRows);
            int count = 0;
            for (; count < MostRows && cursor.MoveNext(); count++)
            {
                for (int i = 0; i < columns.Length; i++)
                    copiers[i](copies[columns[i].Index]!, count);
            }

            yield return new(view.Schema, copies, first, count);
            if (count < MostRows)
                yield break;
        }
    }

    public bool MoveNext() => ++_row < Count;

    public override bool IsColumnActive(DataViewSchema.Column column) => _columns[column.Index] is not null;

    public override ValueGetter<DataViewRowId> GetIdGetter() => (ref id) => id = new((ulong)Position, 0);

    public override ValueGetter<TValue> GetGetter<TValue>(DataViewSchema.Column column)
    {
        var values = (TValue[])_columns[column.Index]!;
        return (ref value) => value = values[_row];
    }

    private static Action<Array, int> CopierFor(DataViewRow row, DataViewSchema.Column column) =>
        column.Type is TextDataViewType ? CopierOf<ReadOnlyMemory<char>>(row, column) : CopierOf<double>(row, column);

    private static Action<Array, int> CopierOf<T>(DataViewRow row, DataViewSchema.Column column)
    {
        var getter = row.GetGetter<T>(column);
        return (copy, index) => getter(ref ((T[])copy)[index]);
    }
}

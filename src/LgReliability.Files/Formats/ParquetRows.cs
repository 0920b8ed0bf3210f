using Parquet;
using Parquet.Schema;

namespace LgReliability.Files;

/// <summary>A Parquet file, one row group at a time. The column names come first, as row 0.</summary>
internal sealed class ParquetRows : TypedRows
{
    private const string Kind = "Parquet";

    private readonly string _name;
    private readonly ParquetReader _reader;
    private readonly IReadOnlyList<Field> _fields;
    private Array?[] _columns = [];
    private int _nextGroup;
    private int _nextRow;
    private int _groupLength;

    public ParquetRows(InputFile file)
        : base(file.Name, Kind)
    {
        (_name, Line) = (file.Name, -1);
        _reader = Guarded(file.Name, Kind, () => ParquetReader.CreateAsync(file.Open(), leaveStreamOpen: false).GetAwaiter().GetResult());
        _fields = Guarded(file.Name, Kind, () => _reader.Schema.Fields);
        Limits.CheckColumns(file.Name, _fields.Count);
    }

    public override double Progress => (double)_nextGroup / Math.Max(_reader.RowGroupCount, 1);

    public override void Dispose() => _reader.DisposeAsync().AsTask().Wait();

    protected override object?[]? ReadValues()
    {
        if (Line < 0)
            return [.. _fields.Select(field => field.Name)];
        while (_nextRow == _groupLength)
        {
            if (_nextGroup == _reader.RowGroupCount)
                return null;
            ReadGroup();
        }

        int row = _nextRow++;
        return Array.ConvertAll(_columns, column => column is null ? "(nested)" : column.GetValue(row));
    }

    private static Array ReadStructs<T>(ParquetRowGroupReader group, DataField field)
        where T : struct
    {
        if (!field.IsNullable)
        {
            var values = new T[group.RowCount];
            group.ReadAsync(field, values.AsMemory()).AsTask().Wait();
            return values;
        }

        var nullable = new T?[group.RowCount];
        group.ReadAsync(field, nullable.AsMemory()).AsTask().Wait();
        return nullable;
    }

    private static Array ReadColumn(ParquetRowGroupReader group, DataField field)
    {
        if (field.ClrType == typeof(string) || field.ClrType == typeof(ReadOnlyMemory<char>))
        {
            string?[] texts = new string?[group.RowCount];
            group.ReadAsync(field, texts.AsMemory()).AsTask().Wait();
            return texts;
        }

        if (field.ClrType == typeof(byte[]) || field.ClrType == typeof(ReadOnlyMemory<byte>))
        {
            // Older writers store text as bytes without saying so.
            byte[]?[] bytes = new byte[group.RowCount][];
            group.ReadAsync(field, bytes.AsMemory()).AsTask().Wait();
            return Array.ConvertAll(bytes, cell => cell is null ? null
                : System.Text.Unicode.Utf8.IsValid(cell) ? System.Text.Encoding.UTF8.GetString(cell)
                : Convert.ToHexString(cell));
        }

        var read = ((Func<ParquetRowGroupReader, DataField, Array>)ReadStructs<int>)
            .Method.GetGenericMethodDefinition()
            .MakeGenericMethod(field.ClrType);
        return (Array)read.Invoke(null, [group, field])!;
    }

    private void ReadGroup()
    {
        using var group = _reader.OpenRowGroupReader(_nextGroup++);
        Limits.CheckUnpacked($"A row group of {_name}", Math.Max(group.RowGroup.TotalByteSize, 8.0 * group.RowCount * _fields.Count));
        _columns = [.. _fields.Select(field => field is DataField { IsArray: false } flat ? ReadColumn(group, flat) : null)];
        (_nextRow, _groupLength) = (0, (int)group.RowCount);
    }
}

using Parquet;
using Parquet.Schema;

namespace LgReliability.Files;

/// <summary>A Parquet file, one row group at a time. The column names come first, as row 0.</summary>
internal sealed class ParquetRows : TypedRows
{
    private const string Kind = "Parquet";

    private readonly InputFile _file;
    private readonly Action<string>? _note;
    private readonly ParquetReader _reader;
    private readonly IReadOnlyList<Field> _fields;
    private Array?[] _columns = [];
    private int _nextGroup;
    private int _nextRow;
    private int _groupLength;

    public ParquetRows(InputFile file, Action<string>? note = null)
        : base(file.Name, Kind)
    {
        (_file, _note, Line) = (file, note, -1);
        var options = new ParquetOptions { UseBigDecimal = true };
        _reader = Guarded(file.Name, Kind, () => Wait(() => ParquetReader.CreateAsync(file.Open(), options, leaveStreamOpen: false)));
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

    /// <summary>Parquet.Net resumes in the caller's context, so to wait for it on a host's UI thread would be a deadlock.</summary>
    private static T Wait<T>(Func<Task<T>> work) => Task.Run(work).GetAwaiter().GetResult();

    /// <summary>A column that cannot be read is no reason to refuse the others. Where it is needed, its cells are bad values.</summary>
    private Array ReadColumn(ParquetRowGroupReader group, DataField field)
    {
        try
        {
            return Wait(() => ParquetColumns.ReadAsync(group, field, _file));
        }
        catch (Exception failure) when (failure is not (LifetimeFileException or ObjectDisposedException or FileNotFoundException))
        {
            _note?.Invoke($"warning: {_file.Name}: the column {Words.Quote(field.Name)} cannot be read: {Reason(failure)}");
            return Enumerable.Repeat("#UNREADABLE", (int)group.RowCount).ToArray();
        }
    }

    private void ReadGroup()
    {
        using var group = _reader.OpenRowGroupReader(_nextGroup++);
        Limits.CheckUnpacked($"A row group of {_file.Name}", Math.Max(group.RowGroup.TotalByteSize, 8.0 * group.RowCount * _fields.Count));
        _columns = [.. _fields.Select(field => field is DataField { IsArray: false } flat ? ReadColumn(group, flat) : null)];
        (_nextRow, _groupLength) = (0, (int)group.RowCount);
    }
}

using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml;
using ExcelDataReader;

namespace LgReliability.Files;

/// <summary>One sheet of a workbook.</summary>
internal sealed partial class WorkbookRows : TypedRows
{
    private readonly IExcelDataReader _reader;
    private readonly Lazy<Dictionary<(long Row, int Column), string>> _errors;
    private readonly ILookup<long, CellRange> _merges;

    /// <summary>For each column, the merged cell that began above: its value and its last row, from 0.</summary>
    private readonly Dictionary<int, (object? Value, int LastRow)> _merged = [];

    /// <param name="workbook">The workbook.</param>
    /// <param name="sheet">The sheet, from 0.</param>
    /// <param name="headerLine">Below this row, a cell that is merged downwards stands on each of its rows.</param>
    public WorkbookRows(Workbook workbook, int sheet, long headerLine = long.MaxValue)
        : base(workbook.File.Name, Workbook.Kind)
    {
        _errors = new(() => ErrorCells.Find(workbook.File, sheet, workbook.IsZip));
        _reader = Guarded(workbook.File.Name, Workbook.Kind, () =>
        {
            var reader = workbook.Open();
            for (int i = 0; i < sheet; i++)
                reader.NextResult();
            Limits.CheckColumns(workbook.File.Name, reader.FieldCount);
            return reader;
        });
        _merges = (_reader.MergeCells ?? []).Where(range => range.FromRow >= headerLine).ToLookup(range => (long)range.FromRow);
    }

    public override double Progress => (double)Line / Math.Max(_reader.RowCount, 1);

    public override void Dispose() => _reader.Dispose();

    protected override object?[]? ReadValues()
    {
        if (!_reader.Read())
            return null;
        object?[] values = [.. Enumerable.Range(0, _reader.FieldCount).Select(Cell)];
        foreach (var range in _merges[Line].Where(range => range.FromColumn < values.Length))
            _merged[range.FromColumn] = (values[range.FromColumn], range.ToRow);

        // An empty row stays empty, and a subtotal keeps its label first.
        if (
            _merged.Count == 0
            || Array.Find(values, value => value is not (null or "")) is not { } first
            || (first is string label && SummaryRows.IsLabel(label))
        )
            return values;
        foreach (var (column, merged) in _merged.Where(pair => pair.Value.LastRow >= Line))
            values[column] = merged.Value;
        return values;
    }

    [GeneratedRegex(@"^(\[\$[^\]]*\])?\[?(h+|m+)\]?:[ms:.0]+(;@)?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex ClockFormat();

    /// <summary>A number shown with leading zeros, such as 007, keeps them. One shown as h:mm is a duration, and no day in 1900.</summary>
    private object? Cell(int column) =>
        (_reader.GetValue(column), _reader.GetNumberFormatString(column)) switch
        {
            (double number, ['0', '0', ..] format) when double.IsInteger(number) && !format.AsSpan().ContainsAnyExcept('0') =>
                number.ToString(format, CultureInfo.InvariantCulture),
            (DateTime { Year: < 1950 } date, { } format) when ClockFormat().IsMatch(format) => date
                - new DateTime(1899, 12, date < new DateTime(1900, 3, 1) ? 31 : 30),
            (string and ['P', 'T' or (>= '0' and <= '9'), ..] text, { } format) when ClockFormat().IsMatch(format) => XmlConvert.ToTimeSpan(
                (string)text
            ),
            var (value, _) => value ?? _errors.Value.GetValueOrDefault((Line + 1, column)),
        };
}

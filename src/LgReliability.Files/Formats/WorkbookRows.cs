using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace LgReliability.Files;

/// <summary>One sheet of an xlsx or xls workbook.</summary>
internal sealed class WorkbookRows : TypedRows
{
    private const string Kind = "an Excel workbook";

    private readonly IExcelDataReader _reader;
    private readonly Lazy<Dictionary<(long Row, int Column), string>> _errors;

    public WorkbookRows(InputFile file, int sheet)
        : base(file.Name, Kind)
    {
        _errors = new(() => ErrorCells.Find(file, sheet, IsZip(file)));
        _reader = Guarded(file.Name, Kind, () =>
        {
            var reader = Open(file);
            for (int i = 0; i < sheet; i++)
                reader.NextResult();
            Limits.CheckColumns(file.Name, reader.FieldCount);
            return reader;
        });
    }

    public override double Progress => (double)Line / Math.Max(_reader.RowCount, 1);

    public static List<string> SheetNames(InputFile file) => Guarded(file.Name, Kind, () =>
        {
            using var archive = IsZip(file) ? new ZipArchive(file.Open()) : null;
            Limits.CheckUnpacked(file.Name, archive?.Entries.Sum(entry => (double)entry.Length) ?? file.Length);
            using var reader = Open(file);
            List<string> names = [reader.Name ?? throw new InvalidDataException("It has no sheet.")];
            while (reader.NextResult())
                names.Add(reader.Name ?? "");
            return names;
        });

    public override void Dispose() => _reader.Dispose();

    protected override object?[]? ReadValues() => _reader.Read() ? [.. Enumerable.Range(0, _reader.FieldCount).Select(Cell)] : null;

    private static bool IsZip(InputFile file) => file.Head(1) is [(byte)'P'];

    private static IExcelDataReader Open(InputFile file)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        return ExcelReaderFactory.CreateReader(file.Open());
    }

    /// <summary>A number shown with leading zeros, such as 007, keeps them.</summary>
    private object? Cell(int column) =>
        (_reader.GetValue(column), _reader.GetNumberFormatString(column)) switch
        {
            (double number, ['0', '0', ..] format) when double.IsInteger(number) && !format.AsSpan().ContainsAnyExcept('0') =>
                number.ToString(format, CultureInfo.InvariantCulture),
            var (value, _) => value ?? _errors.Value.GetValueOrDefault((Line + 1, column)),
        };
}

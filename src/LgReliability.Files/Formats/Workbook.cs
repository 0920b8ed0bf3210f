using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace LgReliability.Files;

/// <summary>An xlsx or xls file, which can be opened again and again.</summary>
internal sealed class Workbook
{
    public const string Kind = "an Excel workbook";

    /// <summary>Strict Open XML has the same elements under other names, of which ExcelDataReader knows only the usual ones.</summary>
    private static readonly (string Strict, string Usual)[] Namespaces =
    [
        ("http://purl.oclc.org/ooxml/spreadsheetml/main", "http://schemas.openxmlformats.org/spreadsheetml/2006/main"),
        ("http://purl.oclc.org/ooxml/officeDocument/relationships", "http://schemas.openxmlformats.org/officeDocument/2006/relationships"),
    ];

    private readonly byte[]? _converted;

    public Workbook(InputFile file)
    {
        (File, IsZip) = (file, file.Head(1) is [(byte)'P']);
        using var archive = IsZip ? new ZipArchive(file.Open()) : null;
        Limits.CheckUnpacked(file.Name, archive?.Entries.Sum(entry => (double)entry.Length) ?? file.Length);
        _converted = archive is not null && IsStrict(archive) ? Convert(archive) : null;
        using var reader = Open();
        SheetNames = [reader.Name ?? throw new InvalidDataException("It has no sheet.")];
        while (reader.NextResult())
            SheetNames.Add(reader.Name ?? "");
    }

    public InputFile File { get; }

    public bool IsZip { get; }

    public List<string> SheetNames { get; }

    public IExcelDataReader Open()
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        return ExcelReaderFactory.CreateReader(_converted is null ? File.Open() : new MemoryStream(_converted));
    }

    private static bool IsStrict(ZipArchive archive)
    {
        using var part = archive.GetEntry("xl/workbook.xml")?.Open();
        return part is not null && Head(part).Contains(Namespaces[0].Strict, StringComparison.Ordinal);
    }

    /// <summary>A part's start, which declares its namespaces, with one letter for each byte.</summary>
    private static string Head(Stream part)
    {
        byte[] head = new byte[1 << 18];
        return Encoding.Latin1.GetString(head, 0, part.ReadAtLeast(head, head.Length, throwOnEndOfStream: false));
    }

    private static byte[] Convert(ZipArchive strict)
    {
        using var bytes = new MemoryStream();
        using (var usual = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var entry in strict.Entries.Where(entry => Path.GetExtension(entry.Name) is ".xml" or ".rels"))
            {
                using Stream from = entry.Open(),
                    to = usual.CreateEntry(entry.FullName, CompressionLevel.Fastest).Open();
                to.Write(Encoding.Latin1.GetBytes(Namespaces.Aggregate(Head(from), (head, name) => head.Replace(name.Strict, name.Usual))));
                from.CopyTo(to);
            }
        }

        return bytes.ToArray();
    }
}

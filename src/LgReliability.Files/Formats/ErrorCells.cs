using System.Buffers.Binary;
using System.Globalization;
using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace LgReliability.Files;

/// <summary>
/// Finds a sheet's cells that hold an error, such as #DIV/0!, or a formula without a result. ExcelDataReader reads them as empty,
/// and an empty end of an interval means that the unit is still running.
/// </summary>
internal static class ErrorCells
{
    public static Dictionary<(long Row, int Column), string> Find(InputFile file, int sheet, bool isZip) =>
        isZip ? InXlsx(file, sheet) : InXls(file, sheet);

    private static Dictionary<(long, int), string> InXlsx(InputFile file, int sheet)
    {
        using var archive = new ZipArchive(file.Open());
        Stream Part(string name) =>
            archive.Entries.First(entry => entry.FullName.Replace('\\', '/').EndsWith(name, StringComparison.OrdinalIgnoreCase)).Open();
        IEnumerable<XElement> Elements(string part, string name) =>
            XDocument.Load(XmlReader.Create(Part(part))).Descendants().Where(element => element.Name.LocalName == name);
        string id = Elements("xl/workbook.xml", "sheet")
            .ElementAt(sheet)
            .Attributes()
            .First(attribute => attribute.Name.LocalName == "id")
            .Value;
        string target = Elements("workbook.xml.rels", "Relationship")
            .First(link => (string?)link.Attribute("Id") == id)
            .Attribute("Target")!
            .Value;

        Dictionary<(long, int), string> errors = [];
        using var xml = XmlReader.Create(Part(target.TrimStart('/')));
        var (row, column, type, isFormula) = (0L, -1, (string?)null, false);
        while (xml.Read())
        {
            switch (xml.NodeType, xml.LocalName)
            {
                case (XmlNodeType.Element, "row"):
                    (row, column) = (xml.GetAttribute("r") is { } number ? long.Parse(number, CultureInfo.InvariantCulture) : row + 1, -1);
                    break;
                case (XmlNodeType.Element, "c"):
                    column = xml.GetAttribute("r") is { } name
                        ? name.TakeWhile(char.IsAsciiLetter).Aggregate(0, (sum, letter) => 26 * sum + (letter & 31)) - 1
                        : column + 1;
                    (type, isFormula) = (xml.GetAttribute("t"), false);
                    break;
                case (XmlNodeType.Element, "f"):
                    isFormula = true;
                    break;
                case (XmlNodeType.Element, "v") when xml.ReadString() is { Length: > 0 } value:
                    isFormula = false;
                    if (type == "e")
                        errors[(row, column)] = value;
                    break;
                case (XmlNodeType.EndElement, "c") when isFormula && type != "str":
                    errors[(row, column)] = "#UNCALCULATED";
                    break;
            }
        }

        return errors;
    }

    /// <summary>
    /// Looks for the BIFF8 records by their bytes, which holds wherever the workbook's stream lies in one piece, as spreadsheet programs
    /// write it.
    /// </summary>
    private static Dictionary<(long, int), string> InXls(InputFile file, int sheet)
    {
        Dictionary<(long, int), string> errors = [];
        byte[] bytes = file.Head(int.MaxValue);
        for (int at = 0, current = -1; at < bytes.Length; at++)
        {
            var record = bytes.AsSpan(at);
            if (record is [0x09, 0x08, 0x10, 0, 0, 0x06, 0x10, 0, ..])
                current++;
            else if (
                current == sheet
                && record
                    is (
                        [0x05, 0x02, 0x08, 0, _, _, _, 0, _, _, _, 1, ..]
                        or [0x06, 0, _, _, _, _, _, 0, _, _, 2, 0, _, 0, 0, 0, 0xFF, 0xFF, ..]
                    )
            )
                errors[(BinaryPrimitives.ReadUInt16LittleEndian(record[4..]) + 1, record[6])] = "#ERROR";
        }

        return errors;
    }
}

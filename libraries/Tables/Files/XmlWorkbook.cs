using System.Globalization;
using System.Text;
using System.Xml;
using System.Xml.Linq;
using Ostwald.Tables.Rows;

namespace Ostwald.Tables.Files;

/// <summary>The sheets of an Excel 2003 XML workbook, which report writers often name .xls.</summary>
internal static class XmlWorkbook
{
    private const string Schema = "urn:schemas-microsoft-com:office:spreadsheet";
    private const int BytesSearchedForSchema = 4096;
    private const int MaxRows = 1 << 20;
    private const int MaxSheets = 500;

    private static readonly XNamespace Names = Schema;

    static XmlWorkbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static bool IsOne(Func<Stream> open)
    {
        using var content = open();
        var head = new byte[BytesSearchedForSchema];
        var length = content.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);

        // Without its zero bytes, UTF-16 can be searched as ASCII.
        var text = Encoding.Latin1.GetString(head, 0, length).Replace("\0", "", StringComparison.Ordinal);
        return text.Contains("Workbook", StringComparison.Ordinal) && text.Contains(Schema, StringComparison.Ordinal);
    }

    public static IReadOnlyList<Table> Open(string name, Func<Stream> open, bool fillsMergedCells)
    {
        XmlReader Read() =>
            XmlReader.Create(
                new ExpandingStream(open(), name, FileLimits.MaxWorkbookBytes),
                new XmlReaderSettings { CloseInput = true, CheckCharacters = false }
            );

        var (sheets, percentStyles) = Damage.Guard(name, () => Contents(Read));
        return
        [
            .. sheets.Select(
                (sheet, index) =>
                    SheetText.TableOf(name, sheet, title =>
                        Rows(title, Read, index, new Sheet(percentStyles, fillsMergedCells))
                    )
            ),
        ];
    }

    private static (List<string> Sheets, HashSet<string> PercentStyles) Contents(Func<XmlReader> read)
    {
        using var xml = read();
        var sheets = new List<string>();
        var percentStyles = new HashSet<string>();
        var style = "";
        while (xml.Read())
        {
            switch (xml.NodeType == XmlNodeType.Element && xml.NamespaceURI == Schema ? xml.LocalName : null)
            {
                case "Worksheet":
                    sheets.Add(Attribute(xml, "Name") ?? "");
                    break;
                case "Style":
                    style = Attribute(xml, "ID") ?? "";
                    break;
                case "NumberFormat"
                    when Attribute(xml, "Format") is var format
                        && (format == "Percent" || SheetText.IsPercentage(format)):
                    percentStyles.Add(style);
                    break;
            }
        }

        return sheets.Count <= MaxSheets
            ? (sheets, percentStyles)
            : throw new InvalidDataException($"It has over {MaxSheets} sheets.");
    }

    private static string? Attribute(XmlReader xml, string name) =>
        xml.GetAttribute(name, Schema) ?? xml.GetAttribute(name);

    private static string? Attribute(XElement? element, string name) =>
        (element?.Attribute(Names + name) ?? element?.Attribute(name))?.Value;

    private static IEnumerable<List<string>> Rows(string name, Func<XmlReader> read, int index, Sheet sheet)
    {
        using var xml = Damage.Guard(name, read);
        for (var passed = 0; passed <= index; passed++)
        {
            Damage.Guard(name, () => xml.ReadToFollowing("Worksheet", Schema));
        }

        using var inSheet = xml.ReadSubtree();
        while (Damage.Guard(name, () => NextRow(inSheet)) is { } row)
        {
            // A row says its number when those before it are left out.
            var number = Damage.Guard(name, () => Count(row, "Index", MaxRows));
            while (sheet.RowCount < number - 1)
            {
                yield return sheet.Next([]);
            }

            yield return Damage.Guard(name, () => sheet.Next(row.Elements(Names + "Cell")));
        }
    }

    private static XElement? NextRow(XmlReader xml)
    {
        if (!xml.ReadToFollowing("Row", Schema))
        {
            return null;
        }

        using var row = xml.ReadSubtree();
        return XElement.Load(row);
    }

    /// <summary>0 if the attribute is absent.</summary>
    private static int Count(XElement element, string attribute, int most)
    {
        var count = int.Parse(Attribute(element, attribute) ?? "0", NumberStyles.None);
        return count <= most ? count : throw new InvalidDataException($"'{attribute}' is over {most}.");
    }

    private sealed class Sheet(HashSet<string> percentStyles, bool fillsMergedCells)
    {
        private readonly MergedCells merged = new();

        public int RowCount { get; private set; }

        public List<string> Next(IEnumerable<XElement> elements)
        {
            var cells = new List<string>();
            foreach (var cell in elements)
            {
                var skipped = Count(cell, "Index", FileLimits.MaxColumns) - 1 - cells.Count;
                cells.AddRange(Enumerable.Repeat("", Math.Max(0, skipped)));
                var text = SheetText.Of(ValueOf(cell), percentStyles.Contains(Attribute(cell, "StyleID") ?? "Default"));
                if (fillsMergedCells && Count(cell, "MergeDown", MaxRows) is > 0 and var below)
                {
                    merged.Start(cells.Count, text, RowCount + below);
                }

                cells.Add(text);
                cells.AddRange(Enumerable.Repeat("", Count(cell, "MergeAcross", FileLimits.MaxColumns)));
                if (cells.Count > FileLimits.MaxColumns)
                {
                    throw new InvalidDataException($"A row has over {FileLimits.MaxColumns} cells.");
                }
            }

            merged.Fill(RowCount, cells);
            RowCount++;
            return cells;
        }

        private static object? ValueOf(XElement cell)
        {
            var data = cell.Element(Names + "Data");
            var text = data?.Value;
            return Attribute(data, "Type") switch
            {
                "Number" when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) =>
                    number,
                "DateTime"
                    when DateTime.TryParseExact(
                        text,
                        "yyyy-MM-dd'T'HH:mm:ss.FFFFFFF",
                        CultureInfo.InvariantCulture,
                        DateTimeStyles.None,
                        out var time
                    ) => time,
                "Boolean" => text == "1",
                _ => text,
            };
        }
    }
}

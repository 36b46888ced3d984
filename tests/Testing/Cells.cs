using System.Text;
using ExcelDataReader;

namespace Ostwald.Testing;

internal static class Cells
{
    /// <summary>The values that a viewer which does not calculate would show, by sheet and row.</summary>
    public static Dictionary<string, List<object?[]>> Of(string workbook)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using var reader = ExcelReaderFactory.CreateOpenXmlReader(File.OpenRead(workbook));
        var sheets = new Dictionary<string, List<object?[]>>();
        do
        {
            var rows = new List<object?[]>();
            sheets[reader.Name] = rows;
            while (reader.Read())
            {
                var cells = Enumerable.Range(0, reader.FieldCount).Select(reader.GetValue);
                rows.Add([.. cells.Select(cell => cell is "" ? null : cell)]);
            }
        } while (reader.NextResult());
        return sheets;
    }

    /// <summary>The first row that starts with <paramref name="label"/>.</summary>
    public static object?[] Row(this List<object?[]> sheet, string label) => sheet.First(row => label.Equals(row[0]));
}

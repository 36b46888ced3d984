using ClosedXML.Excel;
using Ostwald.Tables.Files;

namespace Ostwald.Testing;

/// <summary>A version of the reader that exists only in tests, and files that versions read differently.</summary>
internal static class TestReaders
{
    /// <summary>A serial that is 07:55:12 on 15 May 2001. Only the version of the tests takes it for 08:00.</summary>
    public const string JustBeforeEight = "37026.33";

    public static ReaderVersion Rounding { get; } = ReaderVersion.Third with { Number = 900, MaxSnapSeconds = 600 };

    public static ReaderVersions OfLaterRelease { get; } =
        new(ReaderVersion.First, ReaderVersion.Second, ReaderVersion.Third, Rounding);

    /// <summary>A workbook of text cells. A sheet's rows are separated by '|'.</summary>
    public static byte[] Workbook(params string[] sheets)
    {
        using var workbook = new XLWorkbook();
        foreach (var rows in sheets)
        {
            workbook.AddWorksheet().Cell("A1").InsertData(rows.Split('|').Select(row => row.Split(',')).ToList());
        }

        using var file = new MemoryStream();
        workbook.SaveAs(file);
        return file.ToArray();
    }
}

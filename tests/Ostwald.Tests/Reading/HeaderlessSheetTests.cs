using ClosedXML.Excel;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Readings.Production;
using Ostwald.Tables.Files;

namespace Ostwald.Tests.Reading;

/// <summary>Which second sheets, without a header, count as data. Rows are separated by '|'.</summary>
public sealed class HeaderlessSheetTests
{
    private const string Refusal =
        "'Second', line 1: This sheet has rows of data and no header. "
        + "Give it the header of the sheet that it continues.";

    [Theory]
    [InlineData("2011-05-15,910,60")]
    [InlineData("2011-05-15,,60")]
    [InlineData("2011-05-15,Bad,Bad|2011-05-16,910,60")]
    public void Readings_with_a_time_first_and_a_number_in_the_first_rows_are_refused(string second) =>
        AssertRefused(() => Export.Read(Export.Usual, Workbook("time,N2O,FLOW", second)));

    [Theory]
    [InlineData("2011-05-15,910,60")]
    [InlineData("2011-05-15,910,")]
    public void Production_with_every_required_value_in_the_first_row_is_refused(string second) =>
        AssertRefused(() => ReadProduction(second));

    [Theory]
    [InlineData("")]
    [InlineData("Notes,910,60")]
    [InlineData("2011-05-15,Exported by the shift,")]
    public void An_empty_sheet_or_one_of_notes_is_passed_over(string second)
    {
        Assert.Single(Export.Read(Export.Usual, Workbook("time,N2O,FLOW", second)).Hours);
        Assert.Single(ReadProduction(second));
    }

    private static void AssertRefused(Func<object> read) =>
        Assert.EndsWith(Refusal, Assert.Throws<BadInputException>(read).Message, StringComparison.Ordinal);

    private static IReadOnlyList<ProductionDay> ReadProduction(string second) =>
        ProductionReader.Read(InputFile.Of("file", Workbook("date,tonnes,strength", second)), Export.Usual);

    private static byte[] Workbook(string header, string second)
    {
        using var workbook = new XLWorkbook();
        AddSheet(workbook, "First", $"{header}|2011-05-14,900,60");
        AddSheet(workbook, "Second", second);
        using var file = new MemoryStream();
        workbook.SaveAs(file);
        return file.ToArray();
    }

    private static void AddSheet(XLWorkbook workbook, string name, string rows) =>
        workbook.AddWorksheet(name).Cell("A1").InsertData(rows.Split('|').Select(row => row.Split(',')).ToList());
}

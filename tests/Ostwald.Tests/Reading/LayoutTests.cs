using ClosedXML.Excel;

namespace Ostwald.Tests.Reading;

public sealed class LayoutTests
{
    private const string TwoHours = "2023-01-01 00:00 700.5 5.5|2023-01-01 01:00 - 6.5";

    [Theory]
    [InlineData("Messstelle;time;Messgröße|N2O;T0;700,5|FLOW;T0;5,5|FLOW;T1;6,5")]
    [InlineData("site,a,time,b,c|X,1,T0,N2O,700.5|X,2,T0,FLOW,5.5|X,3,T1,FLOW,6.5|X,4,T1,FLOW,6.5")]
    [InlineData(
        "name,sensor,time,min,avg,max|stack,N2O,T0,1.5,700.5,999.5|stack,FLOW,T0,1.5,5.5,9.5|stack,FLOW,T1,1.5,6.5,9.5"
    )]
    [InlineData(
        "time                 N2O     FLOW|-------------------  ------  ----|T0     700.5   5.5|T1             6.5"
    )]
    [InlineData("             time      N2O   FLOW|T0    700.5    5.5|T1             6.5")]
    [InlineData("time N2O FLOW|T0 700,5 5,5|T1 NaN 6,5")]
    [InlineData("time,Stack,|,N2O,FLOW|T0,700.5,5.5|T1,,6.5")]
    [InlineData(",N2O,FLOW|time,mg/Nm3,Nm3/h|T0,700.5,5.5|T1,,6.5")]
    public void Each_layout_gives_the_same_hours(string file) =>
        Assert.Equal(TwoHours, Export.Usual.Gives(Timed(file)));

    [Fact]
    public void A_long_table_s_tags_may_first_appear_far_down()
    {
        var others = string.Concat(Enumerable.Repeat("NOX,T0,1|", 5000));
        Assert.Equal(TwoHours, Export.Usual.Gives(Timed($"a,time,b|{others}N2O,T0,700.5|FLOW,T0,5.5|FLOW,T1,6.5")));
    }

    [Fact]
    public void Two_columns_that_could_hold_the_values_are_asked_about()
    {
        var file = Timed("a,time,raw,corrected|N2O,T0,650.5,700.5|FLOW,T0,5.5,5.5|FLOW,T1,6.5,6.5");
        Export.Usual.Refuses(file, "'raw', 'corrected'", "readings.valueColumn");
        Assert.Equal(TwoHours, Export.Usual.With("'valueColumn': 'corrected'").Gives(file));
    }

    [Fact]
    public void A_row_with_a_gap_and_no_padding_to_place_it_is_refused() =>
        Export.Usual.Refuses(Timed("time N2O FLOW|T0 700.5 5.5|T0 700.5 5.5|T1 6.5"), "line 4", "do not line up");

    [Theory]
    [InlineData("N2O,T0,700.5|FLOW,T0,5.5")]
    [InlineData("T0,700.5,5.5|T1,700.5,6.5")]
    public void A_refusal_quotes_no_row_of_data_as_the_header(string file) =>
        Assert.DoesNotContain(
            "700.5",
            Export.Refusal(Export.Usual, Export.Lines(Timed(file))),
            StringComparison.Ordinal
        );

    // The clocks go forward on this day, so its third hour is empty.
    [Theory]
    [InlineData("H{0:00}", 1, "start")]
    [InlineData("{0}", 1, "end")]
    [InlineData("{0:00}:00", 0, "start")]
    [InlineData("{0}시", 1, "start")]
    public void A_day_may_have_a_column_for_each_hour(string label, int first, string marks)
    {
        var hours = Enumerable.Range(0, 24).ToList();
        var header = string.Join(',', hours.Select(hour => $"{string.Format(null, label, hour + first)},V{hour}"));
        var values = string.Join(',', hours.Select(hour => hour == 2 ? "," : $"{hour},{(hour == 5 ? "Bad" : "Good")}"));
        var mapping = Export.Usual.With($"'time': {{'marks': '{marks}'}}");

        var read = mapping.Gives($"Date,Tag,{header},Mean|2023-03-26,N2O,{values},12.5").Split('|');
        Assert.Equal(["2023-03-25 23:00 0 -", "2023-03-26 00:00 1 -", "2023-03-26 01:00 3 -"], read[..3]);
        Assert.Equal((22, "2023-03-26 21:00 23 -"), (read.Length, read[^1]));
        Assert.Equal(read, mapping.Gives($"Signal: N2O|Date,{header}|2023-03-26,{values}").Split('|'));
    }

    [Fact]
    public void A_day_s_mean_is_never_taken_for_its_hours()
    {
        var hours = Enumerable.Range(0, 24).ToList();
        string File(Func<int, string> label) =>
            $"Date,Tag,{string.Join(',', hours.Select(label))},Avg|2023-01-01,N2O,{string.Join(',', hours)},11.5";

        Assert.EndsWith(
            "22:00 23 -",
            Export.Usual.Gives(File(hour => $"{((hour + 11) % 12) + 1} {(hour < 12 ? "AM" : "PM")}")),
            StringComparison.Ordinal
        );
        Export.Usual.Refuses(File(hour => $"slot {(char)('a' + hour)}"), "If these are hours");
    }

    [Fact]
    public void A_merged_cell_counts_in_each_of_its_rows()
    {
        using var workbook = new XLWorkbook();
        var sheet = workbook.AddWorksheet();
        object?[][] rows =
        [
            ["Date", "Time", "Stack", null],
            [null, null, "N2O", "FLOW"],
            ["2023-01-01", "01:00", 700.5, 5.5],
            [null, "02:00", null, 6.5],
        ];
        sheet.Cell("A1").InsertData(rows);
        Array.ForEach(["A1:A2", "B1:B2", "C1:D1", "A3:A4"], range => sheet.Range(range).Merge());
        using var file = new MemoryStream();
        workbook.SaveAs(file);

        Assert.Equal(TwoHours.Split('|'), Export.Read(Export.Usual, file.ToArray()).Hours.Shown());
    }

    [Fact]
    public void An_XML_workbook_may_leave_out_cells_and_rows_and_merge_them()
    {
        const string Xml = """
            <?xml version="1.0"?>
            <Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"
              xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet">
            <Worksheet ss:Name="Cover">
              <Table><Row><Cell><Data ss:Type="String">Report</Data></Cell></Row></Table></Worksheet>
            <Worksheet ss:Name="Data"><Table>
            <Row ss:Index="3"><Cell><Data>Date</Data></Cell><Cell><Data>Time</Data></Cell>
              <Cell ss:MergeAcross="1"><Data>N2O</Data></Cell><Cell><Data>FLOW</Data></Cell></Row>
            <Row><Cell ss:MergeDown="1"><Data ss:Type="DateTime">2023-01-01T00:00:00.000</Data></Cell>
              <Cell><Data ss:Type="DateTime">1899-12-31T01:00:00.000</Data></Cell>
              <Cell ss:MergeAcross="1"><Data ss:Type="Number">700.5</Data></Cell>
              <Cell><Data ss:Type="Number">5.5</Data></Cell></Row>
            <Row><Cell ss:Index="2"><Data>02:00</Data></Cell>
              <Cell ss:Index="5"><Data ss:Type="Number">6.5</Data></Cell></Row>
            </Table></Worksheet></Workbook>
            """;
        Assert.Equal(TwoHours.Split('|'), Export.Hours(Export.Usual, Xml).Shown());
        Assert.Contains("damaged", Export.Refusal(Export.Usual, Xml[..^40]), StringComparison.Ordinal);
    }

    private static string Timed(string file) =>
        file.Replace("T0", "2023-01-01 00:00Z", StringComparison.Ordinal)
            .Replace("T1", "2023-01-01 01:00Z", StringComparison.Ordinal);
}

using System.IO.Compression;
using System.Text;
using ClosedXML.Excel;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Plants.Numbers;
using Ostwald.Readings.Blocks;
using Ostwald.Readings.Exports;
using Ostwald.Readings.Production;
using Ostwald.Tables.Files;

namespace Ostwald.Tests.Reading;

/// <summary>The same two hours, as many programs write them, under one unchanged mapping.</summary>
public sealed class FormatTests
{
    private const string Plain = "time,N2O,FLOW\n2011-05-14 23:00,1909.5,80764.5\n2011-05-15 00:00,12.25,81000\n";

    private static readonly string[] Expected = ["2011-05-14 21:00 1909.5 80764.5", "2011-05-14 22:00 12.25 81000"];

    [Theory]
    [InlineData("time;N2O;FLOW\r\n14.05.2011 23:00;1.909,5;80 764,5\r\n15.05.2011 00:00;12,25;81.000\r\n")]
    [InlineData("time,N2O,FLOW\n2011-05-14 23:00,１９０９．５,٨٠٧٦٤٫٥\n2011-05-15 00:00,１２.２５,81000\n")]
    [InlineData("time\tN2O\tFLOW\r5/14/11 11:00 PM\t1,909.5\t80,764.5\r5/15/11 12:00 AM\t12.25\t81,000")]
    [InlineData("sep=|\n Time | n2o | Flow \n14-May-11 23:00:00|1909.5|8.07645E4\n14-May-11 24:00:00|+12.25|81'000\n")]
    [InlineData(
        "Stack report, unit 2\n\n"
            + "Timestamp,N2O [mg/Nm3],FLOW (Nm³/h),Note\n"
            + ",mg/Nm3,Nm3/h,\n"
            + "2011-05-14T21:00:00Z,1909.5,80764.5,\"a, \"\"b\"\"\n"
            + "c\"\n"
            + ",,,\n"
            + "2011-05-15T00:00:00.000+0200,12.25,81000,12\" pipe\n"
            + "Total,1921.75,161764.5\n"
            + "2 rows exported\n"
    )]
    [InlineData("Date,Time,N2O,FLOW\n14/05/2011,23:00,\"1,909.5\",80764.5\n15/05/2011,0:00:00,12.25,81000\n")]
    [InlineData("time,N2O,FLOW\n40677.95833,1909.5,80764.5\n40678,12.25,81000\n")]
    [InlineData("time,N2O,FLOW\n1305410400000,12.25,81000\n1305406800,1909.5,80764.5\n1305406800,1909.5,80764.5\n")]
    [InlineData(
        "\"TOA5\",\"Stack\",\"CR1000\"\n"
            + "\"TIMESTAMP\",\"RECORD\",\"N2O\",\"FLOW\"\n"
            + "\"TS\",\"RN\",\"mg/Nm3\",\"\"\n"
            + "\"\",\"\",\"Avg\",\"Avg\"\n"
            + "\"2011-05-14 23:00:00\",1,1909.5,80764.5\n"
            + "\"2011-05-15 00:00:00\",2,12.25,81000\n"
            + "\"2011-05-15 01:00:00\",3,\"NAN\",\"NAN\"\n"
    )]
    [InlineData(
        "VarName;TimeString;VarValue;Validity\n"
            + "N2O;14.05.2011 23:00:00;1909,5;1\n"
            + "OTHER;14.05.2011 23:00:00;7;1\n"
            + "FLOW;14.05.2011 23:00:00;80764,5;1\n"
            + "N2O;15.05.2011 00:00:00;12,25;1\n"
            + "FLOW;15.05.2011 00:00:00;81000;1\n"
            + "N2O;15.05.2011 01:00:00;5;0\n"
            + "$RT_OFF$;15.05.2011 01:00:00;0;2\n"
    )]
    [InlineData(
        "time,N2O,time,FLOW\n"
            + "2011-05-14 23:00,1909.5,2011-05-15 00:00,81000\n"
            + "2011-05-15 00:00,12.25,2011-05-14 23:00,80764.5\n"
            + "2011-05-15 01:00,Bad\n"
    )]
    [InlineData(
        "N2O,,FLOW,\n"
            + "Timestamp,Value,Timestamp,Value\n"
            + "14-May-11 23:00:00,1909.5,15-May-11 00:00:00,81000\n"
            + "15-May-11 00:00:00,12.25,14-May-11 23:00:00,80764.5\n"
    )]
    [InlineData(
        "N2O,,FLOW,\n"
            + "14-May-11 23:00:00,1909.5,15-May-11 00:00:00,81000\n"
            + "15-May-11 00:00:00,12.25,14-May-11 23:00:00,80764.5\n"
    )]
    [InlineData(
        "N2O time,N2O value,FLOW time,FLOW value\n"
            + "14-May-11 23:00:00,1909.5,15-May-11 00:00:00,81000\n"
            + "15-May-11 00:00:00,12.25,14-May-11 23:00:00,80764.5\n"
    )]
    [InlineData(
        "time,N2O,N2O quality,FLOW,FLOW_status\n"
            + "2011-05-14 23:00,1909.5,192,80764.5,0\n"
            + "2011-05-15 00:00,12.25,Good,81000,OK\n"
            + "2011-05-15 01:00,5,24,6,Uncertain\n"
    )]
    [InlineData(
        "time;N2O (mg/m³ dry);FLOW [m³n/hr]\n14. Mai 2011 23:00;1909,5;80764,5\n15. Mai 2011 00:00;12,25;81000\n"
    )]
    [InlineData("time,N2O (AI-101),FLOW [avg]\n2011-05-14 22:59:59,1909.5,80764.5\n2011-05-14 23:59:55,12.25,81000\n")]
    public void Text_is_read_as_it_was_meant(string file) =>
        Assert.Equal(Expected, Export.Hours(Export.Usual, file).Shown());

    [Theory]
    [InlineData(65001, true)]
    [InlineData(1200, true)]
    [InlineData(1200, false)]
    [InlineData(1201, true)]
    [InlineData(12000, true)]
    [InlineData(1250, false)]
    public void Any_encoding_finds_a_column_with_a_Polish_name(int codePage, bool withMark)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        byte[] file =
        [
            .. withMark ? encoding.Preamble : [],
            .. encoding.GetBytes(Plain.Replace("FLOW", "Przepływ", StringComparison.Ordinal)),
        ];
        Assert.Equal(
            Expected,
            Export
                .Read(Export.Usual.With(Channel.Flow, new() { Column = "przepływ", Unit = "Nm3/h" }), file)
                .Hours.Shown()
        );
    }

    [Theory]
    [InlineData("xlsx")]
    [InlineData("gzip")]
    [InlineData("zip")]
    [InlineData("xlsx in zip")]
    public void Workbooks_and_archives_are_read_and_refused_when_cut_short(string kind)
    {
        var file = kind switch
        {
            "xlsx" => Workbook(),
            "gzip" => Gzip(Encoding.UTF8.GetBytes(Plain)),
            "zip" => Zip(Encoding.UTF8.GetBytes(Plain)),
            _ => Zip(Workbook()),
        };
        Assert.Equal(Expected, Export.Read(Export.Usual, file).Hours.Shown());
        Assert.Contains(
            "cut short",
            Assert.Throws<BadInputException>(() => Export.Read(Export.Usual, file[..^12])).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void What_expands_or_runs_past_a_limit_is_refused()
    {
        var bomb = Encoding.ASCII.GetBytes(Plain + new string('\n', 40 << 20));
        byte[][] files =
        [
            Gzip(bomb),
            Zip(bomb),
            Encoding.ASCII.GetBytes(Plain + new string('9', 2 << 20)),
            Encoding.ASCII.GetBytes(Plain + new string(',', 5000)),
            Encoding.ASCII.GetBytes(Plain + "2111-05-15 00:00,1,1\n"),
        ];
        Assert.All(files, file => Assert.Throws<TooLargeException>(() => Export.Read(Export.Usual, file)));
    }

    [Theory]
    [InlineData("01/02/2011 00:00,1,2\n02/02/2011 00:00,1,2\n", "line 2", "readings.time.dateOrder")]
    [InlineData("13/02/2011 00:00,1,2\n02/13/2011 00:00,1,2\n", "line 3", "day first")]
    [InlineData("2011-03-27 02:00,1,2\n", "line 2", "does not exist")]
    [InlineData("2011-05-14 23:00,1909,5,80764,5\n", "line 2", "5 cells")]
    [InlineData("2011-05-14 23:00,\"1,909\",2\n", "line 2", "readings.decimalMark")]
    [InlineData("2011-05-14 23:00,1.5,2\n2011-05-15 00:00,\"12,25\",2\n", "line 3", "decimal point")]
    [InlineData("2011-05-14 23:00,1,2\n2011-05-14 23:00,1,3\n", "line 3", "line 2")]
    [InlineData("2011-05-14 23:00,1,2\n,1,3\n", "line 3", "no time")]
    [InlineData("2011-05-14 23:00,\"1,2\n2011-05-15 00:00,1,2\n2011-05-15 01:00,1\",2\n", "line 2", "quote")]
    [InlineData("2011-05-14 23:00,1,2\n2011-05-15 00:00,19", "line 3", "stops in the middle")]
    [InlineData("2011-05-14 23:00,1,2\ntime,FLOW,N2O\n2011-05-15 00:00,2,1\n", "line 3", "second header")]
    [InlineData(",ppm,Nm3/h\n2011-05-14 23:00,1,2\n", "line 2", "in ppm")]
    [InlineData(",ppb,Nm3/h\n2011-05-14 23:00,1,2\n", "line 2", "in ppb")]
    [InlineData(",vol%,Nm3/h\n2011-05-14 23:00,1,2\n", "line 2", "in vol%")]
    [InlineData(",,Nm³/min\n2011-05-14 23:00,1,2\n", "line 2", "in Nm³/min")]
    [InlineData(",,SCFM\n2011-05-14 23:00,1,2\n", "line 2", "in SCFM")]
    [InlineData(",,Sm3/h\n2011-05-14 23:00,1,2\n", "line 2", "in Sm3/h")]
    [InlineData("2011-05-14 23:00,1 ppm,2\n", "line 2", "in ppm")]
    [InlineData("1.30541E+12,1,2\n", "line 2", "not a time")]
    public void What_could_be_misread_is_refused_with_its_line(string rows, string line, string cause)
    {
        var refusal = Export.Refusal(Export.Usual, $"time,N2O,FLOW\n{rows}");
        Assert.Contains($"file1, {line}", refusal, StringComparison.Ordinal);
        Assert.Contains(cause, refusal, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(Channel.OxidationPressure, "bar", "barg", false)]
    [InlineData(Channel.OxidationPressure, "bar", "psig", true)]
    [InlineData(Channel.StackPressure, "bar", "barg", true)]
    [InlineData(Channel.StackPressure, "MPa", "MPa", false)]
    [InlineData(Channel.Acid, "t/h", "tonnes / hour", false)]
    [InlineData(Channel.Acid, "t/h", "100%", false)]
    [InlineData(Channel.Acid, "t/h", "lb/h", true)]
    [InlineData(Channel.Acid, "t/h", "TPD", true)]
    [InlineData(Channel.OxidationTemperature, "degC", "Deg C", false)]
    [InlineData(Channel.OxidationTemperature, "degC", "°F", true)]
    [InlineData(Channel.AmmoniaAirRatio, "%", "NH3/air", false)]
    public void A_stated_unit_is_told_from_a_remark(Channel channel, string mapped, string stated, bool contradicts) =>
        Assert.Equal(contradicts, StatedUnits.Contradicts(stated, channel, Units.Get(channel, mapped)));

    [Theory]
    [InlineData("time", "N2O", "FLOW")]
    [InlineData("date", "tonnes", "strength")]
    public void A_sheet_that_continues_another_without_a_header_is_refused(params string[] header)
    {
        using var workbook = new XLWorkbook();
        workbook
            .AddWorksheet("First")
            .Cell("A1")
            .InsertData(new object[][] { header, [new DateTime(2011, 5, 14), 900, 60] });
        workbook.AddWorksheet("Second").Cell("A1").InsertData(new object[][] { [new DateTime(2011, 5, 15), 910, 60] });
        using var file = new MemoryStream();
        workbook.SaveAs(file);
        var refusal = Assert.Throws<BadInputException>(object? () =>
            header[0] == "time"
                ? Export.Read(Export.Usual, file.ToArray())
                : ProductionReader.Read(InputFile.Of("file", file.ToArray()), Export.Usual)
        );
        Assert.Contains(
            "'Second', line 1: This sheet has rows of data and no header",
            refusal.Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Status_text_and_sentinels_are_missing_and_counted()
    {
        string[] entries =
        [
            "Bad",
            "Calc Failed",
            "[-11059] No Good Data For Calculation",
            "NAN",
            "---",
            "",
            "-9999",
            "1e29",
            "3.4028235E+38",
            "Bad",
        ];
        var rows = entries.Select((entry, hour) => $"2011-05-14 {hour:00}:00,{entry},5\n");
        var file = $"time,N2O,FLOW\n{string.Concat(rows)}2011-05-14 15:00,7,5\n";
        var (hours, tables) = Export.Read(
            Export.Usual.With(layout => layout with { Sentinels = [-9999] }),
            Encoding.UTF8.GetBytes(file)
        );
        Assert.Equal(1, hours.Sum(hour => hour.Counts[0]));
        Assert.Equal(11, tables[0].Rows);
        Assert.Equal(1, tables[0].GapCount);
        Assert.Equal(10, tables[0].Missing.Sum(missing => missing.Count));
        Assert.Contains(new MissingValues(Channel.N2o, "Bad", 2, 2), tables[0].Missing);
    }

    [Theory]
    [InlineData("wincc_comma_us.csv", "Tag4", "2023-02-10T17:45:20", 1693)]
    [InlineData("campbell_toaci1_hourly.dat", "Canal_Hgt_Avg", "2016-04-21T13:00:00", 4.244)]
    [InlineData("campbell_toaci1_7999.dat", "OB", "2014-10-06T12:15:00", 73.13)]
    public void Real_exports_are_read(string file, string column, string first, double value)
    {
        var mapping = new Mapping(
            "UTC",
            Export.Usual.Readings with
            {
                Time = new TimeColumn { Column = "when", DateOrder = DateOrder.MonthFirst },
                Channels = new Dictionary<Channel, ChannelMapping>
                {
                    [Channel.N2o] = new() { Column = column, Unit = "ppm" },
                },
            }
        );
        var input = InputFile.Of(file, File.ReadAllBytes(Repository.Public($"exports/{file}")));
        var parts = new List<BlockPart>();
        var table = ExportReader.Read(input, mapping, parts.Add).Single();
        Assert.Equal((first, value), ($"{table.First:s}", parts[0].Block.Values[0]![0]));
    }

    private static byte[] Workbook()
    {
        using var workbook = new XLWorkbook();
        workbook.AddWorksheet("Notes").Cell("A1").Value = "Nothing here";
        workbook
            .AddWorksheet("Data")
            .Cell("A2")
            .InsertData(
                new object[][]
                {
                    ["time", "N2O", "FLOW"],
                    [new DateTime(2011, 5, 14, 22, 59, 59, 997), 1909.5, "80 764,5"],
                    [new DateTime(2011, 5, 15), 12.25, 81000],
                }
            );
        using var file = new MemoryStream();
        workbook.SaveAs(file);
        return file.ToArray();
    }

    private static byte[] Gzip(byte[] content)
    {
        using var file = new MemoryStream();
        using (var gzip = new GZipStream(file, CompressionLevel.Optimal))
        {
            gzip.Write(content);
        }

        return file.ToArray();
    }

    private static byte[] Zip(byte[] content)
    {
        using var file = new MemoryStream();
        using (var zip = new ZipArchive(file, ZipArchiveMode.Create))
        {
            zip.CreateEntry("__MACOSX/._export");
            using var entry = zip.CreateEntry("may/export").Open();
            entry.Write(content);
        }

        return file.ToArray();
    }
}

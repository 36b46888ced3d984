using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;

namespace Ostwald.Tests.Reading;

public sealed class StatedUnitTests
{
    private const string Row = "2023-01-01 00:00Z";

    [Theory]
    [InlineData("n2o", "mg/Nm3", "AT1 ppm", "AT1 mg/Nm³")]
    [InlineData("n2o", "mg/Nm3", "AT1_ppmv", "AT1_mg_Nm3")]
    [InlineData("n2o", "ppm", "AT1 [mg/m3] 1h avg", "AT1 / ppm")]
    [InlineData("n2o", "mg/Nm3", "AT1 (mg/Nm3 @ 3% O2)", "AT1 (dry)")]
    [InlineData("flow", "Nm3/h", "FT1, m3/h", "FT1 in m³(n)/h")]
    [InlineData("flow", "Nm3/h", "FT1 (1000 Nm3/h)", "FT1_Nm3_h")]
    [InlineData("flow", "kNm3/h", "FT1 Nm3h", "FT1 [Nm3/h x 1000]")]
    [InlineData("flow", "Nm3/h", "FT1 (Sm3/h)", "FT1 (Nm3)")]
    [InlineData("flow", "Nm3/h", "FT1 [万m3/h]", "FT1 [Nm3/h, dry]")]
    [InlineData("flow", "Nm3/h", "FT1 [mil. Nm3/h]", "FT1 [in Nm3/h]")]
    [InlineData("stackPressure", "kPa", "PT1 [kPa 表压]", "PT1 [ｋＰａ]")]
    [InlineData("stackPressure", "MPa", "PT1 (mPa)", "PT1 (MPa)")]
    [InlineData("stackPressure", "bar", "PT1 (bar(g))", "PT1 (bar(a))")]
    [InlineData("stackPressure", "kPa", "PT1 kPa gauge", "PA_1 kPa abs")]
    [InlineData("stackTemperature", "degC", "TT1 (F)", "TT1 ℃")]
    [InlineData("stackTemperature", "degC", "TT1 [K]", "TT1 (C)")]
    [InlineData("acid", "t/h", "Acid 60% (t/h)", "Acid 100% (t/h)")]
    [InlineData("ammoniaFlow", "t/h", "NH3_kg_h", "NH3 tonnes per hour")]
    public void A_header_that_the_mapping_quotes_whole_must_agree_with_its_unit(
        string channel,
        string unit,
        string wrong,
        string right
    )
    {
        Mapping Quoting(string header, string more = "") =>
            Export.Usual.With($"'channels': {{'{channel}': {{'column': '{header}', 'unit': '{unit}'{more}}}}}");
        string File(string header) => $"time,\"{header}\"|{Row},5";

        Quoting(wrong).Refuses(File(wrong), "line 1", "ignoredLabel");
        Assert.Single(Export.Hours(Quoting(wrong, $", 'ignoredLabel': '{wrong}'"), Export.Lines(File(wrong))));
        Assert.Single(Export.Hours(Quoting(right), Export.Lines(File(right))));
    }

    [Theory]
    [InlineData($"time,N2O,FLOW|{Row},5 UNIT,6")]
    [InlineData($"time,N2O,FLOW|{Row},5UNIT,6 Nm3/h")]
    [InlineData($"s,UNIT,Nm3/h|time,N2O,FLOW|{Row},5,6")]
    [InlineData($"# N2O: stack gas in UNIT|# Logged hourly|# By the DCS|time,N2O,FLOW|{Row},5,6")]
    [InlineData($"Tag,Units|N2O,UNIT|FLOW,Nm3/h|time,N2O,FLOW|{Row},5,6")]
    [InlineData($"time,N2O,Unit,FLOW,Unit|{Row},5,UNIT,6,Nm3/h")]
    [InlineData($"time,N2O,FLOW,N2O unit|{Row},5,6,UNIT")]
    [InlineData($"time,N2O (mg/Nm3),FLOW|{Row},,6|time,N2O (UNIT),FLOW|{Row},5,")]
    [InlineData($"tag,time,value,x|N2O,{Row},5,UNIT|FLOW,{Row},6,Nm3/h")]
    [InlineData($"tag,time,value,about|N2O,{Row},5,Stack N2O in UNIT|FLOW,{Row},6,Stack flow")]
    [InlineData($"tag,time,value|N2O [UNIT],{Row},5|FLOW,{Row},6")]
    public void A_unit_anywhere_else_must_agree_too(string file)
    {
        Assert.Equal(
            "2023-01-01 00:00 5 6",
            Export.Usual.Gives(file.Replace("UNIT", "mg/Nm³", StringComparison.Ordinal))
        );
        Export.Usual.Refuses(
            file.Replace("UNIT", "ppm", StringComparison.Ordinal),
            "in ppm",
            "readings.channels.n2o.unit"
        );
    }

    [Theory]
    [InlineData("1.07 K", "'suffixFactors': {'K': 1000}", "1070")]
    [InlineData("1.5k", "'suffixFactors': {'k': 1000}", "1500")]
    [InlineData("700 E", "'badMarks': ['E']", "-")]
    [InlineData(">4000", "'badMarks': ['>']", "-")]
    public void A_number_with_a_mark_is_never_just_missing(string cell, string answer, string mean)
    {
        var file = $"time,N2O,FLOW|2022-12-31 23:00Z,1.5,6|{Row},{cell},6";
        Export.Usual.Refuses(file, "line 3", cell, "suffixFactors", "badMarks");
        Assert.EndsWith($"00:00 {mean} 6", Export.Usual.With(answer).Gives(file), StringComparison.Ordinal);
    }

    [Fact]
    public void A_unit_row_s_entry_that_is_not_known_is_asked_about() =>
        Export.Usual.Refuses($"time,N2O,FLOW|,mA,Nm3/h|{Row},5,6", "line 2", "'mA'", "ignoredLabel");

    [Fact]
    public void Two_columns_under_one_tag_are_asked_about()
    {
        var file = $"time,N2O,,FLOW|,corrected,measured,|{Row},9,5,6";
        Export.Usual.Refuses(file, "readings.valueColumn");
        Assert.Equal("2023-01-01 00:00 5 6", Export.Usual.With("'valueColumn': 'measured'").Gives(file));
    }

    [Fact]
    public void Wet_and_dry_headers_need_their_bases_stated() =>
        Export.Usual.Refuses($"time,N2O (dry),FLOW (wet)|{Row},5,6", "'basis'");

    [Fact]
    public void A_column_of_maxima_is_not_taken_for_the_mean()
    {
        Export.Usual.Refuses($"time,N2O (max),FLOW|{Row},5,6", "not a mean");
        Assert.Equal("2023-01-01 00:00 5 6", Export.Usual.Gives($"time,N2O,,,FLOW|,Min,Max,Avg,Avg|{Row},1,9,5,6"));
    }

    // 1000 m3/h at 0 °C and twice the normal pressure is 2000 Nm3/h.
    [Theory]
    [InlineData("'unit': 'barg'", "'constant': 101.325, 'unit': 'kPa'", "1.01325")]
    [InlineData("'unit': 'kPag'", "'column': 'B', 'unit': 'hPa'", "107.65")]
    public void A_gauge_pressure_is_added_to_the_atmosphere_s(string gauge, string atmosphere, string reading)
    {
        var channels =
            $"'flow': {{'unit': 'm3/h'}}, 'stackTemperature': {{'constant': 0, 'unit': 'degC'}}, 'stackPressure': "
            + $"{{'column': 'P', {gauge}}}";
        var mapping = Export.Usual.With($"'channels': {{{channels}, 'atmosphericPressure': {{{atmosphere}}}}}");
        var hour = Export.Hours(mapping, $"time,N2O,FLOW,P,B\n{Row},5,1000,{reading},950\n")[0];

        Figures.Near(2000, hour.Means[(int)Channel.Flow], 1e-12);
        Assert.Contains(
            "atmosphericPressure",
            Assert.Throws<BadInputException>(() => Export.Usual.With($"'channels': {{{channels}}}")).Message,
            StringComparison.Ordinal
        );
    }
}

using System.Text;
using Ostwald.Contracts.Readings;

namespace Ostwald.Tests.Reading;

/// <summary>In each table the second N2O reading is a zero that the file calls bad.</summary>
public sealed class FlagTests
{
    private const string Voided = "2023-01-01 00:00 700 5|2023-01-01 01:00 - 6|2023-01-01 02:00 900 7";
    private const string Counted = "2023-01-01 00:00 700 5|2023-01-01 01:00 0 6|2023-01-01 02:00 900 7";

    [Theory]
    [InlineData("Zustand", "Good", "Bad")]
    [InlineData("x", "Good, non-specific", "Bad - sensor failure")]
    [InlineData("x", "192", "0")]
    [InlineData("x", "216", "24")]
    [InlineData("x", "", "M")]
    [InlineData("", "OK", "Uncertain")]
    [InlineData("Status", "0", "4")]
    [InlineData("Quality,x", "0,192", "1,0")]
    [InlineData("Good,Questionable", "True,False", "True,True")]
    public void A_long_table_s_flags_are_known_by_their_values(string header, string good, string bad) =>
        Assert.Equal(Voided, Export.Usual.Gives(Long(header, Quoted(header, good), Quoted(header, bad))));

    [Theory]
    [InlineData("100", "0", "'lowestGoodQuality': 75")]
    [InlineData("99.5", "12.5", "'lowestGoodQuality': 75")]
    [InlineData("measured", "substituted", "'goodQuality': ['measured']")]
    [InlineData("1", "0", "'goodQuality': ['1']")]
    [InlineData("V", "N", "'goodQuality': ['V']")]
    public void Any_other_column_that_varies_within_a_tag_is_asked_about(string good, string bad, string answer)
    {
        var file = Long("x", good, bad);
        Export.Usual.Refuses(file, "line 4", "'x'", "qualityColumn", "ignoredColumns");
        Assert.Equal(
            Voided,
            Export.Usual.With($"'channels': {{'n2o': {{'qualityColumn': 'x'}}}}, {answer}").Gives(file)
        );
        Assert.Equal(Counted, Export.Usual.With("'ignoredColumns': ['x']").Gives(file));
    }

    [Fact]
    public void A_row_s_number_and_a_copy_of_its_value_or_time_are_not_asked_about()
    {
        var rows = Long("id,copy,written", "", "")
            .Split('|')
            .Select((row, index) => index == 0 ? row : $"{row}{index},{row.Split(',')[2]},{row.Split(',')[1]}");
        Assert.Equal(Counted, Export.Usual.Gives(string.Join('|', rows)));
    }

    [Fact]
    public void A_quality_column_that_is_not_there_is_refused() =>
        Export
            .Usual.With("'channels': {'n2o': {'qualityColumn': 'Qual'}}")
            .Refuses(Long("x", "Good", "Bad"), "'Qual' is missing");

    [Fact]
    public void A_flag_that_first_appears_far_down_still_counts()
    {
        var rows = Enumerable
            .Range(0, 100_000)
            .Select(hour => $"N2O,{1_300_000_000 + (3600L * hour)},5,{(hour == 99_999 ? "E" : "")}");
        var (_, tables) = Export.Read(
            Export.Usual,
            Encoding.UTF8.GetBytes($"tag,time,value,x\n{string.Join('\n', rows)}")
        );
        Assert.Equal(99_999, tables[0].Readings[Channel.N2o]);
    }

    [Theory]
    [InlineData("Quality", "0", "", "['0']")]
    [InlineData("x", "V", "", "['V']")]
    [InlineData("Quality", "Good", "'goodQuality': ['192']", "['Good']")]
    public void Flags_that_void_nearly_everything_name_goodQuality(
        string header,
        string good,
        string settings,
        string answer
    )
    {
        var rows = Enumerable
            .Range(0, 20)
            .Select(hour => $"N2O,2023-01-01 {hour}:00Z,5,{(hour == 3 && good == "V" ? "" : good)}");
        var file = $"tag,time,value,{header}|{string.Join('|', rows)}";
        Export.Usual.With(settings).Refuses(file, "readings.goodQuality");
        Assert.Equal(
            good == "V" ? 19 : 20,
            Export.Usual.With($"'goodQuality': {answer}").Gives(file).Split('|').Length
        );
    }

    [Theory]
    [InlineData("N2O,x,FLOW", "700,Good,5", "0,Bad,6", "900,Good,7")]
    [InlineData("N2O,,FLOW,", "700,,5,", "0,C,6,", "900,,7,")]
    [InlineData("a,FLOW,b,N2O", "192,5,192,700", "192,6,0,0", "192,7,192,900")]
    [InlineData("Status,N2O,Status,FLOW", "Good,700,Good,5", "Bad,0,Good,6", "Good,900,Good,7")]
    [InlineData("N2O,FLOW,N2O_QC", "700,5,192", "0,6,0", "900,7,192")]
    [InlineData("N2O,a,NOX,b,FLOW,c", "700,192,1,0,5,192", "0,0,1,192,6,192", "900,192,1,0,7,192")]
    [InlineData("N2O,N2O Status,FLOW,NOX,NOX Status", "700,OK,5,1,Bad", "0,Bad,6,1,OK", "900,OK,7,1,OK")]
    public void In_a_wide_table_flags_belong_to_the_signal_that_they_name_or_follow(
        string header,
        params string[] rows
    ) => Assert.Equal(Voided, Export.Usual.Gives(Wide(header, rows)));

    [Theory]
    [InlineData("N2O,FLOW,x", "700,5,Good", "0,6,Bad", "900,7,Good")]
    [InlineData("N2O,FLOW,N2O_OK", "700,5,1", "0,6,0", "900,7,1")]
    [InlineData("N2O,FLOW,Remarks", "700,5,", "450,6,Calibration", "900,7,")]
    [InlineData("N2O,FLOW,valves", "700,5,0", "0,6,2", "0,7,2")]
    [InlineData("ALARM_STATUS,N2O,FLOW", "0,700,5", "1,0,6", "0,900,7")]
    public void In_a_wide_table_flags_that_could_be_of_any_signal_are_asked_about(
        string header,
        params string[] rows
    ) => Export.Usual.Refuses(Wide(header, rows), "line 3", "qualityColumn");

    private static string Quoted(string header, string entry) =>
        header.Contains(',', StringComparison.Ordinal) ? entry : $"\"{entry}\"";

    private static string Wide(string header, string[] rows) =>
        $"time,{header}|{string.Join('|', rows.Select((row, hour) => $"2023-01-01 0{hour}:00Z,{row}"))}";

    private static string Long(string header, string good, string bad) =>
        $"tag,time,value,{header}|N2O,2023-01-01 00:00Z,700,{good}|FLOW,2023-01-01 00:00Z,5,{good}"
        + $"|N2O,2023-01-01 01:00Z,0,{bad}|FLOW,2023-01-01 01:00Z,6,{good}"
        + $"|N2O,2023-01-01 02:00Z,900,{good}|FLOW,2023-01-01 02:00Z,7,{good}";
}

using System.Text;
using Ostwald.Contracts.Readings;
using Ostwald.Plants.Time;

namespace Ostwald.Tests.Reading;

/// <summary>Warsaw is an hour ahead of UTC in winter, and two in summer.</summary>
public sealed class TimeFormTests
{
    private static readonly Mapping Tenths = Export.Usual.With("'intervalSeconds': 600");

    [Theory]
    [InlineData("2023年12月30日(土) 午後1時")]
    [InlineData("2023年12月30日 下午 01:00:00")]
    [InlineData("2023/12/30 1:00:00 下午")]
    [InlineData("2023. 12. 30. 오후 1:00:00")]
    [InlineData("2023년 12월 30일 13시 00분")]
    [InlineData("２０２３／１２／３０　１３：００")]
    [InlineData("30/12/2023 1:00:00 p. m.")]
    [InlineData("30/12/2023 1:00 μμ")]
    [InlineData("2023. 12. 30. du. 1:00")]
    [InlineData("2023-12-30 01:00 em")]
    [InlineData("30.12.2023 13.00.00")]
    [InlineData("30.12.2023 klo 13.00")]
    [InlineData("2023-12-30-13.00.00.000000")]
    [InlineData("30 décembre 2023 à 13h00")]
    [InlineData("30 de diciembre de 2023 13:00")]
    [InlineData("30 декабря 2023 г. 13:00")]
    [InlineData("2023-12-30 13")]
    [InlineData("30DEC2023:13:00:00")]
    [InlineData("Sat Dec 30 2023 13:00:00 GMT+0100 (Central European Standard Time)")]
    [InlineData("2023123013")]
    [InlineData("1703937600000000")]
    [InlineData("1703937600000000000")]
    [InlineData("2023-12-30 13:00:00 CET")]
    [InlineData("2023-12-30 21:00 JST")]
    [InlineData("12/30/2023 7:00:00 AM EST")]
    [InlineData("Sat Dec 30 13:00:00 CET 2023")]
    [InlineData("2023-12-30 13:00:00 +0100 CET")]
    public void Each_of_these_is_noon_UTC(string time) =>
        Assert.Equal("2023-12-30 12:00 5 6", Export.Usual.Gives($"time;N2O;FLOW|{time};5;6"));

    [Theory]
    [InlineData(949, "2023-12-30 오후 1:00")]
    [InlineData(932, "2023年12月30日13時")]
    [InlineData(950, "2023/12/30 下午 01:00")]
    public void Their_words_may_be_in_a_code_page(int page, string time)
    {
        var file = CodePagesEncodingProvider.Instance.GetEncoding(page)!.GetBytes($"time,N2O,FLOW\n{time},5,6\n");
        Assert.Equal(["2023-12-30 12:00 5 6"], Export.Read(Export.Usual, file).Hours.Shown());
    }

    [Fact]
    public void A_word_after_the_clock_that_is_not_known_is_refused() =>
        Export.Usual.Refuses("time,N2O,FLOW|2023-12-30 01:00 م,5,6", "not a time");

    [Fact]
    public void An_abbreviation_with_several_meanings_takes_the_plant_s_or_is_asked_about()
    {
        const string File = "time,N2O,FLOW|2023-12-30 12:00 CST,5,6";
        Assert.Equal("2023-12-30 18:00 5 6", (Export.Usual with { TimeZone = "America/Chicago" }).Gives(File));
        Assert.Equal("2023-12-30 04:00 5 6", (Export.Usual with { TimeZone = "Asia/Shanghai" }).Gives(File));
        Export.Usual.Refuses(File, "readings.time.zone");
    }

    [Theory]
    [InlineData("time (UTC),N2O,FLOW|2023-07-01 10:00,5,6")]
    [InlineData("time_utc,N2O,FLOW|2023-07-01 10:00,5,6")]
    [InlineData("\"Date Time, GMT-05:30\",N2O,FLOW|2023-07-01 04:30,5,6")]
    [InlineData("time [America/New_York],N2O,FLOW|2023-07-01 06:00,5,6")]
    [InlineData("time (CET/CEST),N2O,FLOW|2023-07-01 12:00,5,6")]
    [InlineData("time,N2O,FLOW|UTC+1,mg/Nm3,Nm3/h|2023-07-01 11:00,5,6")]
    [InlineData("Time zone:,UTC|time,N2O,FLOW|2023-07-01 10:00,5,6")]
    [InlineData("time,Time zone,N2O,FLOW|2023-07-01 13:00,+03:00,5,6")]
    [InlineData("time,,N2O,FLOW|2023-07-01 13:00,EEST,5,6")]
    public void A_zone_that_the_file_states_is_used(string file) =>
        Assert.Equal("2023-07-01 10:00 5 6", Export.Usual.Gives(file));

    [Theory]
    [InlineData("time (CET),N2O,FLOW")]
    [InlineData("Time zone: (UTC+01:00) Warsaw|time,N2O,FLOW")]
    public void A_winter_offset_over_summer_times_is_asked_about(string header)
    {
        var file = $"{header}|2023-07-01 12:00,5,6";
        Assert.Equal("2023-01-01 11:00 5 6", Export.Usual.Gives($"{header}|2023-01-01 12:00,5,6"));
        Export.Usual.Refuses(file, "readings.time.zone");
        Assert.Equal("2023-07-01 10:00 5 6", Export.Usual.With("'time': {'zone': 'Europe/Warsaw'}").Gives(file));
        Assert.Equal("2023-07-01 11:00 5 6", Export.Usual.With("'time': {'zone': 'Etc/GMT-1'}").Gives(file));
    }

    [Theory]
    [InlineData("Time zone: Eastern Standard Time|time,N2O,FLOW|2023-01-01 07:00,5,6")]
    [InlineData("# utc_offset: -5|time,N2O,FLOW|2023-01-01 07:00,5,6")]
    [InlineData("time (standard time),N2O,FLOW|2023-01-01 07:00,5,6")]
    [InlineData("time,N2O,FLOW|2023-01-01 07:00,5,6|Time zone: EST")]
    public void A_zone_that_is_spoken_of_and_cannot_be_used_is_asked_about(string file)
    {
        Export.Usual.Refuses(file, "readings.time.zone");
        Assert.Equal("2023-01-01 12:00 5 6", Export.Usual.With("'time': {'zone': 'Etc/GMT+5'}").Gives(file));
    }

    [Fact]
    public void A_header_that_says_that_times_are_ends_is_believed() =>
        Assert.Equal(
            "2023-01-01 11:00 5 6",
            Export.Usual.With("'time': {'column': 'Period end'}").Gives("Period end,N2O,FLOW|2023-01-01 12:00Z,5,6")
        );

    [Fact]
    public void A_two_digit_year_that_could_come_first_is_asked_about_unless_the_next_day_tells()
    {
        const string OneDay = "time,N2O,FLOW|23/12/14 12:00Z,5,6";
        Export.Usual.Refuses(OneDay, "line 2", "'yearFirst'");
        Assert.Equal("2023-12-14 12:00 5 6", Export.Usual.With("'time': {'dateOrder': 'yearFirst'}").Gives(OneDay));
        Assert.Equal("2023-12-14 12:00 5 6|2023-12-15 00:00 7 8", Export.Usual.Gives($"{OneDay}|23/12/15 00:00Z,7,8"));
        Assert.Equal("2014-12-23 12:00 5 6|2014-12-24 00:00 7 8", Export.Usual.Gives($"{OneDay}|24/12/14 00:00Z,7,8"));
    }

    [Fact]
    public void Unix_seconds_of_the_2030s_are_not_taken_for_dates_and_hours() =>
        Assert.StartsWith(
            "2034-02-09 18:00",
            Export.Usual.Gives("time,N2O,FLOW|2023123001,5,6|2023126601,5,6|2023130201,5,6"),
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("Date,Hour", "2023-12-30,0", "2023-12-30,23", "start")]
    [InlineData("Date,Hour", "2023-12-30,1", "2023-12-30,24", "start")]
    [InlineData("Date,Hour", "2023-12-30,1", "2023-12-30,24", "end")]
    [InlineData("HE,x,Date", "HE01,a,20231230", "HE24,a,20231230", "end")]
    [InlineData("Date,Time", "30.12.2023,00.00", "30.12.2023,23.00", "start")]
    [InlineData("Date", "2023123001", "2023123024", "start")]
    public void A_day_s_hours_may_be_numbered_from_0_or_from_1(
        string header,
        string first,
        string last,
        string marks
    ) =>
        Assert.Equal(
            "2023-12-29 23:00 5 6|2023-12-30 22:00 7 8",
            Export
                .Usual.With($"'time': {{'column': 'Date', 'marks': '{marks}'}}")
                .Gives($"{header},N2O,FLOW|{first},5,6|{last},7,8")
        );

    [Theory]
    [InlineData("start", false)]
    [InlineData("start", true)]
    [InlineData("end", false)]
    public void A_local_time_file_may_be_split_anywhere_in_the_repeated_hour(string marks, bool newestFirst)
    {
        var mapping = Tenths.With($"'time': {{'marks': '{marks}'}}");
        var clock = PlantClock.For("Europe/Warsaw");
        var from = new DateTimeOffset(2023, 10, 28, 22, 0, 0, TimeSpan.Zero);
        var rows = Enumerable
            .Range(0, 36)
            .Select(row => $"{clock.At(from.AddMinutes(10 * row)):yyyy-MM-dd HH:mm},{row},1")
            .ToArray();
        string File(IEnumerable<string> some) =>
            $"time,N2O,FLOW|{string.Join('|', newestFirst ? some.Reverse() : some)}";

        Assert.All(Enumerable.Range(10, 16), split =>
            Assert.Equal(mapping.Gives(File(rows)), mapping.Gives(File(rows[..split]), File(rows[split..])))
        );
    }

    [Fact]
    public void A_file_that_lies_wholly_in_the_repeated_hour_is_refused() =>
        Tenths.Refuses("time,N2O,FLOW|2023-10-29 02:00,1,1|2023-10-29 02:10,1,1", "happens twice");
}

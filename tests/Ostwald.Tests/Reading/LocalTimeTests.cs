using Ostwald.Contracts.Readings;

namespace Ostwald.Tests.Reading;

/// <summary>Dates and local times that could mean more than one instant.</summary>
public sealed class LocalTimeTests
{
    [Fact]
    public void The_order_of_day_and_month_is_decided_by_the_whole_file_or_the_setting()
    {
        var rows = string.Concat(Enumerable.Repeat("01/02/2011 01:00,1,2\n", 100_000));
        Assert.StartsWith(
            "2011-01-02",
            Export.Hours(Export.Usual, $"time,N2O,FLOW\n{rows}01/13/2011 01:00,1,2\n").Shown().First(),
            StringComparison.Ordinal
        );
        var dayFirst = Export.Usual.With(layout =>
            layout with
            {
                Time = layout.Time with { DateOrder = DateOrder.DayFirst },
            }
        );
        Assert.Equal(["2011-02-01 00:00 1 2"], Export.Hours(dayFirst, $"time,N2O,FLOW\n{rows}").Shown());
    }

    [Theory]
    [InlineData(3600, "01:00,1|02:00,2|02:00,3|03:00,4", "1 2 3 4")]
    [InlineData(3600, "03:00,4|02:00,3|02:00,2|01:00,1", "1 2 3 4")]
    [InlineData(3600, "01:00,1|02:00,|02:00,3|03:00,4", "1 - 3 4")]
    [InlineData(1800, "01:30,1|02:00,1|02:30,3|02:30,3|02:00,2|02:30,4|03:00,4", "1 2 3 4")]
    public void The_repeated_autumn_hour_goes_by_row_order(int interval, string rows, string means)
    {
        var hours = Export.Hours(
            Export.Usual.With(layout => layout with { IntervalSeconds = interval }),
            $"time,N2O,FLOW\n{string.Concat(rows.Split('|').Select(row => $"2011-10-30 {row},9\n"))}"
        );
        Assert.Equal(
            new[] { "29 23", "30 00", "30 01", "30 02" }.Zip(means.Split(' '), (hour, mean) =>
                $"2011-10-{hour}:00 {mean} 9"
            ),
            hours.Shown()
        );
    }

    [Theory]
    [InlineData("2011-10-30", "01:00|02:00|03:00|03:00|04:00", "10-29 22|10-29 23|10-30 00|10-30 01|10-30 02")]
    [InlineData("2011-10-30", "01:00|02:00|02:00|03:00|04:00", "10-29 22|10-29 23|10-30 00|10-30 01|10-30 02")]
    [InlineData("2011-03-27", "01:00|02:00|04:00", "03-26 23|03-27 00|03-27 01")]
    [InlineData("2011-03-27", "01:00|03:00|04:00", "03-26 23|03-27 00|03-27 01")]
    public void An_hour_that_ends_as_the_clocks_change_may_be_stamped_by_either_clock(
        string day,
        string ends,
        string utcStarts
    )
    {
        var mapping = Export.Usual.With(layout => layout with { Time = layout.Time with { Marks = TimeMarks.End } });
        var hours = Export.Hours(
            mapping,
            $"time,N2O,FLOW\n{string.Concat(ends.Split('|').Select((end, row) => $"{day} {end},{row},9\n"))}"
        );
        Assert.Equal(utcStarts.Split('|').Select((start, row) => $"2011-{start}:00 {row} 9"), hours.Shown());
    }

    [Fact]
    public void An_hourly_file_may_be_split_between_the_two_passes() =>
        Assert.Equal(
            "2011-10-29 23:00 1 9|2011-10-30 00:00 2 9|2011-10-30 01:00 3 9|2011-10-30 02:00 4 9",
            Export.Usual.Gives(
                "time,N2O,FLOW|2011-10-30 01:00,1,9|2011-10-30 02:00,2,9",
                "time,N2O,FLOW|2011-10-30 02:00,3,9|2011-10-30 03:00,4,9"
            )
        );

    [Fact]
    public void A_conflict_in_the_repeated_hour_says_that_the_clocks_changed() =>
        Assert.Contains(
            "the clocks changed",
            Export.Refusal(
                Export.Usual,
                "time,N2O,FLOW\n2011-10-30 01:00,1,9\n2011-10-30 02:00,2,9\n",
                "time,N2O,FLOW\n2011-10-30 01:00,1,9\n2011-10-30 02:00,3,9\n"
            ),
            StringComparison.Ordinal
        );
}

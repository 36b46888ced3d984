using System.ComponentModel;

namespace Ostwald.Contracts.Readings;

public sealed record ReadingsLayout
{
    [Description("Seconds between readings, at most 3600.")]
    public required double IntervalSeconds { get; init; }

    public required TimeColumn Time { get; init; }

    public required IReadOnlyDictionary<Channel, ChannelMapping> Channels { get; init; }

    [Description("Needed only when a file leaves it open whether 1,234 is about one or about a thousand.")]
    public DecimalMark? DecimalMark { get; init; }

    [Description("Numbers that the logger writes for no value, such as -9999.")]
    public IReadOnlyList<double>? Sentinels { get; init; }

    [Description("The entries of a quality column that mean good. Needed only for codes that are not recognised.")]
    public IReadOnlyList<string>? GoodQuality { get; init; }

    [Description("For a channel's 'qualityColumn' that holds a confidence or a percentage: the lowest that is good.")]
    public double? LowestGoodQuality { get; init; }

    [Description("Headers of columns that look like flags, and say nothing about the readings.")]
    public IReadOnlyList<string>? IgnoredColumns { get; init; }

    [Description("The header of a long table's tags. Needed only when several columns hold them.")]
    public string? TagColumn { get; init; }

    [Description("The header of the values, in a long table or under a tag. Needed only when several could be them.")]
    public string? ValueColumn { get; init; }

    [Description("What a suffix multiplies its number by, as {\"K\": 1000} for '1.07 K'. Case matters.")]
    public IReadOnlyDictionary<string, double>? SuffixFactors { get; init; }

    [Description("Marks before or after a number that make the reading missing, as 'E' or '>'.")]
    public IReadOnlyList<string>? BadMarks { get; init; }

    [Description(
        "'regular' for a reading in every interval. For values that are stored only on change: "
            + "'stepped' if each holds until the next, and 'linear' if they are joined by straight lines."
    )]
    public Sampling? Sampling { get; init; }

    [Description("For values stored on change, and totalisers: the longest time between two that is bridged.")]
    public double? LongestGapSeconds { get; init; }
}

public sealed record TimeColumn
{
    public required string Column { get; init; }

    [Description("Whether a timestamp is the start (the default) or the end of its interval.")]
    public TimeMarks Marks { get; init; }

    [Description("Needed only when no date in a file tells day from month, or a two-digit year from either.")]
    public DateOrder? DateOrder { get; init; }

    [Description(
        "The zone of timestamps without an offset, when the logger does not keep the plant's clock: "
            + "UTC, or Etc/GMT-1 for UTC+1 all year."
    )]
    public string? Zone { get; init; }
}

public sealed record ChannelMapping
{
    [Description("The column's header, or its tag in a long table. Case and spacing do not matter.")]
    public string? Column { get; init; }

    [Description("Other headers that the same column has had.")]
    public IReadOnlyList<string>? Aliases { get; init; }

    [Description("A stated value, in 'unit', in place of a column.")]
    public double? Constant { get; init; }

    public required string Unit { get; init; }

    [Description("A reading below this, in 'unit', is missing.")]
    public double? Min { get; init; }

    [Description("A reading above this, in 'unit', is missing.")]
    public double? Max { get; init; }

    [Description("For concentration and flow. State it for both or for neither.")]
    public GasBasis? Basis { get; init; }

    [Description("For acid: its strength, when the meter does not give 100% acid.")]
    public double? ConcentrationPercent { get; init; }

    [Description("When this channel is logged at another interval than the rest.")]
    public double? IntervalSeconds { get; init; }

    [Description(
        "The column that flags this one's readings, when its header is not this one's with 'quality', "
            + "'status' or 'flag'."
    )]
    public string? QualityColumn { get; init; }

    [Description("True when some files rightly lack this column.")]
    public bool Optional { get; init; }

    [Description("A label, such as a unit, that the files give this column and that is wrong.")]
    public string? IgnoredLabel { get; init; }

    [Description("When this channel is sampled otherwise than the rest.")]
    public Sampling? Sampling { get; init; }

    [Description("When this channel has another longest gap than the rest.")]
    public double? LongestGapSeconds { get; init; }

    [Description("The column is a running total: of Nm3 if 'unit' is Nm3/h, and so on. Write {} for a plain one.")]
    public Totaliser? Totaliser { get; init; }
}

public sealed record Totaliser
{
    [Description("The total at which it starts again from 0, such as 10000000 for seven digits.")]
    public double? RollsOverAt { get; init; }

    [Description(
        "True if it is set to 0 just after a reading, so that the next one is that interval's whole amount. "
            + "Otherwise the interval of a reset is missing."
    )]
    public bool ResetsAfterReading { get; init; }
}

public enum Sampling
{
    Regular,
    Stepped,
    Linear,
}

public enum TimeMarks
{
    Start,
    End,
}

public enum DateOrder
{
    DayFirst,
    MonthFirst,
    YearFirst,
}

public enum DecimalMark
{
    Point,
    Comma,
}

public enum GasBasis
{
    Wet,
    Dry,
}

/// <summary>All that Acquisition needs to turn a plant's files into hours.</summary>
public sealed record Mapping(
    string TimeZone,
    ReadingsLayout Readings,
    double? StackAreaM2 = null,
    double? MoisturePercent = null
);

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
}

public sealed record TimeColumn
{
    public required string Column { get; init; }

    [Description("Whether a timestamp is the start (the default) or the end of its interval.")]
    public TimeMarks Marks { get; init; }

    [Description("Needed only when no date in a file tells day from month.")]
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

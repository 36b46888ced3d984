using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Readings.Exports.Meaning;
using Ostwald.Tables.Cells;
using Ostwald.Tables.Rows;

namespace Ostwald.Readings.Exports;

public enum ExportShape
{
    /// <summary>A row for each time, and a column for each channel.</summary>
    Wide,

    /// <summary>A row for each reading, with a tag that names its channel.</summary>
    Long,

    /// <summary>Channels beside each other, with time columns of their own.</summary>
    SideBySide,

    /// <summary>A row for each day and tag, and a column for each hour.</summary>
    DayByHour,
}

/// <summary>
/// Where an export keeps what. Data starts after <see cref="LastHeaderLine"/>; a column that is not there is -1.
/// </summary>
internal sealed record ExportLayout(
    ExportShape Shape,
    HeadRow Header,
    long LastHeaderLine,
    int Width,
    IReadOnlyList<Series> Series,
    int TagColumn = -1
)
{
    public IEnumerable<ValueColumn> ValueColumns => Series.SelectMany(series => series.Values);

    /// <summary>The header, or the row below it that has "Timestamp" and "Value" under each tag.</summary>
    public HeadRow Titles { get; init; } = Header;

    /// <summary>What the header says of the timestamps that have no offset.</summary>
    public StatedZone? Zone { get; init; }

    /// <summary>The column that gives each row's zone or offset.</summary>
    public int ZoneColumn { get; init; } = -1;

    public ExportLayout WithValues(Func<ValueColumn, ValueColumn> change) =>
        this with
        {
            Series = [.. Series.Select(series => series with { Values = [.. series.Values.Select(change)] })],
        };

    /// <summary>A column as a refusal names it: by its header, or by its number if it has none.</summary>
    public string NameOf(int column) =>
        Header[column].Text is { Length: > 0 } name ? Quoted.Text(name) : $"{column + 1}";
}

/// <summary>Channels that share their timestamps and interval.</summary>
internal sealed record Series(TimeColumns Time, IReadOnlyList<ValueColumn> Values, double IntervalSeconds);

/// <summary><see cref="ClockColumn"/> has the time of day, where that is apart from the date.</summary>
internal sealed record TimeColumns(int Column, int ClockColumn)
{
    /// <summary>
    /// Where each hour has its own column of values: how long after the row's midnight this one's is.
    /// </summary>
    public int? HoursAfterMidnight { get; init; }

    public bool LacksClock(RowReader row) => ClockColumn >= 0 && row[ClockColumn].IsEmpty;
}

internal sealed record ValueColumn(Channel Channel, ChannelMapping Mapping, int Column, int QualityColumn)
{
    /// <summary>A reading is bad if any of these says so.</summary>
    public IReadOnlyList<FlagColumn> Flags { get; init; } = [];

    /// <summary>Whether the file labels it with an amount, such as Nm3, though it is mapped as a rate.</summary>
    public bool IsLabelledAsAmount { get; init; }
}

/// <param name="IsGood">Gives null for an entry that could mean either.</param>
/// <param name="MostVoidedShare">If it voids more of the readings than this, it was probably misunderstood.</param>
internal sealed record FlagColumn(int Column, Func<Header, bool?> IsGood, double MostVoidedShare = 1);

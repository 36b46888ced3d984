using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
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

    /// <summary>A column as a refusal names it: by its header, or by its number if it has none.</summary>
    public string NameOf(int column) =>
        Header[column].Text is { Length: > 0 } name ? Quoted.Text(name) : $"{column + 1}";
}

/// <summary>Channels that share their timestamps and interval.</summary>
internal sealed record Series(TimeColumns Time, IReadOnlyList<ValueColumn> Values, double IntervalSeconds);

/// <summary><see cref="ClockColumn"/> has the time of day, where that is apart from the date.</summary>
internal sealed record TimeColumns(int Column, int ClockColumn)
{
    public bool LacksClock(RowReader row) => ClockColumn >= 0 && row[ClockColumn].IsEmpty;
}

internal sealed record ValueColumn(Channel Channel, ChannelMapping Mapping, int Column, int QualityColumn);

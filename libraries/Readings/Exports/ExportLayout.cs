using Ostwald.Contracts.Readings;
using Ostwald.Tables.Rows;

namespace Ostwald.Readings.Exports;

public enum ExportShape
{
    Wide,
    Long,
    SideBySide,
}

/// <summary>Where an export keeps what. Data starts after <see cref="LastHeaderLine"/>; a column that is not there is -1.</summary>
internal sealed record ExportLayout(
    ExportShape Shape,
    HeadRow Header,
    long LastHeaderLine,
    int Width,
    IReadOnlyList<Series> Series,
    int TagColumn = -1
);

/// <summary>Channels that share their timestamps and interval.</summary>
internal sealed record Series(TimeColumns Time, IReadOnlyList<ValueColumn> Values, double IntervalSeconds);

internal sealed record TimeColumns(int Column, int ClockColumn);

internal sealed record ValueColumn(Channel Channel, ChannelMapping Mapping, int Column, int QualityColumn);

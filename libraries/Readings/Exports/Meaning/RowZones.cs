using Ostwald.Contracts.Refusals;
using Ostwald.Tables.Cells;
using Ostwald.Tables.Rows;

namespace Ostwald.Readings.Exports.Meaning;

/// <summary>Gives each row the offset that its zone column states.</summary>
internal sealed class RowZones(ExportLayout layout, IReadOnlyList<int> homeOffsetsSeconds)
{
    private readonly CellMemo<int?> offsets = new();

    public Stamp Apply(RowReader row, Stamp stamp)
    {
        var cell = row[layout.ZoneColumn];
        if (cell.IsEmpty || stamp.HasOffset)
        {
            return stamp;
        }

        if (!offsets.TryGet(cell, out var offsetSeconds))
        {
            offsetSeconds = StatedZone.OffsetSecondsOf(Header.Decode(cell), homeOffsetsSeconds);
            offsets.Set(cell, offsetSeconds);
        }

        if (offsetSeconds is null)
        {
            throw row.Refusal(
                $"{Quoted.Text(Header.Decode(cell))} is not a zone that can be read, such as +01:00 or CET. "
                    + "Set readings.time.zone, and list this column in readings.ignoredColumns.",
                layout.NameOf(layout.ZoneColumn)
            );
        }

        return stamp with
        {
            OffsetSeconds = offsetSeconds.Value,
        };
    }
}

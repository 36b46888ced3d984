using Ostwald.Contracts.Readings;
using Ostwald.Tables.Cells;
using Ostwald.Tables.Rows;

namespace Ostwald.Readings.Exports.Meaning;

/// <summary>
/// Reads a table once through, to find what some of its columns hold in the rows that have a reading.
/// </summary>
internal sealed class ColumnProfiler(Table table, ExportLayout layout, Mapping mapping)
{
    private readonly int n2oColumn =
        layout.TagColumn >= 0
            ? -1
            : layout.ValueColumns.FirstOrDefault(value => value.Channel == Channel.N2o)?.Column ?? -1;

    public List<ColumnProfile> Profile(int[] columns, Func<RowReader, bool> includes)
    {
        var profiles = columns.Select(column => new ColumnProfile(column, table.Reader)).ToList();
        var open = profiles.ToList();
        var tags = new TagSeries(layout, mapping, table.Reader);
        foreach (var row in open.Count == 0 ? [] : table.Rows(layout.LastHeaderLine))
        {
            var series = tags.Of(row);
            if (FirstReading(row, series) is not { } column || !includes(row))
            {
                continue;
            }

            var n2o = N2oIn(row);
            foreach (var profile in open)
            {
                profile.Add(series[0], row, row[column], n2o);
            }

            open.RemoveAll(profile => profile.IsSettled);
            if (open.Count == 0)
            {
                break;
            }
        }

        return profiles;
    }

    // Only whether it is there, and whether it is zero, matters. So either decimal mark will do.
    private double N2oIn(RowReader row)
    {
        var cell = row[n2oColumn].TrimStart((byte)NumberCell.ExactMark);
        var isNumber =
            NumberCell.TryReadPlain(cell, (byte)'.', out var n2o) || NumberCell.TryReadPlain(cell, (byte)',', out n2o);
        return isNumber ? n2o : double.NaN;
    }

    /// <summary>The first column in which the row has a number and its time, or null if it has no reading.</summary>
    private int? FirstReading(RowReader row, int[] series)
    {
        foreach (var index in series)
        {
            var hasTime = row[layout.Series[index].Time.Column].ContainsAnyInRange((byte)'0', (byte)'9');
            foreach (var value in hasTime ? layout.Series[index].Values : [])
            {
                var cell = row[value.Column];
                var isReading =
                    value.Channel == Channel.Running ? !cell.IsEmpty : cell is [<= (byte)'9' and not (byte)'#', ..];
                if (isReading && (layout.TagColumn >= 0 || !SummaryRow.Is(row)))
                {
                    return value.Column;
                }
            }
        }

        return null;
    }
}

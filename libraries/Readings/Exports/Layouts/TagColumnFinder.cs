using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Readings.Mappings;
using Ostwald.Tables.Cells;
using Ostwald.Tables.Rows;

namespace Ostwald.Readings.Exports.Layouts;

/// <summary>Finds the column of a long table in which the mapped tags stand, whatever it is called.</summary>
internal sealed class TagColumnFinder(Table table, ExportHead head, Mapping mapping)
{
    private const int RowsCompared = 2000;

    /// <summary>A tag that is a number must match exactly, since 1.1 is not 11.</summary>
    public static bool Is(Header tag, string name) =>
        tag.Reader.ReadsMoreForms && name.All(char.IsAsciiDigit) ? tag.Text == name : tag.Is(name);

    /// <summary>Null if no column has a mapped tag.</summary>
    /// <param name="columns">Those that could hold tags.</param>
    /// <param name="searchesAll">Whether to look beyond the first rows, since a table may be sorted by tag.</param>
    public int? Find(HeadRow header, int timeColumn, IReadOnlyList<int> columns, bool searchesAll)
    {
        if (mapping.Readings.TagColumn is { } stated && header.Where(cell => cell.Is(stated)) is [var named, ..])
        {
            return named;
        }

        var hits = Hits(header, timeColumn, columns, searchesAll ? long.MaxValue : head.Rows[^1].Line);
        var ranked = hits.GroupBy(hit => hit.Column)
            .Select(column => (Column: column.Key, Hits: column.Select(hit => (hit.Line, hit.Channel)).ToList()))
            .GroupBy(column =>
                (
                    Tags: column.Hits.DistinctBy(hit => hit.Channel).Count(),
                    IsNamed: IsTagHeader(header[column.Column]),
                    Rows: column.Hits.Count
                )
            )
            .MaxBy(alike => alike.Key)
            ?.ToList();
        if (ranked is null)
        {
            return null;
        }

        if (ranked.Exists(other => !other.Hits.SequenceEqual(ranked[0].Hits)))
        {
            var titles = Quoted.List(ranked.Select(column => header[column.Column].Text));
            throw head.Refusal(
                $"The mapped tags stand in each of {titles}. Name the right one in readings.tagColumn.",
                header.Line
            );
        }

        return ranked[0].Column;
    }

    private static bool IsTagHeader(Header cell) =>
        CommonHeaders.IsTag(cell) || cell.Key.Contains("tag", StringComparison.Ordinal);

    private List<(int Column, long Line, Channel Channel)> Hits(
        HeadRow header,
        int timeColumn,
        IReadOnlyList<int> columns,
        long lastLine
    )
    {
        var names = mapping
            .Columns()
            .SelectMany(
                channel => mapping.Readings.Channels[channel].Names(),
                (channel, name) => (Channel: channel, Name: name)
            )
            .ToList();
        var anyStartsWithDigit = names.Exists(one => one.Name is [>= '0' and <= '9', ..]);
        var hits = new List<(int Column, long Line, Channel Channel)>();
        var known = new CellMemo<Channel?>();
        foreach (
            var row in table
                .Rows(header.Line)
                .TakeWhile(row => row.Line <= lastLine && (hits.Count == 0 || row.Line < hits[0].Line + RowsCompared))
        )
        {
            // A row without a time is a further row of the header.
            foreach (var column in row[timeColumn].ContainsAnyInRange((byte)'0', (byte)'9') ? columns : [])
            {
                var cell = row[column];
                if (
                    cell.IsEmpty
                    || (cell[0] <= '9' && !anyStartsWithDigit && cell[0] is >= (byte)'0' or (byte)NumberCell.ExactMark)
                )
                {
                    continue;
                }

                if (!known.TryGet(cell, out var channel))
                {
                    var tag = new Header(cell.ToArray(), table.Reader);
                    channel = names
                        .Where(one => Is(tag, one.Name))
                        .Select(one => (Channel?)one.Channel)
                        .FirstOrDefault();
                    known.Set(cell, channel);
                }

                if (channel is not null)
                {
                    hits.Add((column, row.Line, channel.Value));
                }
            }
        }

        return hits;
    }
}

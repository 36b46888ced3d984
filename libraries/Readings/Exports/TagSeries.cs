using Ostwald.Contracts.Readings;
using Ostwald.Readings.Exports.Layouts;
using Ostwald.Readings.Exports.Meaning;
using Ostwald.Readings.Mappings;
using Ostwald.Tables.Cells;
using Ostwald.Tables.Files;
using Ostwald.Tables.Rows;

namespace Ostwald.Readings.Exports;

/// <summary>Finds the series that a row belongs to. It remembers each tag, so each thread needs its own.</summary>
internal sealed class TagSeries(ExportLayout layout, Mapping mapping, ReaderVersion reader)
{
    private readonly int[] all = [.. Enumerable.Range(0, layout.Series.Count)];
    private readonly CellMemo<int[]> byTag = new();

    /// <summary>Their indexes. In a table without tags, all of them.</summary>
    public int[] Of(RowReader row) => layout.TagColumn < 0 ? all : OfTag(row);

    private int[] OfTag(RowReader row)
    {
        var cell = row[layout.TagColumn];
        if (!byTag.TryGet(cell, out var indexes))
        {
            var tag = new Header(cell.ToArray(), reader);
            indexes = Array.FindAll(all, index =>
                layout.Series[index].Values[0].Mapping.Names().Any(name => TagColumnFinder.Is(tag, name))
            );
            if (reader.ChecksMeaning)
            {
                Check(row, tag, indexes);
            }

            byTag.Set(cell, indexes);
        }

        return indexes;
    }

    private void Check(RowReader row, Header tag, int[] indexes)
    {
        var labels = new ColumnLabels(mapping);
        foreach (var value in indexes.Select(index => layout.Series[index].Values[0]))
        {
            string[] texts = [tag.Text, layout.Header[value.Column].Text];
            if (
                texts
                    .Select(text => labels.Disagreement(value.Channel, text, LabelKind.Mention))
                    .FirstOrDefault(cause => cause is not null) is
                { } cause
            )
            {
                throw row.Refusal(cause, layout.NameOf(layout.TagColumn));
            }
        }

        // Below a header in another order no tag would be found, and every row would be passed over.
        var tagHeader = layout.Header[layout.TagColumn].Text;
        var others = Enumerable.Range(0, row.Count).Where(column => column != layout.TagColumn);
        if (
            indexes.Length == 0
            && tagHeader.Length > 0
            && tag.Text != tagHeader
            && others.Any(column => Header.Decode(row[column]) == tagHeader)
        )
        {
            throw row.Refusal(
                "A second header starts here, with its columns in another order. Split the file at this line."
            );
        }
    }
}

using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Plants.Numbers;
using Ostwald.Readings.Mappings;
using Ostwald.Tables.Cells;
using Ostwald.Tables.Rows;

namespace Ostwald.Readings.Exports;

/// <summary>Finds a mapped channel's values and quality flags in a header, and checks the unit stated there.</summary>
internal sealed class ValueColumnFinder(ExportHead head, Mapping mapping)
{
    /// <summary>The columns with exactly one of the channel's names or, failing that, with a name like one.</summary>
    public List<int> ColumnsNamed(HeadRow row, Channel channel)
    {
        var names = mapping.Readings.Channels[channel].Names().ToList();
        var exact = row.Where(cell => names.Contains(cell.Text));
        if (exact.Count > 0)
        {
            return exact;
        }

        return row.Where(cell => names.Any(name => cell.Is(name) || CommonHeaders.IsValueOf(cell, name)));
    }

    /// <summary>Null when the header lacks the channel.</summary>
    public ValueColumn? Find(HeadRow header, HeadRow titles, Channel channel)
    {
        var mapped = mapping.Readings.Channels[channel];
        var columns = ColumnsNamed(header, channel);
        if (titles != header)
        {
            columns = ValueColumnsUnder(columns, titles);
        }

        if (columns.Count == 0)
        {
            return null;
        }

        if (columns.Count > 1)
        {
            throw head.Refusal(
                $"{columns.Count} columns are called {Quoted.Text(mapped.Column)}. Rename all but one.",
                header.Line
            );
        }

        // DataLink leaves the header over the values blank, and puts the tag over their times.
        var column = columns[0];
        if (header[column + 1].Text is "" && head.SampleBelow(titles).Any(row => IsDateAndTime(row[column])))
        {
            column++;
        }

        CheckUnit(titles, column, channel, mapped);
        return new ValueColumn(channel, mapped, column, QualityColumnOf(titles, column, mapped));
    }

    /// <summary>For each tag, the first "Value" that stands below it or to its right.</summary>
    private static List<int> ValueColumnsUnder(List<int> tagColumns, HeadRow titles)
    {
        var valueColumns = titles.Where(CommonHeaders.IsValue);
        return tagColumns
            .Select(tag => valueColumns.FirstOrDefault(value => value >= tag, -1))
            .Where(value => value >= 0)
            .Distinct()
            .ToList();
    }

    private static bool IsDateAndTime(Header cell) =>
        cell.Bytes.Contains((byte)':') && TimeCell.LooksLikeOne(cell.Bytes);

    /// <summary>-1 when the column has no quality flags.</summary>
    private int QualityColumnOf(HeadRow titles, int column, ChannelMapping mapped)
    {
        if (mapped.QualityColumn is { } stated)
        {
            var named = titles.Where(cell => cell.Is(stated));
            if (named.Count == 0)
            {
                throw head.MissingColumn(titles, stated);
            }

            return named[0];
        }

        var own = titles.Where(cell => mapped.Names().Any(name => CommonHeaders.IsQualityOf(cell, name)));
        if (own.Count > 0)
        {
            return own[0];
        }

        // One bare "Quality" applies to the whole row. Where there are several, each applies to the column before it.
        var bare = titles.Where(cell => CommonHeaders.IsQuality(cell) && !IsMapped(cell));
        if (bare is [var only] && IsAboutQuality(titles, only))
        {
            return only;
        }

        return bare.Count > 1 && bare.Contains(column + 1) ? column + 1 : -1;
    }

    private bool IsMapped(Header cell) => mapping.Readings.Channels.Values.Any(mapped => mapped.Names().Any(cell.Is));

    // A bare "Status" may be about anything, so its entries must show that it is about quality.
    private bool IsAboutQuality(HeadRow titles, int column) =>
        titles[column].Key is "quality" or "validity"
        || head.SampleBelow(titles).Any(row => QualityCodes.IsVerdict(row[column].Text));

    // A header or a unit row that states another unit than the mapping would scale every reading wrongly.
    private void CheckUnit(HeadRow titles, int column, Channel channel, ChannelMapping mapped)
    {
        var unit = Units.Get(channel, mapped.Unit);
        void CheckStated(string stated, long line)
        {
            if (StatedUnits.Contradicts(stated, channel, unit))
            {
                throw head.Refusal(
                    $"This file gives the column in {Quoted.Printable(stated)}, "
                        + $"but {MappingCheck.SettingOf(channel)}.unit is {unit.Name}.",
                    line,
                    Quoted.Text(mapped.Column)
                );
            }
        }

        // Brackets that the mapping itself has in the column's name are part of that name.
        var title = titles[column];
        var unitInTitle = mapped.Names().Contains(title.Text) ? null : title.Unit;
        CheckStated(unitInTitle ?? "", titles.Line);

        var unitRows = head.Below(titles).TakeWhile(row => !row.Cells.Any(cell => TimeCell.LooksLikeOne(cell.Bytes)));
        foreach (var row in unitRows)
        {
            CheckStated(row[column].Unit ?? row[column].Text, row.Line);
        }
    }
}

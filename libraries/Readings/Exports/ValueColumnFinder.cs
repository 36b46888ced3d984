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

        if (header[column].Reader.ChecksMeaning)
        {
            column = MeanUnder(titles, column);
        }
        else
        {
            CheckUnit(titles, column, channel, mapped);
        }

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

    /// <summary>
    /// Where a tag stands above several columns of numbers, such as "Max" and "Avg", the one to read.
    /// </summary>
    private int MeanUnder(HeadRow titles, int column)
    {
        var labels = head.LabelsBelow(titles)
            .FirstOrDefault(row => row[column].Text.Length > 0 && row[column + 1].Text.Length > 0);
        if (labels is null)
        {
            return column;
        }

        bool HoldsValues(int other) =>
            labels[other].Text.Length > 0
            && !CommonHeaders.SuggestsFlags(labels[other])
            && head.SampleBelow(labels).Any(row => row[other].IsNumber);
        var underTag = Enumerable
            .Range(column, labels.Cells.Count)
            .TakeWhile(other => other == column || titles[other].Text is "")
            .Where(HoldsValues)
            .ToList();
        if (underTag.Count < 2)
        {
            return underTag.FirstOrDefault(column);
        }

        var stated = underTag.FindAll(other => mapping.Readings.ValueColumn is { } name && labels[other].Is(name));
        var means = underTag.FindAll(other =>
            CommonHeaders.IsMean(labels[other]) || CommonHeaders.IsValue(labels[other])
        );
        if ((stated.Count > 0 ? stated : means) is not [var chosen])
        {
            throw head.Refusal(
                $"{Quoted.Text(titles[column].Text)} stands above "
                    + $"{Quoted.List(underTag.Select(other => labels[other].Text))}. "
                    + "Name the one with its measured means in readings.valueColumn.",
                labels.Line
            );
        }

        return chosen;
    }

    private static bool IsDateAndTime(Header cell) => cell.Bytes.Contains((byte)':') && cell.IsTime;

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

        // Or to the one after it, if the first of them comes straight after the time.
        var leads =
            bare.Count > 1
            && titles[column].Reader.ChecksMeaning
            && bare[^1] < titles.Cells.Count - 1
            && IsBeforeSignals(titles, bare[0]);
        var beside = leads ? column - 1 : column + 1;
        return bare.Count > 1 && bare.Contains(beside) ? beside : -1;
    }

    private bool IsBeforeSignals(HeadRow titles, int column) =>
        titles.Cells.Take(column).All(cell => CommonHeaders.IsTime(cell) || cell.Is(mapping.Readings.Time.Column));

    private bool IsMapped(Header cell) => mapping.Readings.Channels.Values.Any(mapped => mapped.Names().Any(cell.Is));

    // A bare "Status" may be about anything, so its entries must show that it is about quality.
    private bool IsAboutQuality(HeadRow titles, int column) =>
        titles[column].Key is "quality" or "validity"
        || head.SampleBelow(titles).Any(row => QualityCodes.IsVerdict(row[column].Text));

    // As versions 1 and 2 of the reader check it. Later ones use ColumnLabels.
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

        foreach (var row in head.LabelsBelow(titles))
        {
            CheckStated(row[column].Unit ?? row[column].Text, row.Line);
        }
    }
}

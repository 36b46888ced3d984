using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Readings.Mappings;
using Ostwald.Tables.Cells;
using Ostwald.Tables.Rows;

namespace Ostwald.Readings.Exports.Layouts;

/// <summary>Finds the column of a long table in which each tag has its values, whatever it is called.</summary>
/// <param name="columns">Those that hold neither times nor tags.</param>
internal sealed class LongValueFinder(Table table, ExportHead head, HeadRow header, int tagColumn, List<int> columns)
{
    private const int RowsSampled = 200;
    private const int MostValueColumns = 11;

    public int Find(ChannelMapping tag, ReadingsLayout settings)
    {
        if (settings.ValueColumn is { } stated && header.Where(cell => cell.Is(stated)) is [var chosen, ..])
        {
            return chosen;
        }

        var named = columns.FindAll(column => CommonHeaders.IsValue(header[column]));
        var others = columns.FindAll(column => !IsStatedAsOther(header[column], tag, settings));
        if (named is [var plain] || others is [_])
        {
            return named.Count == 1 ? named[0] : others[0];
        }

        var rows = RowsOf(tag);
        var numeric = others.FindAll(column => rows.Exists(row => IsFigure(row[column])));
        Predicate<int>[] preferences =
        [
            column => CommonHeaders.IsValue(header[column]),
            column => header[column].Key.Contains("value", StringComparison.Ordinal),
            column => !IsOther(column, rows),
        ];
        foreach (var preference in preferences.Where(preference => numeric.Exists(preference)))
        {
            numeric = numeric.FindAll(preference);
        }

        if (numeric.Count > 1 && numeric.Exists(column => rows.Exists(row => row[column].Text != row[numeric[0]].Text)))
        {
            var titles = Quoted.List(numeric.Select(column => header[column].Text));
            if (numeric.Count > MostValueColumns)
            {
                throw head.Refusal(
                    $"Each row has values under {titles}. If these are hours, head them 1 to 24, one for each.",
                    header.Line
                );
            }

            throw head.Refusal(
                $"The values of {Quoted.Text(tag.Column)} could be in any of {titles}. Name the right "
                    + "one in readings.valueColumn.",
                header.Line
            );
        }

        // A tag that is not in this file, or has no number in it, has nothing to misread.
        var textual = others.FindAll(column =>
            header[column].Key.Contains("value", StringComparison.Ordinal)
            && rows.Exists(row => row[column].Text.Length > 0)
        );
        return numeric.Concat(textual).Concat(others).Concat(columns).First();
    }

    private static bool IsStatedAsOther(Header title, ChannelMapping tag, ReadingsLayout settings) =>
        (settings.IgnoredColumns ?? []).Append(tag.QualityColumn ?? "").Any(name => name.Length > 0 && title.Is(name));

    private static bool IsFigure(Header cell) =>
        cell.IsNumber || (!cell.IsTime && !cell.IsClock && MarkedNumber.In(cell.Bytes) is not null);

    /// <summary>Flags, a row's number, or a number that belongs to the tag.</summary>
    private bool IsOther(int column, List<HeadRow> rows)
    {
        var entries = rows.ConvertAll(row => row[column].Text);
        var wholes = head.Below(header)
            .Select(row => long.TryParse(row[column].Text, out var whole) ? whole : (long?)null)
            .ToList();
        var isCounter = wholes.Count > 2 && wholes.Zip(wholes.Skip(1)).All(pair => pair.Second > pair.First);
        var isConstant = entries.Count > 2 && long.TryParse(entries[0], out _) && entries.Distinct().Count() == 1;
        var areOpcCodes = entries.TrueForAll(QualityCodes.IsOpcCode) && entries.Exists(QualityCodes.IsGoodOpcCode);
        return isCounter
            || isConstant
            || areOpcCodes
            || CommonHeaders.SuggestsFlags(header[column])
            || CommonHeaders.IsExtreme(header[column].Text);
    }

    private List<HeadRow> RowsOf(ChannelMapping tag)
    {
        var known = new CellMemo<bool>();
        bool IsOfTag(RowReader row)
        {
            if (!known.TryGet(row[tagColumn], out var isOfTag))
            {
                var cell = new Header(row[tagColumn].ToArray(), table.Reader);
                isOfTag = tag.Names().Any(name => TagColumnFinder.Is(cell, name));
                known.Set(row[tagColumn], isOfTag);
            }

            return isOfTag;
        }

        // A tag may be down for long, with only its flags as numbers. Rows with a fraction show where the values are.
        var rows = new List<HeadRow>();
        foreach (var row in table.Rows(header.Line).Where(IsOfTag))
        {
            var hasFraction = columns.Exists(column => row[column].ContainsAny((byte)'.', (byte)','));
            if (rows.Count < RowsSampled || hasFraction)
            {
                rows.Add(table.Copy(row));
            }

            if (rows.Count >= 2 * RowsSampled)
            {
                break;
            }
        }

        return rows;
    }
}

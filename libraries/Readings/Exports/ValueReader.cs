using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Readings.Exports.Meaning;
using Ostwald.Readings.Mappings;
using Ostwald.Tables.Cells;
using Ostwald.Tables.Files;
using Ostwald.Tables.Rows;

namespace Ostwald.Readings.Exports;

/// <summary>Reads a value that cannot be taken as a plain number: it may be text, a sentinel, or flagged bad.</summary>
internal sealed class ValueReader(
    ExportLayout layout,
    Mapping mapping,
    DecimalMark? mark,
    ImportTally tally,
    ReaderVersion reader
)
{
    private readonly double[] sentinels = [.. mapping.Readings.Sentinels ?? []];
    private readonly Dictionary<FlagColumn, CellMemo<bool?>> verdicts = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<(Channel Channel, string Mark), double?> factorsByMark = [];

    /// <summary>
    /// A missing value is counted, and is NaN if its cell is empty, or else <see cref="ParsedSeries.Bad"/>. In a
    /// channel of points it is <see cref="MappedChannels.BadPoint"/>, unless the row is about other channels.
    /// </summary>
    public double Read(RowReader row, ValueColumn column)
    {
        var cell = row[column.Column];
        var kind = NumberCell.Read(cell, mark, out var value, reader.ChecksMeaning ? null : column.Mapping.Unit);
        if (kind != NumberKind.Number && reader.ChecksMeaning && MarkedNumber.In(cell) is { } marked)
        {
            if (FactorOf(row, column, marked.Mark) is not { } factor)
            {
                return CountMissing(row, column, $"(marked {marked.Mark})");
            }

            cell = marked.Digits;
            kind = NumberCell.Read(cell, mark, out value);
            value *= factor;
        }

        if (kind == NumberKind.Unclear)
        {
            throw row.Refusal(NumberCell.Refusal(cell, mark), layout.NameOf(column.Column));
        }

        if (kind == NumberKind.Text)
        {
            var text = Header.Decode(cell);
            if (column.Channel != Channel.Running || RunningState(text) is not { } state)
            {
                return CountMissing(row, column, text.Length == 0 ? ImportTally.Empty : text);
            }

            value = column.Mapping.Unit == "%" ? 100 * state : state;
        }

        if (Math.Abs(value) >= MappedChannels.NoValueMagnitude || sentinels.Contains(value))
        {
            return CountMissing(row, column, ImportTally.Sentinel);
        }

        for (var index = 0; index < column.Flags.Count; index++)
        {
            if (!IsGood(row, column.Flags[index]))
            {
                return CountMissing(row, column, ImportTally.Flagged);
            }
        }

        return value;
    }

    private static double? RunningState(string text) =>
        text.ToLowerInvariant() switch
        {
            "true" or "on" or "running" or "run" or "yes" => 1,
            "false" or "off" or "stopped" or "stop" or "no" => 0,
            _ => null,
        };

    private double CountMissing(RowReader row, ValueColumn column, string reason)
    {
        tally.CountMissing(column.Channel, reason, row.Line);
        var isAbsent = reason == ImportTally.Empty;
        if (mapping.HasPoints(column.Channel) && (!isAbsent || layout.TagColumn >= 0))
        {
            return MappedChannels.BadPoint;
        }

        return isAbsent ? double.NaN : ParsedSeries.Bad;
    }

    /// <summary>What a mark beside a number multiplies it by. Null if the mark makes it missing.</summary>
    private double? FactorOf(RowReader row, ValueColumn column, string numberMark)
    {
        if (!factorsByMark.TryGetValue((column.Channel, numberMark), out var factor))
        {
            factor = new ColumnLabels(mapping).FactorOf(numberMark, column, row, layout.NameOf(column.Column));
            factorsByMark[(column.Channel, numberMark)] = factor;
        }

        return factor;
    }

    private bool IsGood(RowReader row, FlagColumn flags)
    {
        if (!verdicts.TryGetValue(flags, out var memo))
        {
            memo = new CellMemo<bool?>();
            verdicts[flags] = memo;
        }

        var cell = row[flags.Column];
        if (!memo.TryGet(cell, out var isGood))
        {
            isGood = flags.IsGood(new Header(cell.ToArray(), reader));
            memo.Set(cell, isGood);
        }

        if (isGood is null)
        {
            throw row.Refusal(
                $"It is not clear whether the quality {Quoted.Text(Header.Decode(cell))} is good. "
                    + "List the good entries in readings.goodQuality.",
                layout.NameOf(flags.Column)
            );
        }

        return isGood.Value;
    }
}

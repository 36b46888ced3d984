using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Readings.Mappings;
using Ostwald.Tables.Cells;
using Ostwald.Tables.Rows;

namespace Ostwald.Readings.Exports;

/// <summary>Reads a value that cannot be taken as a plain number: it may be text, a sentinel, or flagged bad.</summary>
internal sealed class ValueReader(ExportLayout layout, ReadingsLayout settings, DecimalMark? mark, ImportTally tally)
{
    private readonly double[] sentinels = [.. settings.Sentinels ?? []];
    private readonly Dictionary<int, CellMemo<bool?>> goodByColumn = [];

    /// <summary>
    /// A missing value is counted, and is NaN if its cell is empty, or else <see cref="ParsedSeries.Bad"/>.
    /// </summary>
    public double Read(RowReader row, ValueColumn column)
    {
        var cell = row[column.Column];
        var kind = NumberCell.Read(cell, mark, out var value, column.Mapping.Unit);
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

        if (column.QualityColumn >= 0 && !IsGood(row, column.QualityColumn))
        {
            return CountMissing(row, column, ImportTally.Flagged);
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
        return reason == ImportTally.Empty ? double.NaN : ParsedSeries.Bad;
    }

    private bool IsGood(RowReader row, int qualityColumn)
    {
        if (!goodByColumn.TryGetValue(qualityColumn, out var memo))
        {
            memo = new CellMemo<bool?>();
            goodByColumn[qualityColumn] = memo;
        }

        var cell = row[qualityColumn];
        if (!memo.TryGet(cell, out var isGood))
        {
            isGood = QualityCodes.IsGood(Header.Decode(cell), layout.Header[qualityColumn], settings.GoodQuality);
            memo.Set(cell, isGood);
        }

        if (isGood is null)
        {
            throw row.Refusal(
                $"It is not clear whether the quality {Quoted.Text(Header.Decode(cell))} is good. "
                    + "List the good entries in readings.goodQuality.",
                layout.NameOf(qualityColumn)
            );
        }

        return isGood.Value;
    }
}

using Ostwald.Contracts.Readings;
using Ostwald.Readings.Mappings;
using Ostwald.Tables.Cells;
using Ostwald.Tables.Rows;

namespace Ostwald.Readings.Exports;

/// <summary>
/// Decides whether a row without a time may be skipped. Unit rows, remarks, totals and a header printed again may be. A
/// value that has lost its time is refused.
/// </summary>
internal sealed class SkippedRowCheck(ExportLayout layout, DecimalMark? mark)
{
    private const int MaxUnitRows = 2;
    private const int MinHeaderCells = 3;

    public void Check(RowReader row, Series series, TimeCell times)
    {
        var time = series.Time;
        var holdsNumber = series.Values.Any(value =>
            NumberCell.Read(row[value.Column], mark, out _) != NumberKind.Text
        );
        if (holdsNumber && !IsUnitRow(row, series) && !SummaryRow.Is(row))
        {
            var cause = time.LacksClock(row)
                ? "This row has values and no time of day."
                : times.Refusal(row[time.Column], row[time.ClockColumn]);
            throw row.Refusal(cause, layout.NameOf(time.Column));
        }

        if (layout.TagColumn < 0 && IsReorderedHeader(row, series))
        {
            throw row.Refusal(
                "A second header starts here, with its columns in another order. Split the file at this line."
            );
        }
    }

    private static bool HasDigit(ReadOnlySpan<byte> cell) => cell.ContainsAnyInRange((byte)'0', (byte)'9');

    // "1" is the unit of a ratio or a state.
    private static bool CouldBeUnit(ReadOnlySpan<byte> cell) =>
        !HasDigit(cell) || Header.Decode(cell) is "1" || NumberCell.Read(cell, null, out _) == NumberKind.Text;

    private bool IsUnitRow(RowReader row, Series series) =>
        row.Line <= layout.LastHeaderLine + MaxUnitRows
        && !HasDigit(row[series.Time.Column])
        && series.Values.All(value => CouldBeUnit(row[value.Column]));

    private bool IsReorderedHeader(RowReader row, Series series)
    {
        if (row.Count < MinHeaderCells)
        {
            return false;
        }

        var cells = Enumerable.Range(0, row.Count).Select(column => new Header(row[column].ToArray())).ToList();
        foreach (var value in series.Values)
        {
            var column = cells.FindIndex(cell => value.Mapping.Names().Any(cell.Is));
            if (column >= 0 && cells[column].Key != layout.Header[column].Key)
            {
                return true;
            }
        }

        return false;
    }
}

using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Readings.Exports.Meaning;
using Ostwald.Readings.Mappings;
using Ostwald.Tables.Cells;
using Ostwald.Tables.Files;
using Ostwald.Tables.Rows;

namespace Ostwald.Readings.Exports;

/// <summary>
/// Decides whether a row without a time may be skipped. Unit rows, remarks, totals and a header printed again may be. A
/// value that has lost its time is refused.
/// </summary>
internal sealed class SkippedRowCheck(ExportLayout layout, Mapping mapping, DecimalMark? mark, ReaderVersion reader)
{
    private const int MaxUnitRows = 2;
    private const int MinHeaderCells = 3;

    public void Check(RowReader row, Series series, TimeCell times)
    {
        var time = series.Time;
        var holdsNumber = series.Values.Any(value =>
            NumberCell.Read(DigitsOf(row, value), mark, out _) != NumberKind.Text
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

        if (reader.ChecksMeaning && layout.TagColumn < 0 && !holdsNumber)
        {
            CheckLabels(row, series);
        }
    }

    private static bool HasDigit(ReadOnlySpan<byte> cell) => cell.ContainsAnyInRange((byte)'0', (byte)'9');

    // "1" is the unit of a ratio or a state.
    private static bool CouldBeUnit(ReadOnlySpan<byte> cell) =>
        !HasDigit(cell) || Header.Decode(cell) is "1" || NumberCell.Read(cell, null, out _) == NumberKind.Text;

    // A unit such as 1/h starts with a digit too, so a row among the labels is taken as it is.
    private ReadOnlySpan<byte> DigitsOf(RowReader row, ValueColumn value) =>
        reader.ChecksMeaning && row.Line > layout.LastHeaderLine + MaxUnitRows
            ? MarkedNumber.DigitsOf(row[value.Column])
            : row[value.Column];

    // Exports that were joined end to end each bring their own header, whose units and zone may differ.
    private void CheckLabels(RowReader row, Series series)
    {
        var labels = new ColumnLabels(mapping);
        foreach (var value in series.Values)
        {
            if (labels.Disagreement(value.Channel, Header.Decode(row[value.Column]), LabelKind.Mention) is { } cause)
            {
                throw row.Refusal(cause, layout.NameOf(value.Column));
            }
        }

        var line = string.Join(' ', Enumerable.Range(0, row.Count).Select(column => Header.Decode(row[column])));
        var isHeader = Header.Decode(row[series.Time.Column]) == layout.Titles[series.Time.Column].Text;
        if (!isHeader && StatedZone.QuestionOfFooter(line, layout, mapping.Readings) is { } question)
        {
            throw row.Refusal(question);
        }

        var zone = StatedZone.In(Header.Decode(row[series.Time.Column]));
        if (zone is not null && zone != layout.Zone?.Text && row.Count == layout.Width && !row.IsBlank(fromColumn: 2))
        {
            throw row.Refusal(
                $"A second header starts here, with its times in {Quoted.Text(zone)}. Split the file at this line."
            );
        }
    }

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

        var cells = Enumerable.Range(0, row.Count).Select(column => new Header(row[column].ToArray(), reader)).ToList();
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

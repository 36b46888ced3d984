using Ostwald.Contracts.Readings;
using Ostwald.Tables.Rows;

namespace Ostwald.Tables.Cells;

/// <summary>How one file writes dates and numbers. What stays null is refused at the first cell that needs it.</summary>
public sealed record Conventions(DateOrder? DateOrder = null, DecimalMark? DecimalMark = null)
{
    private const int RowsWithoutDoubt = 5000;

    /// <summary>Decides what is not stated, reading on to the file's end for as long as a cell has left a doubt.</summary>
    public Conventions Survey(
        Table table,
        long afterLine,
        IReadOnlyList<int> timeColumns,
        IReadOnlyList<int> numberColumns
    )
    {
        var (order, mark) = (DateOrder, DecimalMark);
        var (orderInDoubt, markInDoubt, rows) = (false, false, 0);
        var (sawPoint, sawComma, dotted) = (false, false, false);
        foreach (var row in table.Rows(afterLine).Where(row => !SummaryRow.Is(row)))
        {
            foreach (var column in order is null ? timeColumns : [])
            {
                var evidence = DateText.Evidence(row[column]);
                (order, orderInDoubt, dotted) = (
                    order ?? evidence.Order,
                    orderInDoubt || evidence.InDoubt,
                    dotted || evidence.Dotted
                );
            }

            foreach (var column in mark is null ? numberColumns : [])
            {
                mark ??= NumberCell.Evidence(row[column]);
                if (NumberCell.Read(row[column], null, out _) == NumberKind.Unclear)
                {
                    (markInDoubt, sawPoint, sawComma) = (
                        true,
                        sawPoint || row[column].Contains((byte)'.'),
                        sawComma || row[column].Contains((byte)',')
                    );
                }
            }

            rows++;
            if (
                (order is not null || (!orderInDoubt && rows > 20))
                && (mark is not null || (!markInDoubt && rows > RowsWithoutDoubt))
            )
            {
                break;
            }
        }

        // No country puts the month first between dots, and the separator tells which mark the writer's locale keeps for decimals.
        return new Conventions(
            order ?? (dotted ? Contracts.Readings.DateOrder.DayFirst : null),
            mark
                ?? (table.Separator, sawPoint, sawComma) switch
                {
                    ((byte)',', _, false) => Contracts.Readings.DecimalMark.Point,
                    ((byte)';', false, true) => Contracts.Readings.DecimalMark.Comma,
                    _ => null,
                }
        );
    }
}

using Ostwald.Contracts.Readings;
using Ostwald.Tables.Rows;

namespace Ostwald.Tables.Cells;

/// <summary>
/// How one file writes dates and numbers. What stays null is refused at the first cell that needs it.
/// </summary>
public sealed record Conventions(DateOrder? DateOrder = null, DecimalMark? DecimalMark = null)
{
    /// <summary>
    /// Decides what is not stated, reading on to the file's end for as long as a cell has left a doubt.
    /// </summary>
    public Conventions Survey(
        Table table,
        long afterLine,
        IReadOnlyList<int> timeColumns,
        IReadOnlyList<int> numberColumns
    )
    {
        var survey = new ConventionSurvey(this, timeColumns, numberColumns);
        foreach (var row in table.Rows(afterLine).Where(row => !SummaryRow.Is(row)))
        {
            survey.Add(row);
            if (survey.HasSeenEnough)
            {
                break;
            }
        }

        return survey.Conclude(table.Separator);
    }
}

using Ostwald.Contracts.Readings;
using Ostwald.Tables.Rows;

namespace Ostwald.Tables.Cells;

/// <summary>
/// How one file writes dates and numbers. What stays null is refused at the first cell that needs it.
/// </summary>
public sealed record Conventions(DateOrder? DateOrder = null, DecimalMark? DecimalMark = null)
{
    /// <summary>Whether 2023123001 is a date and an hour, and not Unix seconds.</summary>
    public bool TenDigitsAreHours { get; init; }

    /// <summary>
    /// Whether hours are given by number, and run from 1 to 24. Each number then marks its hour's end.
    /// </summary>
    public bool HoursCountFromOne { get; init; }

    /// <summary>The offsets that the logger's own zone has. They tell one CST or IST from another.</summary>
    public IReadOnlyList<int> HomeOffsetsSeconds { get; init; } = [];

    /// <summary>
    /// Decides what is not stated, reading on to the file's end for as long as a cell has left a doubt.
    /// </summary>
    public Conventions Survey(
        Table table,
        long afterLine,
        IReadOnlyList<int> timeColumns,
        IReadOnlyList<int> numberColumns,
        int clockColumn
    )
    {
        var survey = new ConventionSurvey(this, table.Reader, timeColumns, numberColumns, clockColumn);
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

using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Tables.Rows;

namespace Ostwald.Tables.Cells;

/// <summary>
/// Finds whether a two-digit year comes first or last. A date that is valid only one way tells, and so do two
/// neighbouring dates that are a day apart only one way.
/// </summary>
internal sealed class YearSurvey
{
    private byte[] previous = [];
    private bool? isFirst;
    private BadInputException? question;

    public bool IsInDoubt => isFirst is null && previous.Length > 0;

    public void Add(ReadOnlySpan<byte> cell, RowReader row)
    {
        var date = cell[..TimeCell.ClockStart(cell)];
        if (isFirst is not null || date.SequenceEqual(previous) || !DateText.CouldHaveYearFirst(date))
        {
            return;
        }

        var yearFirst = DateText.Read(date, DateOrder.YearFirst);
        var yearLast = DateText.Read(date, DateOrder.DayFirst) ?? DateText.Read(date, DateOrder.MonthFirst);
        if (yearFirst is null && yearLast is null)
        {
            return;
        }

        isFirst = yearFirst is null || yearLast is null ? yearLast is null : ByStepTo(date);
        previous = date.ToArray();

        // With a month's name, as in 14-May-11, the day nearly always comes first.
        var text = Header.Decode(date);
        if (yearFirst != yearLast && !text.TrimEnd('T').Any(char.IsLetter))
        {
            question ??= row.Refusal(
                $"Nothing in this file tells whether {Quoted.Text(text)} has the year first or last. "
                    + "Set readings.time.dateOrder to 'yearFirst', 'dayFirst' or 'monthFirst'."
            );
        }
    }

    /// <summary>Null unless the year comes first.</summary>
    public DateOrder? Conclude() =>
        isFirst switch
        {
            true => DateOrder.YearFirst,
            null when question is not null => throw question,
            _ => null,
        };

    private bool? ByStepTo(ReadOnlySpan<byte> date)
    {
        var fitsFirst = IsNextDay(date, DateOrder.YearFirst);
        var fitsLast = IsNextDay(date, DateOrder.DayFirst) || IsNextDay(date, DateOrder.MonthFirst);
        return fitsFirst == fitsLast ? null : fitsFirst;
    }

    private bool IsNextDay(ReadOnlySpan<byte> date, DateOrder order) =>
        DateText.Read(date, order)?.DayNumber - DateText.Read(previous, order)?.DayNumber is 1 or -1;
}

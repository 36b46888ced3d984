namespace Ostwald.Tables.Cells;

/// <summary>Finds whether a table gives its hours by number, and whether those run from 0 or from 1.</summary>
internal sealed class HourNumberSurvey
{
    private int tenDigitCells;
    private int datesAndHours;
    private bool sawNumber;
    private bool sawZero;
    private bool saw24;

    public bool IsInDoubt => sawNumber && !sawZero && !saw24;

    public bool CountFromOne => saw24 && !sawZero;

    /// <summary>Unix seconds are a valid date and hour one time in a hundred.</summary>
    public bool TenDigitsAreHours => 2 * datesAndHours > tenDigitCells;

    public void Add(ReadOnlySpan<byte> cell, ReadOnlySpan<byte> clock)
    {
        var hour = HourOf(cell.TrimStart((byte)NumberCell.ExactMark), clock);
        sawNumber |= hour is not null;
        sawZero |= hour == 0;
        saw24 |= hour == 24;
    }

    private int? HourOf(ReadOnlySpan<byte> cell, ReadOnlySpan<byte> clock)
    {
        if (!clock.IsEmpty)
        {
            return clock.Contains((byte)':') ? null : HourLabel.Of(Header.Decode(clock));
        }

        if (cell.Length != 10 || cell.ContainsAnyExceptInRange((byte)'0', (byte)'9'))
        {
            return TimeWords.HourNumberIn(cell);
        }

        tenDigitCells++;
        if (LongDigits.DateAndHour(cell) is null)
        {
            return null;
        }

        datesAndHours++;
        return TenDigitsAreHours ? int.Parse(cell[8..]) : null;
    }
}

using System.Collections.Immutable;

namespace Ostwald.Crediting.Downtime;

/// <summary>
/// How many hours a plant has substituted in its latest calendar months. The monthly allowance is the plant's, so this
/// passes from one campaign to the next.
/// </summary>
/// <param name="ByMonth">By year × 12 + month.</param>
public sealed record SubstitutedHours(ImmutableSortedDictionary<int, int> ByMonth)
{
    public static SubstitutedHours None { get; } = new(ImmutableSortedDictionary<int, int>.Empty);

    public int InMonthOf(DateTimeOffset hourStart) => ByMonth.GetValueOrDefault(MonthOf(hourStart));

    public SubstitutedHours Add(DateTimeOffset hourStart)
    {
        // The month before is kept too, since a clock that goes back at midnight can return to it.
        var month = MonthOf(hourStart);
        var recent = ByMonth.RemoveRange(ByMonth.Keys.Where(earlier => earlier < month - 1));
        return new SubstitutedHours(recent.SetItem(month, InMonthOf(hourStart) + 1));
    }

    private static int MonthOf(DateTimeOffset time) => (time.Year * 12) + time.Month;
}

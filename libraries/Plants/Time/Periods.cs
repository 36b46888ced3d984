using Ostwald.Contracts.Findings;

namespace Ostwald.Plants.Time;

public static class Periods
{
    /// <summary>Joins hours, given by their starts in order, wherever one follows on another.</summary>
    public static IReadOnlyList<Period> OfHours(IEnumerable<DateTimeOffset> starts)
    {
        var periods = new List<Period>();
        foreach (var start in starts)
        {
            if (periods.Count > 0 && start <= periods[^1].To)
            {
                periods[^1] = periods[^1] with { To = start.AddHours(1) };
            }
            else
            {
                periods.Add(new Period(start, start.AddHours(1)));
            }
        }

        return periods;
    }

    public static DateOnly LocalDate(this DateTimeOffset time) => DateOnly.FromDateTime(time.DateTime);

    public static string Shown(this DateTimeOffset time) => $"{time:yyyy-MM-dd HH:mm zzz}";
}

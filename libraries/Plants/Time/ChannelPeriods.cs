using Ostwald.Contracts.Quality;

namespace Ostwald.Plants.Time;

public static class ChannelPeriods
{
    /// <summary>
    /// The periods that can touch an hour which starts in [from, to). One that lasts past them all is left without an
    /// end, so that a later test which ends it does not count as a change to these hours.
    /// </summary>
    public static List<TPeriod> During<TPeriod>(
        this IEnumerable<TPeriod> periods,
        DateTimeOffset from,
        DateTimeOffset to
    )
        where TPeriod : ChannelPeriod
    {
        var touching = new List<TPeriod>();
        foreach (var period in periods)
        {
            var endsBefore = period.To <= from;
            var startsAfter = period.From >= to.AddHours(1);
            if (!endsBefore && !startsAfter)
            {
                touching.Add(period.To >= to ? period with { To = null } : period);
            }
        }

        return touching;
    }
}

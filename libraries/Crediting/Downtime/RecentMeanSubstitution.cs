using Ostwald.Crediting.Monitoring;

namespace Ostwald.Crediting.Downtime;

/// <summary>
/// Alberta's meter code 2.4.4. A missing value is the mean of the previous 120 measured hours. That may be done for
/// 120 hours in one episode of downtime, and for 120 in one calendar month.
/// </summary>
public static class RecentMeanSubstitution
{
    public const int AllowedHours = 120;

    private const int AveragedHours = 120;

    /// <param name="stableHoursOnly">The 2009 protocol averages only hours inside the envelope.</param>
    /// <param name="opening">What earlier campaigns have used of the monthly allowance.</param>
    public static (MonitoredCampaign Campaign, SubstitutedHours Closing) Apply(
        MonitoredCampaign campaign,
        bool stableHoursOnly,
        SubstitutedHours opening
    )
    {
        var used = opening;
        var recent = new Queue<MonitoredHour>();
        var hours = new List<MonitoredHour>(campaign.Hours.Count);
        var episodeHours = 0;
        foreach (var hour in campaign.Hours)
        {
            episodeHours = hour.IsMeasured ? 0 : episodeHours + 1;
            if (hour.IsMeasured)
            {
                hours.Add(hour);
                if (hour.IsInside || !stableHoursOnly)
                {
                    Remember(recent, hour);
                }
            }
            else if (WhyNot(episodeHours, used.InMonthOf(hour.Start), recent.Count) is { } reason)
            {
                hours.Add(hour with { Unsubstituted = reason });
            }
            else
            {
                hours.Add(hour with { Substitute = MeanOf(recent, hour, stableHoursOnly) });
                used = used.Add(hour.Start);
            }
        }

        return (campaign with { Hours = hours }, used);
    }

    private static void Remember(Queue<MonitoredHour> recent, MonitoredHour hour)
    {
        recent.Enqueue(hour);
        if (recent.Count > AveragedHours)
        {
            recent.Dequeue();
        }
    }

    // Null when the hour may be substituted.
    private static string? WhyNot(int episodeHours, int usedThisMonth, int hoursToAverage)
    {
        if (episodeHours > AllowedHours)
        {
            return "its episode had already run for 120 hours";
        }

        if (usedThisMonth >= AllowedHours)
        {
            return "the month's 120 hours were used up";
        }

        return hoursToAverage == 0 ? "no earlier hour of the campaign could be averaged" : null;
    }

    private static Substitute MeanOf(Queue<MonitoredHour> recent, MonitoredHour hour, bool stableHoursOnly)
    {
        var meanMgPerNm3 = recent.Average(earlier => earlier.MgPerNm3);
        var meanNm3PerHour = recent.Average(earlier => earlier.Nm3PerHour);
        var which = stableHoursOnly ? "measured hours inside the envelope" : "measured hours";
        var tonnes = hour.N2oTonnesFilledWith(meanMgPerNm3, meanNm3PerHour);
        return new Substitute(tonnes, $"the mean of the previous {recent.Count} {which}");
    }
}

using Ostwald.Crediting.Monitoring;

namespace Ostwald.Crediting.Downtime;

/// <summary>Meter code 2.4.4. The monthly allowance is the plant's, so one instance takes all its campaigns, in time order.</summary>
public sealed class RecentMeanSubstitution(bool stableHoursOnly)
{
    public const int AllowedHours = 120;

    private readonly Dictionary<(int Year, int Month), int> substitutedByMonth = [];

    public MonitoredCampaign Apply(MonitoredCampaign campaign)
    {
        var recent = new Queue<MonitoredHour>();
        var hours = new List<MonitoredHour>(campaign.Hours.Count);
        var episodeHours = 0;
        foreach (var hour in campaign.Hours)
        {
            episodeHours = hour.IsMeasured ? 0 : episodeHours + 1;
            hours.Add(hour.IsMeasured ? hour : Substituted(hour, episodeHours, recent));
            if (hour.IsMeasured && (hour.IsInside || !stableHoursOnly))
            {
                recent.Enqueue(hour);
                if (recent.Count > AllowedHours)
                {
                    recent.Dequeue();
                }
            }
        }

        return campaign with
        {
            Hours = hours,
        };
    }

    private MonitoredHour Substituted(MonitoredHour hour, int episodeHours, Queue<MonitoredHour> recent)
    {
        var month = (hour.Start.Year, hour.Start.Month);
        var refusal =
            episodeHours > AllowedHours ? "its episode had already run for 120 hours"
            : substitutedByMonth.GetValueOrDefault(month) >= AllowedHours ? "the month's 120 hours were used up"
            : recent.Count == 0 ? "no earlier hour of the campaign could be averaged"
            : null;
        if (refusal is not null)
        {
            return hour with { Unsubstituted = refusal };
        }

        substitutedByMonth[month] = substitutedByMonth.GetValueOrDefault(month) + 1;
        var tonnes = ConservativeSubstitution.N2oTonnes(
            hour,
            recent.Average(earlier => earlier.MgPerNm3),
            recent.Average(earlier => earlier.Nm3PerHour)
        );
        return hour with
        {
            Substitute = new Substitute(
                tonnes,
                $"the mean of the previous {recent.Count} measured hours{(stableHoursOnly ? " inside the envelope" : "")}"
            ),
        };
    }
}

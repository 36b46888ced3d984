using Ostwald.Plants.Hours;

namespace Ostwald.Crediting.Monitoring;

/// <summary>A baseline or project campaign, with the stack's values in each of its operating hours.</summary>
public sealed record MonitoredCampaign(CampaignRun Run, IReadOnlyList<MonitoredHour> Hours)
{
    public string Id => Run.Id;

    public IEnumerable<MonitoredHour> Measured => Hours.Where(hour => hour.IsMeasured);

    public IEnumerable<MonitoredHour> Downtime => Hours.Where(hour => !hour.IsMeasured);

    public int UnsubstitutedHours => Hours.Count(hour => hour.Unsubstituted is not null);

    public int HoursOutsideEnvelope => Hours.Count(hour => !hour.IsInside);
}

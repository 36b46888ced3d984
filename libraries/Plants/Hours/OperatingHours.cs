using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Readings;
using Ostwald.Plants.Numbers;

namespace Ostwald.Plants.Hours;

/// <summary>Which hours count towards OH.</summary>
public sealed class OperatingHours(Plant plant, PlantReadings readings)
{
    private const double RunningShare = 0.5;

    private readonly bool hasRunningChannel = readings.Channels.ContainsKey(Channel.Running);

    /// <summary>The channel that says whether the plant runs.</summary>
    public Channel Signal => hasRunningChannel ? Channel.Running : Channel.OxidationTemperature;

    /// <summary>Null when the hour lacks the value that would tell.</summary>
    public bool? Operates(Hour hour) =>
        (hour[Signal], hasRunningChannel ? RunningShare : plant.OperatingTemperatureC) is ({ } value, { } threshold)
            ? Limit.AtLeast(value, threshold)
            : null;

    /// <summary>An hour that cannot tell follows the nearest that can: both of them, or in a project either, so that a dead logger hides no emissions.</summary>
    public List<Hour> Among(IReadOnlyList<Hour> hours, CampaignKind kind)
    {
        var next = new bool?[hours.Count + 1];
        for (var index = hours.Count - 1; index >= 0; index--)
        {
            next[index] = Operates(hours[index]) ?? next[index + 1];
        }

        var operating = new List<Hour>();
        bool? previous = null;
        for (var index = 0; index < hours.Count; index++)
        {
            previous = Operates(hours[index]) ?? previous;
            var (before, after) = (previous ?? next[index] ?? false, next[index] ?? previous ?? false);
            if (kind == CampaignKind.Project ? before || after : before && after)
            {
                operating.Add(hours[index]);
            }
        }

        return operating;
    }
}

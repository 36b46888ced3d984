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

    /// <summary>The value of the <see cref="Signal"/> from which an hour operates.</summary>
    public double? Threshold => hasRunningChannel ? RunningShare : plant.OperatingTemperatureC;

    /// <summary>Null when the hour has no value of the <see cref="Signal"/>, or the plant no threshold.</summary>
    public bool? Operates(Hour hour)
    {
        if (hour[Signal] is not { } value || Threshold is not { } threshold)
        {
            return null;
        }

        return Limit.AtLeast(value, threshold);
    }

    /// <summary>
    /// A campaign's operating hours. An hour without the signal operates if the nearest hours with it, before and
    /// after, both do. In a project campaign either is enough, so that a dead logger hides no emissions.
    /// </summary>
    public List<Hour> Among(IReadOnlyList<Hour> hours, CampaignKind kind)
    {
        // For each hour, the first known state at or after it.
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

            // At a campaign's edge, the one neighbour that exists stands for both.
            var before = previous ?? next[index] ?? false;
            var after = next[index] ?? previous ?? false;
            var operates = kind == CampaignKind.Project ? before || after : before && after;
            if (operates)
            {
                operating.Add(hours[index]);
            }
        }

        return operating;
    }
}

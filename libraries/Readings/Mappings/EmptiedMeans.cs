using Ostwald.Contracts.Json;
using Ostwald.Contracts.Readings;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Numbers;

namespace Ostwald.Readings.Mappings;

/// <summary>Counts the hours that would lose a channel's mean under a new mapping.</summary>
public static class EmptiedMeans
{
    // The lowest share of an hour's readings that any methodology takes for a mean.
    private const double ValidShare = 2.0 / 3;
    private const double ManyShare = 0.1;

    /// <remarks>Hours are counted and not matched, since a change of zone moves them all and empties none.</remarks>
    public static MappingEffect Between(PlantReadings stored, Mapping mapping, IEnumerable<HourlyMeans> remapped)
    {
        var before = CountMeans(stored.Hours, stored.Channels);
        var after = CountMeans(remapped, mapping.Rates());
        var emptied = before
            .Select(channel => new EmptiedHours(
                channel.Key,
                channel.Value - after.GetValueOrDefault(channel.Key),
                channel.Value
            ))
            .Where(channel => channel.Count > 0)
            .OrderBy(channel => channel.Channel)
            .ToList();
        var counts = emptied.Select(channel =>
            $"{channel.Count:N0} of the {channel.Of:N0} hours of {OstwaldJson.NameOf(channel.Channel)}"
        );
        return new MappingEffect(emptied)
        {
            Warning = emptied.Count == 0 ? null : $"This mapping would empty {string.Join(", ", counts)}.",
        };
    }

    /// <summary>So many that it is more likely a mistake than meant. A channel that is taken out is meant.</summary>
    public static bool AreMany(MappingEffect effect, Mapping mapping) =>
        effect.Emptied.Any(channel =>
            mapping.Readings.Channels.ContainsKey(channel.Channel) && channel.Count > ManyShare * channel.Of
        );

    private static Dictionary<Channel, int> CountMeans(
        IEnumerable<HourlyMeans> hours,
        IReadOnlyDictionary<Channel, ChannelRate> rates
    )
    {
        var counts = rates.Keys.ToDictionary(channel => channel, _ => 0);
        foreach (var hour in hours)
        {
            foreach (var (channel, rate) in rates)
            {
                counts[channel] += hour.Counts[(int)channel] >= Limit.Lowest(ValidShare * rate.ReadingsPerHour) ? 1 : 0;
            }
        }

        return counts;
    }
}

using Ostwald.Contracts.Streams;
using Ostwald.Plants.Record;
using Ostwald.Readings.Record;

namespace Ostwald.Audit.History;

/// <summary>
/// A change of time zone is one act and two commits, to the mapping and to the settings. Between them the hours and the
/// campaigns are on different clocks, and no figure means anything.
/// </summary>
internal sealed class ClockChanges(PlantHistory history)
{
    private readonly List<(long Version, string Zone)> ofSettings = ZonesIn(history, StreamKinds.Plant);

    private List<(long Version, string Zone)> OfMappings => field ??= ZonesIn(history, StreamKinds.Readings);

    public bool IsHalfDone(IReadOnlyList<Position> positions) =>
        ofSettings.DistinctBy(change => change.Zone).Count() > 1
        && ZoneAt(ofSettings, positions.Of(StreamKinds.Plant)) is { } settings
        && ZoneAt(OfMappings, positions.Of(StreamKinds.Readings)) is { } mapping
        && settings != mapping;

    private static string? ZoneAt(List<(long Version, string Zone)> zones, Position position) =>
        zones.FindLast(change => change.Version <= position.Version).Zone;

    private static List<(long Version, string Zone)> ZonesIn(PlantHistory history, string kind)
    {
        var zones = new List<(long Version, string Zone)>();
        foreach (var stored in history.Of(kind).Events())
        {
            var change =
                kind == StreamKinds.Plant ? PlantStream.Stream.Decode(stored) : ReadingsRecord.Stream.Decode(stored);
            var zone = change switch
            {
                PlantRegistered(var settings) => settings.TimeZone,
                SettingsChanged(var settings) => settings.TimeZone,
                MappingSet(var mapping) => mapping.TimeZone,
                _ => null,
            };
            if (zone is not null)
            {
                zones.Add((stored.Version, zone));
            }
        }

        return zones;
    }
}

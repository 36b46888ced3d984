using Npgsql;
using Ostwald.Acquisition.Live;
using Ostwald.Contracts.Readings;
using Ostwald.Plants.Time;
using Ostwald.Readings.Hours;
using Ostwald.Readings.Mappings;
using Ostwald.ServiceDefaults.Access;
using Ostwald.ServiceDefaults.Http;
using Ostwald.ServiceDefaults.Store;

namespace Ostwald.Acquisition.Readings;

internal static class ReadLatest
{
    // An hour that has only just begun may lack a channel that is logged less often.
    private const int HoursRead = 2;

    public static void Map(WebApplication app) =>
        app.MapGet($"{Routes.Plant}/readings/latest", ReadAsync)
            .For(
                Permission.Read,
                "getLatestReadings",
                "Each channel's latest value, converted and before calibration, from the hour that is still running."
            );

    private static async Task<LatestReadings> ReadAsync(
        string id,
        EventStore store,
        NpgsqlDataSource source,
        CancellationToken cancel
    )
    {
        var record = await store.ReadPlantAsync(id, cancel);
        var mapping = record.MappingOf(id);
        var clock = PlantClock.For(mapping.TimeZone);
        await using var connection = await source.OpenConnectionAsync(cancel);
        var stored = new StoredHours(connection, id, record);
        var running = await QueryReadings.RunningHoursAsync(new Inbox(connection, id), stored, clock, cancel);

        var recorded = record.Readings.Hours.LatestFirst().Take(HoursRead).Select(hour => hour.StartUnixSeconds);
        var hours = recorded.Union(running.Keys).Order().TakeLast(HoursRead).ToList();
        var logged = await QueryReadings.BlocksOf(hours, running, stored, cancel).ToListAsync(cancel);
        var blocks = mapping.HasPoints()
            ? await stored.GriddedAsync(hours, running, cancel).ToListAsync(cancel)
            : logged;

        var series = new SeriesRows(mapping, record.Invalidations);
        var units = series.UnitsAt(Resolution.Minute);
        var values = new Dictionary<Channel, LatestValue>();
        foreach (var row in blocks.SelectMany(block => series.OfBlock(block, Resolution.Minute)))
        {
            foreach (var (channel, value) in row.Values)
            {
                values[channel] = new LatestValue(row.Time, value, units[channel]);
            }
        }

        var last = logged.LastOrDefault(block => block.Count > 0);
        return new LatestReadings(
            last is null ? null : clock.At(last.UnixMillisecondsAt(last.Count - 1) / 1000),
            values
        );
    }
}

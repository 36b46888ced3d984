using Ostwald.Acquisition.Readings;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Plants.Time;
using Ostwald.Readings.Hours;
using Ostwald.Readings.Record;

namespace Ostwald.Acquisition.Corrections;

/// <summary>A correcting file changes values and removes none. If it calls one bad, accepting it would leave that value credited.</summary>
internal static class BadReadings
{
    /// <param name="bad">The file's readings that are stated to be bad, each as a value.</param>
    public static async Task RefuseIfInUseAsync(
        HourSorter bad,
        StoredHours hours,
        ReadingsRecord record,
        CancellationToken cancel
    )
    {
        var averager = new HourlyAverager(record.Mapping!, record.Invalidations);
        await foreach (var stored in hours.ReadAsync(bad.HourStarts(), cancel))
        {
            var (inUse, part) = (averager.Convert(stored), bad.Readings(stored.HourStartUnixSeconds));
            for (var row = 0; row < part.Block.Count; row++)
            {
                var at = Array.BinarySearch(stored.OffsetsMilliseconds, part.Block.OffsetsMilliseconds[row]);
                foreach (
                    var channel in Enum.GetValues<Channel>()
                        .Where(one =>
                            at >= 0
                            && part.Block.Values[(int)one]?[row] > 0
                            && double.IsFinite(inUse[(int)one]?[at] ?? double.NaN)
                        )
                )
                {
                    var time = PlantClock
                        .For(record.Mapping!.TimeZone)
                        .At(DateTimeOffset.FromUnixTimeMilliseconds(stored.UnixMillisecondsAt(at)));
                    throw new ConflictException(
                        $"{OstwaldJson.NameOf(channel)} for the interval from {time:yyyy-MM-dd HH:mm:ss zzz} is bad here, and has a value in the record. Replacing removes no value: "
                            + "first invalidate the bad readings, on the console's Data page or with POST …/invalidations.",
                        new Place(part.File, part.Lines?[row])
                    );
                }
            }
        }
    }
}

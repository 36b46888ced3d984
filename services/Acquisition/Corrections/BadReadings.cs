using Ostwald.Acquisition.Readings;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Plants.Time;
using Ostwald.Readings.Blocks;
using Ostwald.Readings.Hours;
using Ostwald.Readings.Record;

namespace Ostwald.Acquisition.Corrections;

/// <summary>
/// A correcting file changes values and removes none. So if it marks a stored value as bad, accepting the file would
/// leave that value credited.
/// </summary>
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
            var inUse = averager.Convert(stored);
            var badPart = bad.Readings(stored.HourStartUnixSeconds);
            CheckHour(badPart, stored, inUse, record.Mapping!);
        }
    }

    /// <param name="inUse">The stored readings as the means take them: one that is not used is not finite.</param>
    private static void CheckHour(BlockPart bad, ReadingBlock stored, double[]?[] inUse, Mapping mapping)
    {
        var channels = Enum.GetValues<Channel>();
        for (var row = 0; row < bad.Block.Count; row++)
        {
            var storedRow = Array.BinarySearch(stored.OffsetsMilliseconds, bad.Block.OffsetsMilliseconds[row]);
            if (storedRow < 0)
            {
                continue;
            }

            foreach (var channel in channels)
            {
                var isBad = bad.Block.Values[(int)channel]?[row] > 0;
                var isInUse = double.IsFinite(inUse[(int)channel]?[storedRow] ?? double.NaN);
                if (isBad && isInUse)
                {
                    var start = DateTimeOffset.FromUnixTimeMilliseconds(stored.UnixMillisecondsAt(storedRow));
                    var time = PlantClock.For(mapping.TimeZone).At(start);
                    throw Refusal(channel, time, new Place(bad.File, bad.Lines?[row]));
                }
            }
        }
    }

    private static ConflictException Refusal(Channel channel, DateTimeOffset time, Place place) =>
        new(
            $"{OstwaldJson.NameOf(channel)} for the interval from {time:yyyy-MM-dd HH:mm:ss zzz} is bad here, "
                + "and has a value in the record. Replacing removes no value: "
                + "first invalidate the bad readings, on the console's Data page or with POST …/invalidations.",
            place
        );
}

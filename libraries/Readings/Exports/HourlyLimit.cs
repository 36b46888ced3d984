using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Plants.Time;
using Ostwald.Readings.Blocks;
using Ostwald.Tables.Files;

namespace Ostwald.Readings.Exports;

/// <summary>
/// An hour's readings are held together, so their number is what bounds the memory that a file takes.
/// </summary>
internal sealed class HourlyLimit(Mapping mapping)
{
    private readonly Dictionary<long, long> readingsByHour = [];

    public void Count(BlockPart part)
    {
        var hour = part.Block.HourStartUnixSeconds;
        var channels = part.Block.Values.Count(values => values is not null);
        readingsByHour[hour] = readingsByHour.GetValueOrDefault(hour) + (channels * part.Block.Count);
        if (readingsByHour[hour] > FileLimits.MaxReadingsPerHour)
        {
            throw new TooLargeException(
                $"A file may have at most {FileLimits.MaxReadingsPerHour:N0} readings in one "
                    + "hour, counting each row and "
                    + $"channel. The hour from {PlantClock.For(mapping.TimeZone).At(hour).Shown()} has "
                    + "more. Are its rows repeated?",
                new Place(part.File, part.Lines?[0])
            );
        }
    }
}

using Ostwald.Contracts.Json;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Plants.Time;

namespace Ostwald.Readings.Blocks;

/// <summary>Words the refusal of two values for one channel and time, naming where each came from.</summary>
internal static class MergeConflict
{
    private const string TwoValuesAdvice =
        "If both rows are right, the export has lost a part of their times or tags: export it again in full.";

    private const string ClockChangeAdvice =
        " But the clocks changed that night, so both may be right: then write offsets, or set readings.time.zone.";

    public static BadInputException Refusal(
        IReadOnlyList<BlockPart> parts,
        BlockPart part,
        Channel channel,
        int row,
        PlantClock clock
    )
    {
        var value = part.Block.Values[(int)channel]![row];
        var offsetMilliseconds = part.Block.OffsetsMilliseconds[row];
        var other = parts
            .SelectMany(candidate => ReadingsAt(candidate, channel, offsetMilliseconds))
            .First(reading => reading.Value != value);

        var time = clock.At(DateTimeOffset.FromUnixTimeMilliseconds(part.Block.UnixMillisecondsAt(row)));
        var fact =
            $"{OstwaldJson.NameOf(channel)} for the interval from {time:yyyy-MM-dd HH:mm:ss.FFF zzz} "
            + $"is {value} here, but {other.Value}";
        var advice = IsNearClockChange(part.Block.HourStartUnixSeconds, clock) ? ClockChangeAdvice : "";
        var line = part.Lines?[row];
        var place = new Place(part.File, line > 0 ? line : null);

        // Only what is already stored has no file.
        if (other.Place.File is null)
        {
            return new ConflictException(
                $"{fact} in the record. To correct it, send the file again with 'replace' and a reason.{advice}",
                place
            );
        }

        return new BadInputException($"{fact} in {other.Place}. {TwoValuesAdvice}{advice}", place);
    }

    private static IEnumerable<(double Value, Place Place)> ReadingsAt(
        BlockPart part,
        Channel channel,
        int offsetMilliseconds
    )
    {
        if (part.Block.Values[(int)channel] is not { } values)
        {
            yield break;
        }

        for (var row = 0; row < part.Block.Count; row++)
        {
            if (part.Block.OffsetsMilliseconds[row] == offsetMilliseconds && !double.IsNaN(values[row]))
            {
                yield return (values[row], new Place(part.File, part.Lines?[row]));
            }
        }
    }

    /// <summary>Whether the clock skips or repeats this hour, or the one on either side of it.</summary>
    private static bool IsNearClockChange(long hourStartUnixSeconds, PlantClock clock)
    {
        var local = clock.At(hourStartUnixSeconds).DateTime;
        int[] hoursAway = [-1, 0, 1];
        return hoursAway.Any(hours => clock.OffsetsSecondsAt(local.AddHours(hours)).Length != 1);
    }
}

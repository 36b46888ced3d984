using Ostwald.Contracts.Json;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Plants.Time;

namespace Ostwald.Readings.Blocks;

/// <summary>Joins parts of one hour. A repeated reading counts once, a value fills a gap, and two values for one time are a conflict.</summary>
public static class BlockMerge
{
    public static BlockPart Merge(IReadOnlyList<BlockPart> parts, PlantClock clock)
    {
        if (parts is [var only] && IsAscending(only.Block.OffsetsMilliseconds))
        {
            return only;
        }

        int[] offsets = [.. parts.SelectMany(part => part.Block.OffsetsMilliseconds)];
        var inOrder = IsAscending(offsets);
        offsets = inOrder ? offsets : [.. offsets.Distinct().Order()];
        var merged = new ReadingBlock(parts[0].Block.HourStartUnixSeconds, offsets, new double[]?[Channels.Count]);
        var lines = new int[offsets.Length];
        var next = 0;
        foreach (var part in parts)
        {
            var rows = Array.ConvertAll(part.Block.OffsetsMilliseconds, offset =>
                inOrder ? next++ : Array.BinarySearch(offsets, offset)
            );
            for (var row = 0; part.Lines is not null && row < rows.Length; row++)
            {
                lines[rows[row]] = part.Lines[row];
            }

            for (var channel = 0; channel < Channels.Count; channel++)
            {
                if (
                    part.Block.Values[channel] is { } values
                    && Put(values, rows, merged.Values[channel] ??= Missing(offsets.Length), part.Overrides)
                        is >= 0
                            and var clash
                )
                {
                    throw Conflict(parts, part, (Channel)channel, clash, clock);
                }
            }
        }

        return new BlockPart(merged, parts[^1].File, lines, parts[^1].Overrides);
    }

    /// <summary>How many of <paramref name="merged"/>'s values <paramref name="stored"/> lacks, and how many it has otherwise.</summary>
    public static (int Added, int Replaced) Difference(ReadingBlock? stored, ReadingBlock merged)
    {
        var (added, replaced) = (0, 0);
        var rows = Array.ConvertAll(merged.OffsetsMilliseconds, offset =>
            stored is null ? -1 : Array.BinarySearch(stored.OffsetsMilliseconds, offset)
        );
        for (var channel = 0; channel < Channels.Count; channel++)
        {
            for (var row = 0; merged.Values[channel] is { } values && row < rows.Length; row++)
            {
                var before = rows[row] >= 0 ? stored!.Values[channel]?[rows[row]] ?? double.NaN : double.NaN;
                added += double.IsNaN(before) && !double.IsNaN(values[row]) ? 1 : 0;
                replaced += !double.IsNaN(before) && before != values[row] ? 1 : 0;
            }
        }

        return (added, replaced);
    }

    public static double[] Missing(int count)
    {
        var values = new double[count];
        Array.Fill(values, double.NaN);
        return values;
    }

    private static int Put(double[] values, int[] rows, double[] merged, bool overrides)
    {
        for (var row = 0; row < rows.Length; row++)
        {
            if (!double.IsNaN(values[row]))
            {
                if (!overrides && !double.IsNaN(merged[rows[row]]) && merged[rows[row]] != values[row])
                {
                    return row;
                }

                merged[rows[row]] = values[row];
            }
        }

        return -1;
    }

    private static bool IsAscending(int[] offsets)
    {
        var row = 1;
        while (row < offsets.Length && offsets[row] > offsets[row - 1])
        {
            row++;
        }

        return row >= offsets.Length;
    }

    private static BadInputException Conflict(
        IReadOnlyList<BlockPart> parts,
        BlockPart part,
        Channel channel,
        int row,
        PlantClock clock
    )
    {
        var value = part.Block.Values[(int)channel]![row];
        var (other, otherRow) = parts
            .SelectMany(earlier =>
                Enumerable.Range(0, earlier.Block.Count).Select(index => (Part: earlier, Row: index))
            )
            .First(earlier =>
                earlier.Part.Block.OffsetsMilliseconds[earlier.Row] == part.Block.OffsetsMilliseconds[row]
                && earlier.Part.Block.Values[(int)channel]?[earlier.Row] is { } known
                && !double.IsNaN(known)
                && known != value
            );
        var place = new Place(part.File, part.Lines?[row] is > 0 and var line ? line : null);
        var fact =
            $"{OstwaldJson.NameOf(channel)} for the interval from {clock.At(DateTimeOffset.FromUnixTimeMilliseconds(part.Block.UnixMillisecondsAt(row))):yyyy-MM-dd HH:mm:ss.FFF zzz} is {value} here, but {other.Block.Values[(int)channel]![otherRow]}";
        var doubt = Enumerable
            .Range(-1, 3)
            .Any(hours =>
                clock.OffsetsSecondsAt(clock.At(part.Block.HourStartUnixSeconds).DateTime.AddHours(hours)).Length != 1
            )
            ? " But the clocks changed that night, so both may be right: then write offsets, or set readings.time.zone."
            : "";
        return other.File is null
            ? new ConflictException(
                $"{fact} in the record. To correct it, send the file again with 'replace' and a reason.{doubt}",
                place
            )
            : new BadInputException(
                $"{fact} in {new Place(other.File, other.Lines?[otherRow])}. Remove the wrong one.{doubt}",
                place
            );
    }
}

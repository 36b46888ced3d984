using System.Security.Cryptography;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Readings;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Time;
using Ostwald.Readings.Blocks;
using Ostwald.Readings.Hours;
using Ostwald.Readings.Production;
using Ostwald.Readings.Record;
using Ostwald.Tables.Files;

namespace Ostwald.Audit.Replaying;

public interface IBlobSource
{
    /// <summary>False when there is no such blob.</summary>
    bool CopyTo(string sha256, Stream target);
}

/// <summary>Works the hours out again: from the originals, which must give the stored blocks, which must give the recorded means.</summary>
/// <param name="openScratch">A temporary file that others may open by its name, and that goes when it is closed.</param>
public sealed class RawReadings(IBlobSource blobs, Func<FileStream> openScratch)
{
    /// <summary>The hours as the raw readings give them, and the first way in which the record differs.</summary>
    public (PlantReadings Readings, string? Difference) Recompute(ReadingsRecord record)
    {
        var mapping = record.Mapping!;
        var clock = PlantClock.For(mapping.TimeZone);
        using var sorter = new HourSorter(mapping, record.Invalidations, openScratch);
        foreach (var source in record.Sources)
        {
            if (source is FileImported file)
            {
                WithFile(file.Sha256, file.Name, original => sorter.Read(original, file.Overrides));
            }
            else
            {
                sorter.AddLive(((LiveReadingsReceived)source).BlockHashes.Select(Block));
            }
        }

        var hours = sorter.HourStarts().ToList();
        var differing = hours
            .Union(record.Blocks.Keys)
            .Union(record.Readings.Hours.Select(hour => hour.StartUnixSeconds))
            .Order()
            .Select(hour => (Hour: hour, What: Compare(record, sorter, hours, hour)))
            .FirstOrDefault(one => one.What is not null);
        return (
            record.Readings with
            {
                Hours = HourSeries.Empty.With(hours.Select(sorter.Means)),
            },
            differing.What is null
                ? ProductionDifference(record)
                : $"The hour from {clock.At(differing.Hour).Shown()} {differing.What}."
        );
    }

    private string? Compare(ReadingsRecord record, HourSorter sorter, List<long> hours, long hour)
    {
        if (
            hours.BinarySearch(hour) < 0
            || !record.Blocks.TryGetValue(hour, out var hash)
            || record.Readings.Hours.Find(hour) is not { } recorded
        )
        {
            return hours.BinarySearch(hour) < 0
                ? "is in the record, and in no original"
                : "is in an original, and not in the record";
        }

        var (stored, read, means) = (Block(hash), sorter.Readings(hour).Block, sorter.Means(hour));
        var channel = Enum.GetValues<Channel>()
            .Cast<Channel?>()
            .FirstOrDefault(one =>
                means.Means[(int)one!] != recorded.Means[(int)one]
                || means.Counts[(int)one] != recorded.Counts[(int)one]
            );
        return BlockMerge.Difference(stored, read) != (0, 0) || BlockMerge.Difference(read, stored) != (0, 0)
                ? "has other readings in its stored block than in the originals"
            : channel is { } differs
                ? $"has a recorded {OstwaldJson.NameOf(differs)} mean of {recorded.Means[(int)differs]} from {recorded.Counts[(int)differs]} readings, and its raw readings give {means.Means[(int)differs]} from {means.Counts[(int)differs]}"
            : null;
    }

    private string? ProductionDifference(ReadingsRecord record) =>
        record
            .ProductionFiles.Select(log =>
                log
                    .Days.Except(
                        WithFile(log.Sha256!, log.Name!, original =>
                            ProductionReader.Read(original, log.Mapping ?? record.Mapping!)
                        )
                    )
                    .FirstOrDefault()
                    is { } day
                    ? $"{log.Name} does not give the production recorded from it for {day.Date:yyyy-MM-dd}."
                    : null
            )
            .FirstOrDefault(difference => difference is not null);

    private ReadingBlock Block(string sha256)
    {
        using var content = new MemoryStream();
        CopyChecked(sha256, content);
        return BlockCodec.Decode(content.ToArray());
    }

    private T WithFile<T>(string sha256, string name, Func<InputFile, T> read)
    {
        using var copy = openScratch();
        CopyChecked(sha256, copy);
        return read(
            new InputFile(name, () =>
                new FileStream(copy.Name, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete)
            )
        );
    }

    private void CopyChecked(string sha256, Stream target)
    {
        var found = blobs.CopyTo(sha256, target);
        target.Position = 0;
        if (!found || Convert.ToHexStringLower(SHA256.HashData(target)) != sha256)
        {
            throw new InvalidDataException(
                $"The raw data with the hash {sha256} {(found ? "was changed" : "is missing")}."
            );
        }
    }
}

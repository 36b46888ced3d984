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

/// <summary>
/// Works the hours out again. The original files must give the stored blocks of readings, and those must give the
/// recorded hourly means.
/// </summary>
/// <param name="openScratch">Opens a temporary file that others may open by name, and that goes when closed.</param>
public sealed class RawReadings(IBlobSource blobs, Func<FileStream> openScratch)
{
    /// <summary>Each file is read under the one of these that is recorded for it.</summary>
    public ReaderVersions Readers { get; init; } = ReaderVersions.Released;

    /// <summary>The hours as the raw readings give them, and the first way in which the record differs.</summary>
    public (PlantReadings Readings, string? Difference) Recompute(ReadingsRecord record)
    {
        var mapping = record.Mapping ?? throw new InvalidDataException("The readings have no mapping.");
        using var sorter = new HourSorter(mapping, record.Invalidations, openScratch);
        foreach (var source in record.Sources)
        {
            if (source is FileImported file)
            {
                ReadOriginal(file.Sha256, file.Name, file.ReaderVersion, original =>
                    sorter.Read(original, file.Overrides)
                );
            }
            else if (source is LiveReadingsReceived live)
            {
                sorter.AddLive(live.BlockHashes.Select(ReadBlock));
            }
        }

        var difference = FirstHourDifference(record, sorter, PlantClock.For(mapping.TimeZone))
            ?? FirstProductionDifference(record, mapping);
        var hours = HourSeries.Empty.With(sorter.HourStarts().Select(sorter.Means));
        return (record.Readings with { Hours = hours }, difference);
    }

    private static string? MeansDifference(HourlyMeans recorded, HourlyMeans read)
    {
        foreach (var channel in Enum.GetValues<Channel>())
        {
            var index = (int)channel;
            if (read.Means[index] != recorded.Means[index] || read.Counts[index] != recorded.Counts[index])
            {
                return $"has a recorded {OstwaldJson.NameOf(channel)} mean of {recorded.Means[index]} "
                    + $"from {recorded.Counts[index]} readings, "
                    + $"and its raw readings give {read.Means[index]} from {read.Counts[index]}";
            }
        }

        return null;
    }

    private string? FirstHourDifference(ReadingsRecord record, HourSorter sorter, PlantClock clock)
    {
        var inOriginals = sorter.HourStarts().ToHashSet();
        var inRecord = record.Blocks.Keys.Union(record.Readings.Hours.Select(hour => hour.StartUnixSeconds));
        foreach (var hour in inOriginals.Union(inRecord).Order())
        {
            var difference = inOriginals.Contains(hour)
                ? HourDifference(record, sorter, hour)
                : "is in the record, and in no original";
            if (difference is not null)
            {
                return $"The hour from {clock.At(hour).Shown()} {difference}.";
            }
        }

        return null;
    }

    private string? HourDifference(ReadingsRecord record, HourSorter sorter, long hour)
    {
        if (!record.Blocks.TryGetValue(hour, out var blockHash) || record.Readings.Hours.Find(hour) is not { } recorded)
        {
            return "is in an original, and not in the record";
        }

        if (!BlockMerge.HaveSameReadings(ReadBlock(blockHash), sorter.Readings(hour).Block))
        {
            return "has other readings in its stored block than in the originals";
        }

        return MeansDifference(recorded, sorter.Means(hour));
    }

    private string? FirstProductionDifference(ReadingsRecord record, Mapping mapping)
    {
        foreach (var log in record.ProductionFiles)
        {
            var inFile = ReadOriginal(log.Sha256!, log.Name!, log.ReaderVersion, file =>
                ProductionReader.Read(file, log.Mapping ?? mapping)
            );
            if (log.Days.Except(inFile).FirstOrDefault() is { } day)
            {
                return $"{log.Name} does not give the production recorded from it for {day.Date:yyyy-MM-dd}.";
            }
        }

        return null;
    }

    private ReadingBlock ReadBlock(string sha256)
    {
        using var content = new MemoryStream();
        CopyChecked(sha256, content);
        try
        {
            return BlockCodec.Decode(content.ToArray());
        }
        catch (Exception fault) when (fault is IndexOutOfRangeException or ArgumentException or OverflowException)
        {
            throw new InvalidDataException($"The raw data with the hash {sha256} is not a block of readings.", fault);
        }
    }

    private T ReadOriginal<T>(string sha256, string name, int? readerVersion, Func<InputFile, T> read)
    {
        var reader = Readers.Recorded(readerVersion, name);
        using var copy = openScratch();
        CopyChecked(sha256, copy);
        Stream Open() =>
            new FileStream(copy.Name, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);

        return read(new InputFile(name, Open) { Reader = reader });
    }

    private void CopyChecked(string sha256, Stream target)
    {
        if (!blobs.CopyTo(sha256, target))
        {
            throw new InvalidDataException($"The raw data with the hash {sha256} is missing.");
        }

        target.Position = 0;
        if (Convert.ToHexStringLower(SHA256.HashData(target)) != sha256)
        {
            throw new InvalidDataException($"The raw data with the hash {sha256} was changed.");
        }
    }
}

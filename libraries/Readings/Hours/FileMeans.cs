using Ostwald.Contracts.Readings;
using Ostwald.Plants.Time;
using Ostwald.Readings.Blocks;
using Ostwald.Readings.Exports;
using Ostwald.Readings.Mappings;
using Ostwald.Tables.Files;

namespace Ostwald.Readings.Hours;

/// <summary>
/// The hourly means of files, for a calculation that stores nothing. Exports mostly run in time order and meet only at
/// their ends, so an hour is averaged and forgotten as soon as it is passed. If one turns up again, the files are
/// sorted instead.
/// </summary>
public sealed class FileMeans
{
    private readonly Mapping mapping;
    private readonly HourlyAverager averager;
    private readonly Dictionary<long, HourlyMeans> means = [];
    private bool recurred;

    private FileMeans(Mapping mapping)
    {
        this.mapping = mapping;
        averager = new HourlyAverager(mapping, []);
    }

    /// <summary>The hours are in order.</summary>
    public static (IReadOnlyList<TableReport> Tables, HourlyMeans[] Hours) Read(
        Mapping mapping,
        IReadOnlyList<InputFile> files,
        Func<Stream> openScratch
    )
    {
        try
        {
            // An hour of points depends on its neighbours.
            return mapping.HasPoints() ? ReadSorted() : new FileMeans(mapping).ReadInOnePass(files);
        }
        catch (HourRecurredException)
        {
            return ReadSorted();
        }

        (IReadOnlyList<TableReport>, HourlyMeans[]) ReadSorted()
        {
            using var sorter = new HourSorter(mapping, [], openScratch);
            var tables = sorter.Read(files);
            return (tables, [.. sorter.AllMeans()]);
        }
    }

    private (IReadOnlyList<TableReport> Tables, HourlyMeans[] Hours) ReadInOnePass(IReadOnlyList<InputFile> files)
    {
        var read = InOrder.MapTwoAtATime(files, ReadFile);
        var clock = PlantClock.For(mapping.TimeZone);
        foreach (var hour in read.SelectMany(file => file.EdgeParts).GroupBy(part => part.Block.HourStartUnixSeconds))
        {
            Average([.. hour], clock);
        }

        HourlyMeans[] hours = [.. means.Values];
        Array.Sort([.. means.Keys], hours);
        return ([.. read.SelectMany(file => file.Tables)], hours);
    }

    // A file's first and last hours wait, since its neighbours may hold more of them.
    private ReadResult ReadFile(InputFile file)
    {
        var clock = PlantClock.For(mapping.TimeZone);
        var firstHour = new List<BlockPart>();
        var currentHour = new List<BlockPart>();

        void FinishHour()
        {
            if (firstHour.Count == 0)
            {
                firstHour.AddRange(currentHour);
            }
            else
            {
                Average(currentHour, clock);
            }

            currentHour.Clear();
        }

        void Take(BlockPart part)
        {
            if (currentHour.Count > 0 && currentHour[0].Block.HourStartUnixSeconds != part.Block.HourStartUnixSeconds)
            {
                FinishHour();
            }

            currentHour.Add(part);
        }

        var tables = ExportReader.Read(file, mapping, Take);
        return new ReadResult(tables, [.. firstHour, .. currentHour]);
    }

    private void Average(List<BlockPart> parts, PlantClock clock)
    {
        var hour = averager.Average(BlockMerge.Merge(parts, clock).Block);
        lock (means)
        {
            // The flag stays set, so that the thread that reads another file stops too.
            recurred |= !means.TryAdd(hour.StartUnixSeconds, hour);
            if (recurred)
            {
                throw new HourRecurredException();
            }
        }
    }

    private sealed record ReadResult(IReadOnlyList<TableReport> Tables, List<BlockPart> EdgeParts);

    private sealed class HourRecurredException : Exception;
}

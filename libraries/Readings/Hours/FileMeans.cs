using Ostwald.Contracts.Readings;
using Ostwald.Plants.Time;
using Ostwald.Readings.Blocks;
using Ostwald.Readings.Exports;
using Ostwald.Tables.Files;

namespace Ostwald.Readings.Hours;

/// <summary>
/// The hourly means of files, for a calculation that stores nothing. Exports mostly run in time order and meet only at their ends,
/// so an hour is averaged and forgotten as soon as it is passed. If one turns up again, the files are sorted instead.
/// </summary>
public sealed class FileMeans
{
    private readonly Mapping mapping;
    private readonly HourlyAverager averager;
    private readonly Dictionary<long, HourlyMeans> means = [];
    private bool recurred;

    private FileMeans(Mapping mapping) => (this.mapping, averager) = (mapping, new HourlyAverager(mapping, []));

    /// <summary>The hours are in order.</summary>
    public static (IReadOnlyList<TableReport> Tables, HourlyMeans[] Hours) Read(
        Mapping mapping,
        IReadOnlyList<InputFile> files,
        Func<Stream> openScratch
    )
    {
        try
        {
            return new FileMeans(mapping).ReadInPassing(files);
        }
        catch (HourRecurredException)
        {
            using var sorter = new HourSorter(mapping, [], openScratch);
            return (sorter.Read(files), [.. sorter.HourStarts().Select(sorter.Means)]);
        }
    }

    private (IReadOnlyList<TableReport>, HourlyMeans[]) ReadInPassing(IReadOnlyList<InputFile> files)
    {
        var read = InOrder.MapTwoAtATime(files, ReadFile);
        var clock = PlantClock.For(mapping.TimeZone);
        foreach (var hour in read.SelectMany(file => file.Ends).GroupBy(part => part.Block.HourStartUnixSeconds))
        {
            Average([.. hour], clock);
        }

        HourlyMeans[] hours = [.. means.Values];
        Array.Sort([.. means.Keys], hours);
        return ([.. read.SelectMany(file => file.Tables)], hours);
    }

    // A file's first and last hours wait, since its neighbours may hold more of them.
    private Passed ReadFile(InputFile file)
    {
        var (ends, hour, clock) = (new List<BlockPart>(), new List<BlockPart>(), PlantClock.For(mapping.TimeZone));
        var tables = ExportReader.Read(file, mapping, part =>
        {
            if (hour.Count > 0 && hour[0].Block.HourStartUnixSeconds != part.Block.HourStartUnixSeconds)
            {
                if (ends.Count == 0)
                {
                    ends.AddRange(hour);
                }
                else
                {
                    Average(hour, clock);
                }

                hour.Clear();
            }

            hour.Add(part);
        });
        return new Passed(tables, [.. ends, .. hour]);
    }

    private void Average(List<BlockPart> parts, PlantClock clock)
    {
        var hour = averager.Average(BlockMerge.Merge(parts, clock).Block);
        lock (means)
        {
            if (recurred |= !means.TryAdd(hour.StartUnixSeconds, hour))
            {
                throw new HourRecurredException();
            }
        }
    }

    private sealed record Passed(IReadOnlyList<TableReport> Tables, List<BlockPart> Ends);

    private sealed class HourRecurredException : Exception;
}

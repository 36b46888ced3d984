using Ostwald.Contracts.Json;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Readings.Mappings;

namespace Ostwald.Readings.Exports.Meaning;

/// <summary>
/// Values that are stored on change would count as downtime, or their peaks would outweigh the hours between. So a
/// table whose readings do not keep the mapping's interval is asked about.
/// </summary>
public static class SamplingCheck
{
    /// <param name="hours">
    /// Those that the table is read into, with what other files give them. Rows that were dealt out among several files
    /// are regular once they are together.
    /// </param>
    public static void Check(IReadOnlyList<TableReport> tables, Mapping mapping, Func<IEnumerable<HourlyMeans>> hours)
    {
        foreach (var table in tables)
        {
            foreach (
                var channel in (table.Irregular ?? []).Where(channel =>
                    !AreMostlyFull(hours(), table, channel, mapping)
                )
            )
            {
                throw new BadInputException(
                    $"In most hours, {Quoted.Text(mapping.Readings.Channels[channel].Column)} does "
                        + "not have a reading every "
                        + $"{mapping.IntervalSeconds(channel)} s. If the historian stores values only on change, set "
                        + "readings.sampling to 'stepped' or 'linear', and "
                        + "readings.longestGapSeconds. Otherwise correct "
                        + "readings.intervalSeconds, or set readings.sampling to 'regular' if "
                        + "readings are really lost.",
                    new Place(table.Name, table.HeaderLine)
                );
            }
        }
    }

    /// <summary>
    /// For one upload, after which more may come. A table that lacks whole rows, with every channel in those that it
    /// has, may be one share of regular rows. A historian that stores on change gives each tag its own times.
    /// </summary>
    public static void CheckUpload(
        IReadOnlyList<TableReport> tables,
        Mapping mapping,
        Func<IEnumerable<HourlyMeans>> hours
    )
    {
        bool MayBeShareOfRows(TableReport table)
        {
            var emptyCells = table
                .Missing.Where(missing => missing.Reason == ImportTally.Empty)
                .Sum(missing => missing.Count);
            var rowsDue = (table.Last - table.First)?.TotalSeconds / mapping.Readings.IntervalSeconds;
            var isWide = table.Shape == OstwaldJson.NameOf(ExportShape.Wide) && table.Channels.Count > 1;
            return isWide && table.Rows < rowsDue && 4 * emptyCells < table.Rows * table.Channels.Count;
        }

        Check([.. tables.Where(table => !MayBeShareOfRows(table))], mapping, hours);
    }

    private static bool AreMostlyFull(
        IEnumerable<HourlyMeans> hours,
        TableReport table,
        Channel channel,
        Mapping mapping
    )
    {
        var expected = 3600 / mapping.IntervalSeconds(channel);
        var from = table.First?.AddHours(-1).ToUnixTimeSeconds();
        var to = table.Last?.ToUnixTimeSeconds();
        var counts = hours
            .Where(hour => hour.StartUnixSeconds > from && hour.StartUnixSeconds <= to)
            .Select(hour => hour.Counts[(int)channel])
            .Where(count => count > 0)
            .ToList();
        return 4 * counts.Count(count => count >= 0.8 * expected && count <= 1.5 * expected) > 3 * (counts.Count - 2);
    }
}

using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Readings.Mappings;

namespace Ostwald.Readings.Exports;

/// <summary>A mapped column that a file lacks would turn into downtime in silence, so each must be accounted for.</summary>
public static class ColumnCoverage
{
    /// <summary>
    /// A table may lack a column that is optional, or that another table has for an overlapping time.
    /// Before <paramref name="stackNeededFrom"/>, the first baseline, it may lack those of the stack, which history has no analyser for.
    /// </summary>
    public static void Check(
        IReadOnlyList<TableReport> tables,
        Mapping mapping,
        DateTimeOffset? stackNeededFrom,
        string advice
    )
    {
        foreach (var table in tables.Where(table => table.First is not null))
        {
            foreach (
                var channel in mapping
                    .Columns()
                    .Except(table.Channels)
                    .Where(channel => !channel.IsStandIn() && !mapping.Readings.Channels[channel].Optional)
            )
            {
                var holders = tables.Where(other => other.Channels.Contains(channel)).ToList();
                var isHistory =
                    table.Last < stackNeededFrom
                    && holders.Count > 0
                    && channel
                        is Channel.N2o
                            or Channel.Flow
                            or Channel.StackTemperature
                            or Channel.StackPressure
                            or Channel.Moisture
                            or Channel.Oxygen;
                if (
                    !isHistory
                    && !holders.Any(other =>
                        other.First < table.Last?.AddHours(1)
                        && table.First < other.Last?.AddHours(1)
                        && Overlap(table, other)
                    )
                )
                {
                    throw new BadInputException(
                        $"The column {Quoted.Text(mapping.Readings.Channels[channel].Column)} ({MappingCheck.SettingOf(channel)}) is missing. The header has {Quoted.List(table.Headers)}. {advice}",
                        new Place(table.Name, table.HeaderLine)
                    );
                }
            }
        }
    }

    // Consecutive exports often share a row at their edge, which does not make one the other's missing half.
    private static bool Overlap(TableReport table, TableReport other)
    {
        var shared =
            (table.Last < other.Last ? table.Last : other.Last)
            - (table.First > other.First ? table.First : other.First);
        return shared + TimeSpan.FromHours(1) > (new[] { table, other }.Min(one => one.Last - one.First) / 2);
    }
}

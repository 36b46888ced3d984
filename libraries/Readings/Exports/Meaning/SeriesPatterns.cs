using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Readings.Blocks;
using Ostwald.Readings.Mappings;

namespace Ostwald.Readings.Exports.Meaning;

/// <summary>Watches a table's readings for the signs of a totaliser, and of values that are stored on change.</summary>
internal sealed class SeriesPatterns(ExportLayout layout, Mapping mapping)
{
    private const int FewestHours = 3;

    // The strictest share of readings that any rule asks of an hour.
    private const double FullShare = 0.8;
    private const double CrowdedShare = 1.5;

    private readonly Watched[] watched =
    [
        .. layout
            .ValueColumns.DistinctBy(value => value.Channel)
            .Where(value => !mapping.HasPoints(value.Channel))
            .Select(value => new Watched(value, mapping)),
    ];

    /// <param name="mayHaveEmptyCells">False spares the search for them.</param>
    public void Add(BlockPart part, bool mayHaveEmptyCells)
    {
        foreach (var channel in watched)
        {
            if (part.Block.Values[(int)channel.Value.Channel] is { } values)
            {
                channel.Add(part.Block, values, mayHaveEmptyCells);
            }
        }
    }

    /// <summary>Null if there are none.</summary>
    public List<Channel>? Irregular()
    {
        var irregular = watched
            .Where(channel => mapping.SamplingOf(channel.Value.Channel) is null && channel.IsIrregular)
            .ToList();
        return irregular.Count == 0 ? null : irregular.ConvertAll(channel => channel.Value.Channel);
    }

    public void RefuseTotalisers(string table)
    {
        if (
            watched.FirstOrDefault(channel => channel.Total.IsLikely && channel.Value.Mapping.Sampling is null) is
            { Value: var value }
        )
        {
            throw new BadInputException(
                "This column rises hour after hour, as a running total does. If it is one, set "
                    + $"{MappingCheck.SettingOf(value.Channel)}.totaliser. "
                    + "If not, set that channel's 'sampling' to 'regular'.",
                new Place(table, layout.Header.Line, Quoted.Text(value.Mapping.Column))
            );
        }
    }

    private sealed class Watched(ValueColumn value, Mapping mapping)
    {
        private readonly double intervalMilliseconds = 1000 * mapping.IntervalSeconds(value.Channel);
        private readonly Dictionary<long, HourPattern> hours = [];
        private int fullHours;

        public ValueColumn Value => value;

        public RisingTotal Total { get; } = new(value);

        public bool IsIrregular
        {
            get
            {
                var all = fullHours + hours.Count;
                var thin = hours.Values.Count(hour =>
                    hour.Count < FullShare * Expected && (hour.IsOffBeat || hour.Count == 1)
                );
                var crowded = hours.Values.Count(hour => hour.Count > CrowdedShare * Expected && hour.IsUneven);
                return (thin >= FewestHours && 2 * thin > all) || (crowded >= FewestHours && 4 * crowded > all);
            }
        }

        private double Expected => 3_600_000 / intervalMilliseconds;

        public void Add(ReadingBlock block, double[] values, bool mayHaveEmptyCells)
        {
            Total.Add(block.HourStartUnixSeconds, values[0]);

            // A bad reading is on the beat like any other. Only an empty cell is absent.
            var count = mayHaveEmptyCells ? values.Count(IsPresent) : values.Length;
            if (count >= FullShare * Expected && count <= CrowdedShare * Expected)
            {
                fullHours++;
            }
            else if (count > 0)
            {
                AddOdd(block, values, count);
            }
        }

        private static bool IsPresent(double value) =>
            BitConverter.DoubleToInt64Bits(value) != BitConverter.DoubleToInt64Bits(double.NaN);

        private void AddOdd(ReadingBlock block, double[] values, int count)
        {
            var offsets = block.OffsetsMilliseconds.Where((_, row) => IsPresent(values[row])).ToList();
            var pattern = WithSteps(
                new HourPattern(count),
                [.. offsets.Skip(1).Zip(offsets, (later, earlier) => later - earlier).Where(step => step > 0)]
            );
            var known = hours.GetValueOrDefault(block.HourStartUnixSeconds) ?? new(Count: 0);
            hours[block.HourStartUnixSeconds] = new(
                known.Count + count,
                known.IsOffBeat || pattern.IsOffBeat,
                known.IsUneven || pattern.IsUneven
            );
        }

        // One long step in an hour is an outage.
        private HourPattern WithSteps(HourPattern pattern, int[] steps)
        {
            var longSteps = steps.Count(step => step > CrowdedShare * intervalMilliseconds);
            var shortest = steps.DefaultIfEmpty().Min();
            return pattern with
            {
                IsOffBeat = longSteps > 1 || (longSteps == 1 && steps.Length == 1),
                IsUneven = steps.Count(step => step > CrowdedShare * shortest) > Math.Max(1, steps.Length / 4),
            };
        }
    }

    private sealed record HourPattern(int Count, bool IsOffBeat = false, bool IsUneven = false);
}

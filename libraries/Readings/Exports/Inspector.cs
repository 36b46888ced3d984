using System.Text.RegularExpressions;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Plants.Numbers;
using Ostwald.Readings.Mappings;
using Ostwald.Tables.Cells;
using Ostwald.Tables.Files;

namespace Ostwald.Readings.Exports;

/// <summary>
/// Guesses a mapping from a file's headers, and tries it. It is a proposal for a person: no figure is ever made from a
/// guess.
/// </summary>
public static class Inspector
{
    private const int TimesSampled = 5000;

    // The first that fits wins, so the more particular come first.
    private static readonly (Channel Channel, string Pattern)[] Guesses =
    [
        (Channel.AmmoniaAirRatio, "(nh3|ammonia).*(air|ratio)|aifr"),
        (Channel.AmmoniaFlow, "nh3|ammonia|^afr"),
        (Channel.N2o, "n2o|nitrous|ncsg"),
        (Channel.Acid, "hno3|acid|^nap"),
        (Channel.StackTemperature, "(stack|tail).*temp"),
        (Channel.StackPressure, "(stack|tail).*pres"),
        (Channel.OxidationTemperature, "(ox|gauze|burner|reactor).*temp|^ot$"),
        (Channel.OxidationPressure, "(ox|burner|reactor).*pres|^op$"),
        (Channel.AirFlow, "air.*flow"),
        (Channel.Flow, "flow|velocity|^vsg"),
        (Channel.Oxygen, "^o2|oxygen"),
        (Channel.Moisture, "h2o|moisture"),
        (Channel.Running, "running|operating"),
    ];

    public static Inspection Inspect(InputFile file, string timeZone)
    {
        var tables = TableFiles.Documents(file).SelectMany(sheets => sheets);
        var header = tables.Select(InspectedHeader.Find).FirstOrDefault(found => found is not null);
        if (header is null)
        {
            throw new BadInputException(
                $"None of the first {FileLimits.MaxHeaderLine} rows has a time that can be read below a header.",
                new Place(file.Name)
            );
        }

        if (header.Columns.Count == 0)
        {
            throw new BadInputException(
                $"This file has times in {Quoted.Text(header.TimeColumn)}, and no column of readings beside them. "
                    + "Export it again with the values.",
                new Place(file.Name)
            );
        }

        var columns = WithGuessedChannels(header.Columns);
        var proposed = new ReadingsLayout
        {
            IntervalSeconds = MappingCheck.LongestIntervalSeconds,
            Time = new TimeColumn { Column = header.TimeColumn },
            Channels = ChannelsOf(columns),
        };
        var trial = TrialLayout(proposed, columns);
        try
        {
            var intervalSeconds = CommonestStepSeconds(file, new Mapping(timeZone, trial with { IntervalSeconds = 1 }));
            var mapping = new Mapping(timeZone, trial with { IntervalSeconds = intervalSeconds });
            var reports = ExportReader.Read(file, mapping, _ => { });
            return new Inspection(
                file.Name,
                columns,
                proposed with
                {
                    IntervalSeconds = intervalSeconds,
                },
                reports,
                null
            );
        }
        catch (BadInputException refusal)
        {
            return new Inspection(file.Name, columns, proposed, [], refusal.Message);
        }
    }

    /// <summary>Each channel goes to the first column whose name suggests it.</summary>
    private static List<InspectedColumn> WithGuessedChannels(IReadOnlyList<InspectedColumn> columns)
    {
        var guessed = new List<InspectedColumn>();
        foreach (var column in columns)
        {
            var channel = GuessChannel(column.Name);
            var isTaken = guessed.Exists(earlier => earlier.Channel == channel);
            guessed.Add(isTaken ? column : column with { Channel = channel });
        }

        return guessed;
    }

    private static Channel? GuessChannel(string name)
    {
        var key = Header.KeyOf(name);
        var index = Array.FindIndex(Guesses, guess => Regex.IsMatch(key, guess.Pattern));
        return index < 0 ? null : Guesses[index].Channel;
    }

    private static Dictionary<Channel, ChannelMapping> ChannelsOf(List<InspectedColumn> columns)
    {
        var channels = new Dictionary<Channel, ChannelMapping>();
        foreach (var column in columns)
        {
            if (column.Channel is { } channel)
            {
                var unit = Units.Find(channel, column.Unit ?? "") ?? Units.Of(channel)[0];
                channels.Add(channel, new ChannelMapping { Column = column.Name, Unit = unit.Name });
            }
        }

        return channels;
    }

    // Where no name suggests a channel, any column will do to find the span and the interval.
    private static ReadingsLayout TrialLayout(ReadingsLayout proposed, List<InspectedColumn> columns)
    {
        if (proposed.Channels.Count > 0)
        {
            return proposed;
        }

        var anyColumn = new ChannelMapping { Column = columns[0].Name, Unit = "1" };
        return proposed with { Channels = new Dictionary<Channel, ChannelMapping> { [Channel.Running] = anyColumn } };
    }

    /// <summary>The commonest step between the readings of the first channel.</summary>
    private static double CommonestStepSeconds(InputFile file, Mapping mapping)
    {
        var channel = (int)mapping.Readings.Channels.Keys.First();
        var times = new SortedSet<long>();
        ExportReader.Read(file, mapping, part =>
        {
            if (part.Block.Values[channel] is not null && times.Count <= TimesSampled)
            {
                times.UnionWith(Enumerable.Range(0, part.Block.Count).Select(part.Block.UnixMillisecondsAt));
            }
        });
        if (times.Count < 2)
        {
            return MappingCheck.LongestIntervalSeconds;
        }

        var stepsMilliseconds = times.Zip(times.Skip(1), (earlier, later) => later - earlier);
        var commonest = stepsMilliseconds.CountBy(step => step).MaxBy(counted => counted.Value).Key;
        return Math.Clamp(
            commonest / 1000.0,
            MappingCheck.ShortestIntervalSeconds,
            MappingCheck.LongestIntervalSeconds
        );
    }
}

using System.Text;
using System.Text.RegularExpressions;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Plants.Numbers;
using Ostwald.Readings.Exports.Meaning;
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
        (Channel.AtmosphericPressure, "(atm|baro|ambient).*pres|^baro"),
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
        var tables = TableFiles.Documents(file, fillsMergedCells: true).SelectMany(sheets => sheets);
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
        List<Channel> guessed =
        [
            .. columns
                .Where(column => column.Channel is not null && UnitOf(column) is null)
                .Select(column => column.Channel!.Value),
        ];
        var untried = new Inspection(file.Name, columns, proposed, [], Problem: null) { GuessedUnits = guessed };
        try
        {
            return Tried(untried, file, new Mapping(timeZone, TrialLayout(proposed, columns)));
        }
        catch (BadInputException refusal)
        {
            return untried with { Problem = refusal.Message };
        }
    }

    private static Inspection Tried(Inspection untried, InputFile file, Mapping trial)
    {
        Mapping Every(double seconds) => trial with { Readings = trial.Readings with { IntervalSeconds = seconds } };
        var mapping = Every(CommonestStepSeconds(file, Every(MappingCheck.LongestIntervalSeconds)));
        var reports = ExportReader.Read(file, mapping, _ => { });
        var tried = untried with
        {
            Readings = untried.Readings! with { IntervalSeconds = mapping.Readings.IntervalSeconds },
            Tables = reports,
        };
        try
        {
            MappingCheck.Check(mapping);
            SamplingCheck.Check(reports, mapping, () => []);
            return tried;
        }
        catch (BadInputException question)
        {
            return tried with { Problem = question.Message };
        }
    }

    /// <summary>Null if the file gives the column no unit that its channel can have.</summary>
    private static Unit? UnitOf(InspectedColumn column)
    {
        var channel = column.Channel!.Value;
        var labels = UnitLabels.Of(column.Unit ?? "", channel).Concat(UnitLabels.MentionedIn(column.Name, channel));
        return Units.Find(channel, column.Unit ?? "")
            ?? labels.Select(label => UnitLabels.Find(label, channel)).FirstOrDefault(unit => unit is not null);
    }

    /// <summary>Each channel goes to the first column whose name suggests it.</summary>
    private static List<InspectedColumn> WithGuessedChannels(IReadOnlyList<InspectedColumn> columns)
    {
        var guessed = new List<InspectedColumn>();
        foreach (var column in columns)
        {
            var channel = GuessChannel(column.Name);
            var isTaken = guessed.Exists(earlier => earlier.Channel == channel);
            var known = isTaken ? column : column with { Channel = channel };
            guessed.Add(known.Channel is null ? known : known with { Unit = known.Unit ?? UnitOf(known)?.Name });
        }

        return guessed;
    }

    private static Channel? GuessChannel(string name)
    {
        var key = new Header(Encoding.UTF8.GetBytes(name), ReaderVersion.First).Key;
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
                var unit = UnitOf(column) ?? Units.Of(channel)[0];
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

        var anyColumn = new ChannelMapping
        {
            Column = columns[0].Name,
            Unit = "1",
            IgnoredLabel = columns[0].Unit,
        };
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

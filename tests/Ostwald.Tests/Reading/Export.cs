using System.Text;
using System.Text.Json.Nodes;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Readings.Hours;
using Ostwald.Readings.Mappings;
using Ostwald.Tables.Files;
using Ostwald.Tables.Json;

namespace Ostwald.Tests.Reading;

/// <summary>Reads exports in memory, for a plant in Warsaw with the hourly columns N2O and FLOW.</summary>
internal static class Export
{
    public static Mapping Usual { get; } =
        new(
            "Europe/Warsaw",
            new ReadingsLayout
            {
                IntervalSeconds = 3600,
                Time = new TimeColumn { Column = "time" },
                Channels = new Dictionary<Channel, ChannelMapping>
                {
                    [Channel.N2o] = new() { Column = "N2O", Unit = "mg/Nm3" },
                    [Channel.Flow] = new() { Column = "FLOW", Unit = "Nm3/h" },
                },
            }
        );

    public static Mapping With(this Mapping mapping, Func<ReadingsLayout, ReadingsLayout> edit) =>
        mapping with
        {
            Readings = edit(mapping.Readings),
        };

    public static Mapping With(this Mapping mapping, Channel channel, ChannelMapping column) =>
        mapping.With(layout =>
            layout with
            {
                Channels = new Dictionary<Channel, ChannelMapping>(layout.Channels) { [channel] = column },
            }
        );

    /// <summary>Reads as the command does, and checks that the service's sorter gives the same bits.</summary>
    public static (List<HourlyMeans> Hours, IReadOnlyList<TableReport> Tables) Read(
        Mapping mapping,
        params byte[][] contents
    )
    {
        var files = contents.Select((content, index) => InputFile.Of($"file{index + 1}", content)).ToList();
        var (tables, hours) = FileMeans.Read(mapping, files, () => new MemoryStream());
        using var sorter = new HourSorter(mapping, [], () => new MemoryStream());
        files.ForEach(file => sorter.Read(file));
        Assert.Equal(OstwaldJson.Write(sorter.AllMeans().ToArray()), OstwaldJson.Write(hours));
        return ([.. hours], tables);
    }

    /// <summary>Merges JSON, in which ' stands for ", into the mapping's settings.</summary>
    public static Mapping With(this Mapping mapping, string settings)
    {
        var json = JsonNode.Parse(OstwaldJson.Write(mapping.Readings))!;
        Forms.Merge(json, JsonNode.Parse($"{{{settings.Replace('\'', '"')}}}")!);
        var changed = mapping with
        {
            Readings = UserJson.Read<ReadingsLayout>(Encoding.UTF8.GetBytes(json.ToJsonString()), "mapping"),
        };
        MappingCheck.Check(changed);
        return changed;
    }

    /// <summary>The hours of a file whose rows are separated by '|', joined the same way.</summary>
    public static string Gives(this Mapping mapping, params string[] files) =>
        string.Join('|', Hours(mapping, Array.ConvertAll(files, Lines)).Shown());

    public static void Refuses(this Mapping mapping, string file, params string[] causes)
    {
        var message = Refusal(mapping, Lines(file));
        Assert.All(causes, cause => Assert.Contains(cause, message, StringComparison.Ordinal));
    }

    public static string Lines(string rows) => $"{rows.Replace('|', '\n')}\n";

    public static List<HourlyMeans> Hours(Mapping mapping, params string[] files) =>
        Read(mapping, Array.ConvertAll(files, Encoding.UTF8.GetBytes)).Hours;

    /// <summary>Each hour as "UTC start, N2O, flow".</summary>
    public static IEnumerable<string> Shown(this IEnumerable<HourlyMeans> hours) =>
        hours.Select(hour =>
        {
            var start = DateTimeOffset.FromUnixTimeSeconds(hour.StartUnixSeconds);
            return $"{start:yyyy-MM-dd HH:mm} {MeanOf(hour, Channel.N2o)} {MeanOf(hour, Channel.Flow)}";
        });

    public static string Refusal(Mapping mapping, params string[] files) =>
        Assert.ThrowsAny<BadInputException>(() => Hours(mapping, files)).Message;

    private static string MeanOf(HourlyMeans hour, Channel channel) =>
        hour.Counts[(int)channel] == 0 ? "-" : $"{hour.Means[(int)channel]}";
}

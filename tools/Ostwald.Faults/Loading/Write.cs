using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Streams;

namespace Ostwald.Faults.Loading;

/// <summary>
/// A request, and the one event that it must leave. <paramref name="Key"/> tells that event from others of its type.
/// </summary>
internal sealed record Write(string Path, byte[] Body, string EventType, string Key)
{
    private const string FileImported = "file_imported";
    private const string LiveReadingsReceived = "live_readings_received";
    private const string TestRecorded = "test_recorded";

    public static Write File(string header, string[] rows)
    {
        var body = Encoding.UTF8.GetBytes(string.Join('\n', [header, .. rows, ""]));
        var sha256 = Convert.ToHexStringLower(SHA256.HashData(body));
        return new Write("readings?name=part.csv&partial=true", body, FileImported, sha256);
    }

    public static Write Live(Plant plant, string header, string[] rows)
    {
        var columns = header.Split(',');
        var readings = rows.Select(row => row.Split(','))
            .Select(cells => new { time = cells[0], values = ValuesOf(plant, columns, cells) });
        var body = JsonSerializer.SerializeToUtf8Bytes(new { readings });
        return new Write("readings/live", body, LiveReadingsReceived, $"{rows.Length}");
    }

    public static Write Test(JsonNode quality, JsonNode test)
    {
        var file = new JsonObject
        {
            ["analysers"] = quality["analysers"]!.DeepClone(),
            ["tests"] = new JsonArray(test.DeepClone()),
        };
        return new Write("quality", Encoding.UTF8.GetBytes(file.ToJsonString()), TestRecorded, (string)test["id"]!);
    }

    public static string KeyOf(StoredEvent stored) =>
        stored.Type switch
        {
            FileImported => $"{stored.Data.GetProperty("sha256")}",
            LiveReadingsReceived => $"{stored.Data.GetProperty("rows")}",
            _ => $"{stored.Data.GetProperty("test").GetProperty("id")}",
        };

    private static Dictionary<string, double?> ValuesOf(Plant plant, string[] columns, string[] cells)
    {
        var values = new Dictionary<string, double?>();
        foreach (var (channel, mapping) in plant.Readings!.Channels)
        {
            var cell = cells[Array.IndexOf(columns, mapping.Column)];
            var isNumber = double.TryParse(cell, CultureInfo.InvariantCulture, out var value);
            values[OstwaldJson.NameOf(channel)] = isNumber ? value : null;
        }

        return values;
    }
}

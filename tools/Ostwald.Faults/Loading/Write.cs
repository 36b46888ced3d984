using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Streams;

namespace Ostwald.Faults.Loading;

/// <summary>A request, and the one event that it must leave, which <paramref name="Key"/> tells from the others of its type.</summary>
internal sealed record Write(string Path, byte[] Body, string EventType, string Key)
{
    private const string Imported = "file_imported";
    private const string Received = "live_readings_received";
    private const string Recorded = "test_recorded";

    public static Write File(string header, string[] rows)
    {
        var body = Encoding.UTF8.GetBytes(string.Join('\n', [header, .. rows, ""]));
        return new Write(
            "readings?name=part.csv&partial=true",
            body,
            Imported,
            Convert.ToHexStringLower(SHA256.HashData(body))
        );
    }

    public static Write Live(Plant plant, string header, string[] rows)
    {
        var columns = header.Split(',');
        var readings = rows.Select(row => row.Split(','))
            .Select(cells => new
            {
                time = cells[0],
                values = plant.Readings!.Channels.ToDictionary(
                    channel => OstwaldJson.NameOf(channel.Key),
                    channel =>
                        double.TryParse(
                            cells[Array.IndexOf(columns, channel.Value.Column)],
                            CultureInfo.InvariantCulture,
                            out var value
                        )
                            ? value
                            : (double?)null
                ),
            });
        return new Write(
            "readings/live",
            System.Text.Json.JsonSerializer.SerializeToUtf8Bytes(new { readings }),
            Received,
            $"{rows.Length}"
        );
    }

    public static Write Tests(JsonNode quality, JsonNode test) =>
        new(
            "quality",
            Encoding.UTF8.GetBytes(
                new JsonObject
                {
                    ["analysers"] = quality["analysers"]!.DeepClone(),
                    ["tests"] = new JsonArray(test.DeepClone()),
                }.ToJsonString()
            ),
            Recorded,
            (string)test["id"]!
        );

    public static string KeyOf(StoredEvent stored) =>
        stored.Type switch
        {
            Imported => $"{stored.Data.GetProperty("sha256")}",
            Received => $"{stored.Data.GetProperty("rows")}",
            _ => $"{stored.Data.GetProperty("test").GetProperty("id")}",
        };
}

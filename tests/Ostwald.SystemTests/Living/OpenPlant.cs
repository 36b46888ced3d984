using System.Text.Json.Nodes;

namespace Ostwald.SystemTests.Living;

/// <summary>
/// The case "plain" with its last campaign open. That campaign's hours are sent live, one to a request.
/// </summary>
internal sealed class OpenPlant : IDisposable
{
    private const string LiveFile = "readings/P3.csv";

    private static readonly string[] Channels =
    [
        "n2o",
        "flow",
        "oxidationTemperature",
        "oxidationPressure",
        "ammoniaFlow",
        "ammoniaAirRatio",
        "acid",
    ];

    private readonly Api api;
    private readonly string[] lines;
    private int hoursSent;

    private OpenPlant(Api api)
    {
        this.api = api;
        lines = File.ReadAllLines(Folder[LiveFile]);
        File.Delete(Folder[LiveFile]);
        Folder.EditJson("plant.json", plant => plant["campaigns"]!.AsArray()[^1]!.AsObject().Remove("end"));
    }

    public Folder Folder { get; } = Folder.Of("plain");

    public string Id => Folder.Id;

    /// <summary>With the first day of the open campaign.</summary>
    public static async Task<OpenPlant> LoadAsync(Api api)
    {
        var plant = new OpenPlant(api);
        await api.LoadAsync(plant.Folder);
        await plant.SendAsync(hours: 24);
        return plant;
    }

    /// <param name="waitsForEach">Whether to wait after each hour until the figures include it.</param>
    public async Task SendAsync(int hours, bool waitsForEach = true)
    {
        foreach (var line in lines.Skip(1 + hoursSent).Take(hours))
        {
            var cells = line.Split(',');
            var values = Channels
                .Zip(cells[1..])
                .Where(cell => cell.Second != "")
                .ToDictionary(cell => cell.First, cell => double.Parse(cell.Second));
            var batch = new { readings = new[] { new { time = cells[0], values } } };
            var receipt = await api.PostAsync($"plants/{Id}/readings/live", batch);
            if (waitsForEach)
            {
                var version = receipt["positions"]![0]!["version"];
                await api.GetAsync($"plants/{Id}/results?after=readings/{Id}@{version}&wait=90");
            }
        }

        hoursSent += hours;
    }

    /// <summary>What the command makes of a folder with the hours sent so far.</summary>
    public Task<JsonNode> CalculateAsync()
    {
        File.WriteAllLines(Folder[LiveFile], lines.Take(1 + hoursSent));
        return api.Cli.JsonAsync("calculate", Folder.Path);
    }

    public void Dispose() => Folder.Dispose();
}

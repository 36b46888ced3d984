using System.Text.Json.Nodes;
using Ostwald.Contracts.Streams;
using Ostwald.Simulator;

namespace Ostwald.Faults.Loading;

/// <summary>A synthetic plant's folder, cut into many small writes: files, live batches and QA tests.</summary>
internal sealed class PlantLoad
{
    private const int RowsPerWrite = 6;
    private const int SharesBehind = 4;

    private readonly Client client;
    private readonly int shares;
    private readonly List<Task> sending = [Task.CompletedTask];

    public PlantLoad(string folder, int number, int seed, int shares, Client client)
    {
        (Id, Folder, this.shares, this.client) = (
            $"plant-{number}",
            Path.Combine(folder, "plants", $"{number}"),
            shares,
            client
        );
        var design = new PlantDesign(Id, $"Synthetic plant {number}", unchecked((seed * 100) + number))
        {
            HistoricCampaigns = 1,
            ProjectCampaigns = 1,
            CampaignDays = Math.Max(3, shares / 5),
        };
        SyntheticPlant.Write(design, Folder);
        var (plant, random) = (SyntheticPlant.PlantOf(design), new Random(design.Seed));
        var readings = Directory
            .GetFiles(Path.Combine(Folder, "readings"))
            .Order(StringComparer.Ordinal)
            .Select(File.ReadAllLines)
            .SelectMany(lines =>
                lines[1..]
                    .Chunk(RowsPerWrite)
                    .Select(rows =>
                        random.Next(2) == 0 ? Write.File(lines[0], rows) : Write.Live(plant, lines[0], rows)
                    )
            )
            .ToList();
        var quality = JsonNode.Parse(File.ReadAllText(Path.Combine(Folder, "qa.json")))!;
        quality["tests"]!.AsArray().Index().ToList().ForEach(test => test.Item!["id"] = $"T{test.Index + 1}");
        File.WriteAllText(Path.Combine(Folder, "qa.json"), quality.ToJsonString());
        var tests = quality["tests"]!.AsArray().Select(test => Write.Tests(quality, test!)).ToList();

        // Readings come in any order, and tests in theirs, since one may rest on an earlier one.
        Expected =
        [
            .. readings
                .Select(write => (Write: write, At: random.NextDouble()))
                .Concat(tests.Select((write, index) => (Write: write, At: (double)index / tests.Count)))
                .OrderBy(one => one.At)
                .Select(one => one.Write),
        ];
    }

    public string Id { get; }

    public string Folder { get; }

    public IReadOnlyList<Write> Expected { get; }

    public List<Position> Acknowledged { get; } = [];

    public Task Sent => sending[^1];

    public async Task RegisterAsync(CancellationToken cancel) =>
        Acknowledged.AddRange(
            (
                await client.WriteAsync(
                    HttpMethod.Put,
                    $"plants/{Id}",
                    await File.ReadAllBytesAsync(Path.Combine(Folder, "plant.json"), cancel),
                    cancel
                )
            ).Positions
        );

    public Task CatchUpAsync() => sending[Math.Max(0, sending.Count - 1 - SharesBehind)];

    public void SendShare(int share, CancellationToken cancel) =>
        sending.Add(
            SendAsync(
                Sent,
                Expected.Take((share * Expected.Count / shares)..((share + 1) * Expected.Count / shares)),
                cancel
            )
        );

    private async Task SendAsync(Task earlier, IEnumerable<Write> writes, CancellationToken cancel)
    {
        await earlier;
        foreach (var write in writes)
        {
            Acknowledged.AddRange(
                (await client.WriteAsync(HttpMethod.Post, $"plants/{Id}/{write.Path}", write.Body, cancel)).Positions
            );
        }
    }
}

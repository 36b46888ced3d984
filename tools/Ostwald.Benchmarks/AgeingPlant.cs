using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Quality;
using Ostwald.Plants.Time;

namespace Ostwald.Benchmarks;

/// <summary>
/// Sends a synthetic plant of hourly rows as its people would: one hour to a request, with each campaign started and
/// closed, and each QA test entered, when its time comes.
/// </summary>
internal sealed class AgeingPlant
{
    private readonly Site site;
    private readonly string folder;
    private readonly Plant plant;
    private readonly PlantClock clock;
    private readonly QualityFile quality;
    private readonly Queue<QualityTest> tests;
    private readonly Queue<Hour> hours;
    private string? runningCampaign;

    public AgeingPlant(Site site, string folder)
    {
        this.site = site;
        this.folder = folder;
        plant = OstwaldJson.Read<Plant>(File.ReadAllBytes(Path.Combine(folder, "plant.json")));
        clock = PlantClock.For(plant.TimeZone);
        quality = OstwaldJson.Read<QualityFile>(File.ReadAllBytes(Path.Combine(folder, "qa.json")));
        tests = new Queue<QualityTest>(quality.Tests.OrderBy(test => clock.Resolve(test.Time)));
        hours = new Queue<Hour>(plant.Campaigns.SelectMany(ReadHours));
    }

    public string Id => plant.Id;

    public int HoursLeft => hours.Count;

    /// <summary>Registers the plant, and uploads as files all but the hours that are to be sent live.</summary>
    public async Task UploadAllButAsync(int liveHours)
    {
        await StartAsync(hours.Peek().Campaign);
        await PostTestsAsync(quality with { Tests = [] });
        while (hours.Count > liveHours)
        {
            var campaign = hours.Peek().Campaign;
            await CatchUpAsync();
            var lines = File.ReadLines(FileOf(campaign)).Take(1).ToList();
            while (hours.Count > liveHours && hours.Peek().Campaign == campaign)
            {
                lines.Add(hours.Dequeue().Line);
            }

            var content = new StringContent(string.Join('\n', lines));
            await site.SendAsync(HttpMethod.Post, $"plants/{Id}/readings?name={campaign.Id}.csv", content);
        }

        await CatchUpAsync();
        await site.AwaitResultsAsync(Id);
    }

    /// <summary>Sends hours until so many are left, and waits for the figures only at the end.</summary>
    public async Task AgeAsync(int hoursLeft)
    {
        while (hours.Count > hoursLeft)
        {
            await CatchUpAsync();
            await SendHourAsync();
        }

        await site.AwaitResultsAsync(Id);
    }

    /// <summary>Sends nothing but hours, and waits after each until the figures include it.</summary>
    public async Task LiveAsync(int hourCount)
    {
        for (var sent = 0; sent < hourCount; sent++)
        {
            var version = await SendHourAsync();
            await site.SendAsync(HttpMethod.Get, $"plants/{Id}/results?after=readings/{Id}@{version}&wait=120");
        }
    }

    /// <summary>Closes the last campaign.</summary>
    public async Task FinishAsync()
    {
        await PutAsync(plant);
        await PostTestsAsync(quality);
        await site.AwaitResultsAsync(Id);
    }

    private async Task CatchUpAsync()
    {
        var next = hours.Peek();
        await StartAsync(next.Campaign);
        var due = new List<QualityTest>();
        while (tests.TryPeek(out var test) && clock.Resolve(test.Time) <= next.Time)
        {
            due.Add(tests.Dequeue());
        }

        if (due.Count > 0)
        {
            await PostTestsAsync(quality with { Tests = due });
        }
    }

    // This also closes the campaigns before it.
    private async Task StartAsync(Campaign campaign)
    {
        if (runningCampaign != campaign.Id)
        {
            var closed = plant.Campaigns.TakeWhile(other => other != campaign);
            await PutAsync(plant with { Campaigns = [.. closed, campaign with { End = null }] });
            runningCampaign = campaign.Id;
        }
    }

    private Task<string> PutAsync(Plant stated) =>
        site.SendAsync(HttpMethod.Put, $"plants/{Id}", JsonContent.Create(stated, options: OstwaldJson.Options));

    private Task<string> PostTestsAsync(QualityFile file) =>
        site.SendAsync(HttpMethod.Post, $"plants/{Id}/quality", JsonContent.Create(file, options: OstwaldJson.Options));

    /// <summary>Gives the version of the plant's readings that holds the hour.</summary>
    private async Task<long> SendHourAsync()
    {
        var hour = hours.Dequeue();
        var batch = JsonContent.Create(new { readings = new[] { new { hour.Time, hour.Values } } });
        var receipt = JsonNode.Parse(await site.SendAsync(HttpMethod.Post, $"plants/{Id}/readings/live", batch))!;
        return (long)receipt["positions"]![0]!["version"]!;
    }

    private string FileOf(Campaign campaign) => Path.Combine(folder, "readings", $"{campaign.Id}.csv");

    private IEnumerable<Hour> ReadHours(Campaign campaign)
    {
        var rows = File.ReadAllLines(FileOf(campaign)).Select(line => line.Split(',')).ToList();
        var channels = plant.Readings!.Channels.Where(mapped => mapped.Value.Column is not null).ToList();
        foreach (var cells in rows.Skip(1))
        {
            var values = new Dictionary<string, double>();
            foreach (var (channel, mapping) in channels)
            {
                // The cell of an analyser that is down holds a word.
                if (double.TryParse(cells[Array.IndexOf(rows[0], mapping.Column)], out var value))
                {
                    values[OstwaldJson.NameOf(channel)] = value;
                }
            }

            yield return new Hour(campaign, DateTimeOffset.Parse(cells[0]), values, string.Join(',', cells));
        }
    }

    private sealed record Hour(Campaign Campaign, DateTimeOffset Time, Dictionary<string, double> Values, string Line);
}

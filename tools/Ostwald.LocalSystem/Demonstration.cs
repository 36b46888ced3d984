using System.Net.Http.Json;
using Ostwald.Contracts.Access;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Readings;
using Ostwald.LocalSystem.Processes;
using Ostwald.Plants.Time;
using Ostwald.Simulator;

namespace Ostwald.LocalSystem;

/// <summary>Synthetic plants whose records end today. One goes on live, and one has a submission waiting.</summary>
internal sealed class Demonstration(Installation system) : IDisposable
{
    private const string Submitted = "plants/demo-zak/campaigns/P3";
    private const int ReadingsPerRequest = 3000;

    // The live plant's files stop this long ago, and its catalyst has been failing since.
    private const int FailingDays = 2;

    private static readonly TimeSpan FeedInterval = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan LongestCatchUp = TimeSpan.FromDays(7);

    private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = false })
    {
        BaseAddress = new Uri($"{system.Url}/api/v1/"),
        DefaultRequestHeaders = { Authorization = new("Bearer", system.Token) },
    };

    private static string LivePlant => $"plants/{PlantDesign.Live.Id}";

    public async Task LoadAsync(CancellationToken cancel)
    {
        var today = DateOnly.FromDateTime(DateTime.UtcNow);
        foreach (var design in PlantDesign.Demonstration.Append(PlantDesign.Border))
        {
            var isNew = await LoadAsync(design.EndingBefore(today), cancel);
            if (isNew && Submitted.Contains(design.Id, StringComparison.Ordinal))
            {
                (await http.PostAsync($"{Submitted}/submit", content: null, cancel))
                    .EnsureSuccessStatusCode()
                    .Dispose();
            }
        }

        await LoadAsync(PlantDesign.Live.EndingBefore(today.AddDays(1 - FailingDays)), cancel);
        await FeedOnceAsync(cancel);
    }

    public async Task FeedAsync(CancellationToken cancel)
    {
        using var timer = new PeriodicTimer(FeedInterval);
        while (await timer.WaitForNextTickAsync(cancel))
        {
            await FeedOnceAsync(cancel);
        }
    }

    /// <summary>
    /// A link ends up in a browser's history, so it holds a key that expires, and never the installation's token.
    /// </summary>
    public async Task<string> SignInLinkAsync(Role role, CancellationToken cancel)
    {
        var request = new KeyRequest(OstwaldJson.NameOf(role), role, [Caller.AllPlants], Days: 1);
        using var response = await http.PostAsJsonAsync("keys", request, OstwaldJson.Options, cancel);
        var key = await response
            .EnsureSuccessStatusCode()
            .Content.ReadFromJsonAsync<ApiKey>(OstwaldJson.Options, cancel);
        return $"{system.Url}/console/sign-in#key={key!.Token}";
    }

    public void Dispose() => http.Dispose();

    // A plant that an earlier run loaded may have been changed on purpose since, so it is only shown.
    private async Task<bool> LoadAsync(PlantDesign design, CancellationToken cancel)
    {
        var folder = Path.Combine(system.Data.Path, "demo", design.Id);
        var loadedMarker = Path.Combine(folder, ".loaded");
        var isNew = !File.Exists(loadedMarker);

        // A run that was stopped half way may have sent some of an earlier day's files.
        if (isNew && !File.Exists(Path.Combine(folder, "qa.json")))
        {
            SyntheticPlant.Write(design, folder);
        }

        var command = Programs.Dotnet("Ostwald.Cli", isNew ? ["load", folder] : ["results", design.Id]);
        await Programs.RunAsync(command, system.ClientEnvironment, cancel, inheritOutput: true);
        await File.WriteAllTextAsync(loadedMarker, "", cancel);
        return isNew;
    }

    // It asks where the readings end each time, so it carries on after an outage or a restart.
    private async Task FeedOnceAsync(CancellationToken cancel)
    {
        try
        {
            var plant = await http.GetFromJsonAsync<Plant>(LivePlant, OstwaldJson.Options, cancel);
            var latest = await http.GetFromJsonAsync<LatestReadings>(
                $"{LivePlant}/readings/latest",
                OstwaldJson.Options,
                cancel
            );
            var design = PlantDesign.Live;
            var failingSince = PlantClock
                .For(design.TimeZone)
                .Resolve(plant!.Campaigns[^1].Start)
                .AddDays(design.OpenCampaignDays);
            var now = DateTimeOffset.UtcNow;
            var from = latest!.Time > now - LongestCatchUp ? latest.Time.Value.AddSeconds(1) : now - LongestCatchUp;
            foreach (
                var readings in new FailingCatalyst(design, failingSince).Between(from, now).Chunk(ReadingsPerRequest)
            )
            {
                using var response = await http.PostAsJsonAsync(
                    $"{LivePlant}/readings/live",
                    new LiveBatch(readings),
                    OstwaldJson.Options,
                    cancel
                );
                response.EnsureSuccessStatusCode();
            }
        }
        catch (Exception fault)
            when (fault is HttpRequestException or TaskCanceledException && !cancel.IsCancellationRequested)
        {
            // A service is being restarted, or someone has changed the plant. Its Now page shows the data's age.
        }
    }
}

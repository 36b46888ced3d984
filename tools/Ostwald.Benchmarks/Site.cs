using System.Diagnostics;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Npgsql;
using Ostwald.LocalSystem;

namespace Ostwald.Benchmarks;

/// <summary>A new, empty system, and a client of its gateway.</summary>
internal sealed class Site(Installation installation) : IAsyncDisposable
{
    private const int PlantsLoadedAtOnce = 16;
    private const int UploadBufferBytes = 1 << 20;

    private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = false })
    {
        Timeout = TimeSpan.FromMinutes(10),
        DefaultRequestHeaders = { Authorization = new("Bearer", installation.Token) },
    };

    public Installation Installation { get; private set; } = installation;

    public static async Task<Site> StartAsync()
    {
        var folder = Directory.CreateTempSubdirectory("ostwald-benchmark-").FullName;
        return new Site(await InstallAsync(folder, settings: []));
    }

    /// <summary>Stops every process, and starts them again on the same data.</summary>
    public async Task RestartAsync(Dictionary<string, string?> settings)
    {
        await Installation.DisposeAsync();
        Installation = await InstallAsync(Installation.Data.Path, settings);
    }

    /// <param name="path">Under the API, unless it starts with a slash.</param>
    public async Task<string> SendAsync(HttpMethod method, string path, HttpContent? content = null)
    {
        var url = new Uri(new Uri($"{Installation.Url}/api/v1/"), path);
        using var request = new HttpRequestMessage(method, url) { Content = content };
        using var response = await http.SendAsync(request);
        var text = await response.Content.ReadAsStringAsync();
        if (!response.IsSuccessStatusCode)
        {
            throw new HttpRequestException(
                $"{method} {path} answered {(int)response.StatusCode}: {text}",
                inner: null,
                response.StatusCode
            );
        }

        return text;
    }

    public async Task<JsonNode> GetAsync(string path) => JsonNode.Parse(await SendAsync(HttpMethod.Get, path))!;

    public async Task RegisterAsync(string id, string folder)
    {
        var plant = JsonNode.Parse(await File.ReadAllTextAsync(Path.Combine(folder, "plant.json")))!;
        plant["id"] = id;
        await SendAsync(HttpMethod.Put, $"plants/{id}", JsonContent.Create(plant));
    }

    /// <summary>Uploads the folder's readings, and waits until the results are current.</summary>
    public async Task UploadAsync(string id, string folder)
    {
        foreach (var file in Bench.ReadingFilesOf(folder))
        {
            var content = new StreamContent(File.OpenRead(file), UploadBufferBytes);
            await SendAsync(HttpMethod.Post, $"plants/{id}/readings?name={Path.GetFileName(file)}", content);
        }

        await AwaitResultsAsync(id);
    }

    public async Task AwaitResultsAsync(string id)
    {
        var result = await GetAsync($"plants/{id}/results?wait=120");
        if ((bool)result["behind"]!)
        {
            throw new InvalidOperationException($"The results of {id} are still behind.");
        }
    }

    public Task LoadAllAsync(IEnumerable<string> ids, string folder) =>
        Parallel.ForEachAsync(ids, new ParallelOptions { MaxDegreeOfParallelism = PlantsLoadedAtOnce }, async (id, _) =>
        {
            await RegisterAsync(id, folder);
            await UploadAsync(id, folder);
        });

    public async Task<long> DatabaseBytesAsync()
    {
        await using var connection = new NpgsqlConnection(Installation.Databases.ForSuperuser("Acquisition"));
        await connection.OpenAsync();
        await using var command = new NpgsqlCommand(
            "select sum(pg_database_size(oid))::bigint from pg_database",
            connection
        );
        return (long)(await command.ExecuteScalarAsync())!;
    }

    public string PeakMegabytesOfEachProgram()
    {
        var peaks = new List<string>();
        foreach (var name in Installation.Services.Append(Installation.Gateway))
        {
            using var process = Process.GetProcessById(Installation[name].ProcessId);
            peaks.Add($"{name} {process.PeakWorkingSet64 >> 20}");
        }

        return string.Join(", ", peaks);
    }

    public async ValueTask DisposeAsync()
    {
        http.Dispose();
        await Installation.DisposeAsync();
        Directory.Delete(Installation.Data.Path, recursive: true);
    }

    private static Task<Installation> InstallAsync(string folder, Dictionary<string, string?> settings)
    {
        // One token stands for every logger here, so the limit per caller is lifted.
        settings["Ostwald__RequestsPerSecond"] = "100000";
        return Installation.StartAsync(new InstallationOptions(folder) { Settings = settings }, CancellationToken.None);
    }
}

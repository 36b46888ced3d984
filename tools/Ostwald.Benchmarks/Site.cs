using System.Diagnostics;
using System.Text.Json.Nodes;
using Ostwald.LocalSystem;

namespace Ostwald.Benchmarks;

/// <summary>A new, empty system, and a client of its gateway.</summary>
internal sealed class Site(Installation installation) : IAsyncDisposable
{
    private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = false })
    {
        BaseAddress = new Uri($"{installation.Url}/api/v1/"),
        Timeout = TimeSpan.FromMinutes(10),
        DefaultRequestHeaders = { Authorization = new("Bearer", installation.Token) },
    };

    public Installation Installation => installation;

    /// <summary>One token stands for every logger here, so the limit per caller is lifted.</summary>
    public static async Task<Site> StartAsync(Dictionary<string, string?>? settings = null) =>
        new(
            await Installation.StartAsync(
                new InstallationOptions(Directory.CreateTempSubdirectory("ostwald-benchmark-").FullName)
                {
                    Settings = new Dictionary<string, string?>(settings ?? [])
                    {
                        ["Ostwald__RequestsPerSecond"] = "100000",
                    },
                },
                default
            )
        );

    public async Task<string> SendAsync(HttpMethod method, string path, HttpContent? content = null)
    {
        using var request = new HttpRequestMessage(method, path) { Content = content };
        using var response = await http.SendAsync(request);
        var text = await response.Content.ReadAsStringAsync();
        return response.IsSuccessStatusCode
            ? text
            : throw new HttpRequestException($"{method} {path} answered {(int)response.StatusCode}: {text}");
    }

    public async Task<JsonNode> GetAsync(string path) => JsonNode.Parse(await SendAsync(HttpMethod.Get, path))!;

    public async Task RegisterAsync(string id, string folder)
    {
        var plant = JsonNode.Parse(await File.ReadAllTextAsync(Path.Combine(folder, "plant.json")))!;
        plant["id"] = id;
        await SendAsync(HttpMethod.Put, $"plants/{id}", System.Net.Http.Json.JsonContent.Create(plant));
    }

    /// <summary>Until the results are current.</summary>
    public async Task UploadAsync(string id, string folder)
    {
        foreach (var file in Bench.ReadingsOf(folder))
        {
            await SendAsync(
                HttpMethod.Post,
                $"plants/{id}/readings?name={Path.GetFileName(file)}",
                new StreamContent(File.OpenRead(file), 1 << 20)
            );
        }

        await AwaitResultsAsync(id);
    }

    public async Task AwaitResultsAsync(string id)
    {
        if ((bool)(await GetAsync($"plants/{id}/results?wait=120"))["behind"]!)
        {
            throw new InvalidOperationException($"The results of {id} are still behind.");
        }
    }

    public Task LoadAllAsync(IEnumerable<string> ids, string folder) =>
        Parallel.ForEachAsync(ids, new ParallelOptions { MaxDegreeOfParallelism = 16 }, async (id, _) =>
        {
            await RegisterAsync(id, folder);
            await UploadAsync(id, folder);
        });

    public async Task<long> DatabaseBytesAsync()
    {
        await using var connection = new Npgsql.NpgsqlConnection(Installation.Databases.ForSuperuser("Acquisition"));
        await connection.OpenAsync();
        await using var command = new Npgsql.NpgsqlCommand(
            "select sum(pg_database_size(oid))::bigint from pg_database",
            connection
        );
        return (long)(await command.ExecuteScalarAsync())!;
    }

    public string OfEachProgram(Func<Process, double> measure) =>
        string.Join(
            ", ",
            Installation
                .Services.Append(Installation.Gateway)
                .Select(name =>
                {
                    using var process = Process.GetProcessById(installation[name].ProcessId);
                    return $"{name} {measure(process):F0}";
                })
        );

    public async ValueTask DisposeAsync()
    {
        http.Dispose();
        await installation.DisposeAsync();
        Directory.Delete(installation.Data.Path, recursive: true);
    }
}

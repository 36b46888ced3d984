using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Ostwald.LocalSystem.Processes;
using Ostwald.SystemTests.Describing;

namespace Ostwald.SystemTests;

/// <summary>
/// A user of the running system, by REST and by the command. Paths without a leading slash are under /api/v1.
/// </summary>
internal sealed record Api(string Url, string? Token)
{
    private static readonly HttpClient Http = new(new SocketsHttpHandler { UseProxy = false, UseCookies = false })
    {
        Timeout = TimeSpan.FromMinutes(3),
    };

    public Command Cli => new(new Dictionary<string, string?> { ["OSTWALD_URL"] = Url, ["OSTWALD_TOKEN"] = Token });

    public static Task UntilAsync(Func<Task<bool>> holds, string what) =>
        Programs.UntilAsync(holds, () => what, Command.Cancel, seconds: 90);

    /// <summary>
    /// Text is sent as a file, and anything else as JSON. The answer must be as the OpenAPI document says.
    /// </summary>
    public async Task<HttpResponseMessage> SendAsync(
        HttpMethod method,
        string path,
        object? body = null,
        Action<HttpRequestMessage>? adjust = null
    )
    {
        var url = path.StartsWith('/') ? $"{Url}{path}" : $"{Url}/api/v1/{path}";
        using var request = new HttpRequestMessage(method, url)
        {
            Content = body switch
            {
                null => null,
                string text => new StringContent(text),
                byte[] bytes => new ByteArrayContent(bytes),
                _ => JsonContent.Create(body),
            },
        };
        request.Headers.Authorization = Token is null ? null : new("Bearer", Token);
        adjust?.Invoke(request);
        var response = await Http.SendAsync(request, Command.Cancel);
        await (ApiContract.Current?.CheckAsync(request, response) ?? Task.CompletedTask);
        return response;
    }

    public async Task<JsonNode> JsonAsync(
        HttpMethod method,
        string path,
        object? body = null,
        HttpStatusCode expected = HttpStatusCode.OK
    )
    {
        using var response = await SendAsync(method, path, body);
        var text = await response.Content.ReadAsStringAsync(Command.Cancel);
        Assert.True(response.StatusCode == expected, $"{method} {path} answered {(int)response.StatusCode}: {text}");
        Assert.Equal(
            expected == HttpStatusCode.OK ? "application/json" : "application/problem+json",
            response.Content.Headers.ContentType?.MediaType
        );
        return JsonNode.Parse(text)!;
    }

    public Task<JsonNode> GetAsync(string path) => JsonAsync(HttpMethod.Get, path);

    public Task<JsonNode> PostAsync(string path, object? body = null) => JsonAsync(HttpMethod.Post, path, body);

    public async Task<HttpStatusCode> StatusAsync(string path)
    {
        using var response = await SendAsync(HttpMethod.Get, path);
        return response.StatusCode;
    }

    public async Task RefusesAsync(HttpMethod method, string path, object? body, HttpStatusCode status, string cause)
    {
        var problem = await JsonAsync(method, path, body, status);
        Assert.Contains(cause, (string?)problem["detail"], StringComparison.Ordinal);
    }

    /// <summary>The result once it covers every write so far, as the command would print it.</summary>
    public async Task<JsonNode> ResultAsync(string plant)
    {
        var result = (await GetAsync($"plants/{plant}/results?wait=90")).AsObject();
        Assert.False((bool)result["behind"]!);
        result.Remove("inputs");
        result.Remove("behind");
        return result;
    }

    public Task<JsonNode> RegisterAsync(Folder folder) =>
        JsonAsync(HttpMethod.Put, $"plants/{folder.Id}?reason=test", folder.Json("plant.json"));

    public Task<JsonNode> UploadAsync(Folder folder, string campaign, string query = "") =>
        PostAsync(
            $"plants/{folder.Id}/readings?name={campaign}.csv{query}",
            File.ReadAllBytes(folder[$"readings/{campaign}.csv"])
        );

    /// <summary>For a folder with only plant.json and readings. It is quicker than starting the command.</summary>
    public async Task<JsonNode> LoadAsync(Folder folder)
    {
        await RegisterAsync(folder);
        foreach (var file in Directory.GetFiles(folder["readings"]))
        {
            await UploadAsync(folder, Path.GetFileNameWithoutExtension(file));
        }

        return await ResultAsync(folder.Id);
    }
}

using System.Diagnostics;
using System.Net;
using System.Net.Http.Headers;
using System.Text.Json;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Refusals;

namespace Ostwald.Cli.Server;

internal class UnreachableException(string cause) : Exception(cause);

internal sealed class ServerFaultException(string cause) : UnreachableException(cause);

/// <summary>The system, by OSTWALD_URL and OSTWALD_TOKEN. Writes are safe to repeat, so an outage is waited out for a while.</summary>
internal sealed class Gateway : IDisposable
{
    private static readonly TimeSpan FirstContact = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);
    private static readonly TimeSpan RetryAfter = TimeSpan.FromMilliseconds(500);

    private readonly HttpClient http;
    private bool hasAnswered;

    public Gateway()
    {
        var (url, token) = (
            Environment.GetEnvironmentVariable("OSTWALD_URL"),
            Environment.GetEnvironmentVariable("OSTWALD_TOKEN")?.Trim()
        );
        if (
            !Uri.TryCreate($"{url?.TrimEnd('/')}/api/v1/", UriKind.Absolute, out var address)
            || address.Scheme is not ("http" or "https")
            || token is not { Length: > 0 }
            || token.Any(c => c is <= ' ' or > '~')
        )
        {
            throw new BadInputException(
                "Set OSTWALD_URL to the gateway's address, and OSTWALD_TOKEN to a token. After tools/run: export $(cat .ostwald/env)"
            );
        }

        http = new HttpClient(
            new SocketsHttpHandler { ConnectTimeout = TimeSpan.FromSeconds(10), UseProxy = !address.IsLoopback }
        )
        {
            BaseAddress = address,
            Timeout = TimeSpan.FromHours(1),
        };
        http.DefaultRequestHeaders.Authorization = new AuthenticationHeaderValue("Bearer", token);
    }

    /// <summary>A path with every interpolated part escaped, and a query of the values that are given.</summary>
    public static string Path(FormattableString path, params (string Name, object? Value)[] query)
    {
        var escaped = string.Format(
            System.Globalization.CultureInfo.InvariantCulture,
            path.Format,
            [.. path.GetArguments().Select(part => Uri.EscapeDataString($"{part}"))]
        );
        var pairs = query
            .Where(pair => pair.Value is not (null or false))
            .Select(pair => $"{pair.Name}={Uri.EscapeDataString($"{pair.Value}")}")
            .ToList();
        return pairs.Count == 0 ? escaped : $"{escaped}?{string.Join('&', pairs)}";
    }

    public static async Task<T> AskAsync<T>(string path, HttpMethod? method = null, object? body = null)
    {
        using var gateway = new Gateway();
        return await gateway.SendAsync<T>(method ?? HttpMethod.Get, path, body);
    }

    public Task<T> GetAsync<T>(string path) => SendAsync<T>(HttpMethod.Get, path, null);

    /// <summary>The body is a function that opens a file, or else a value to send as JSON.</summary>
    public async Task<T> SendAsync<T>(HttpMethod method, string path, object? body)
    {
        using var response = await RespondAsync(method, path, body);
        try
        {
            return OstwaldJson.Read<T>(await response.Content.ReadAsByteArrayAsync());
        }
        catch (Exception fault) when (fault is JsonException or HttpRequestException)
        {
            throw new UnreachableException(
                $"The answer from {http.BaseAddress!.Authority} was cut short, or is not Ostwald's."
            );
        }
    }

    public async Task ReadAsync(string path, Func<Stream, Task> read)
    {
        using var response = await RespondAsync(HttpMethod.Get, path, null);
        await read(await response.Content.ReadAsStreamAsync());
    }

    public void Dispose() => http.Dispose();

    private static HttpContent? ContentOf(object? body) =>
        body switch
        {
            null => null,
            Func<Stream> open => new StreamContent(open(), 1 << 20)
            {
                Headers = { ContentType = new("application/octet-stream") },
            },
            _ => new ByteArrayContent(JsonSerializer.SerializeToUtf8Bytes(body, body.GetType(), OstwaldJson.Options))
            {
                Headers = { ContentType = new("application/json") },
            },
        };

    private static async Task<string> DetailAsync(HttpResponseMessage response) =>
        response.Content.Headers.ContentType?.MediaType == "application/problem+json"
        && JsonElement.Parse(await response.Content.ReadAsByteArrayAsync()).TryGetProperty("detail", out var detail)
            ? $"{detail}"
            : $"The gateway answered {(int)response.StatusCode} {response.ReasonPhrase}.";

    private async Task<HttpResponseMessage> RespondAsync(HttpMethod method, string path, object? body)
    {
        for (var started = Stopwatch.GetTimestamp(); ; await Task.Delay(RetryAfter))
        {
            string cause;
            try
            {
                using var request = new HttpRequestMessage(method, path)
                {
                    Content = ContentOf(body),
                    Headers = { ExpectContinue = body is Func<Stream> },
                };
                var response = await http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
                hasAnswered = true;
                if (response.IsSuccessStatusCode)
                {
                    return response;
                }

                using (response)
                {
                    cause = await DetailAsync(response);
                }

                if (
                    response.StatusCode
                    is not (
                        HttpStatusCode.ServiceUnavailable
                        or HttpStatusCode.BadGateway
                        or HttpStatusCode.TooManyRequests
                    )
                )
                {
                    throw response.StatusCode switch
                    {
                        >= HttpStatusCode.InternalServerError => new ServerFaultException(cause),
                        HttpStatusCode.NotFound => new NotFoundException(cause),
                        _ => new BadInputException(cause),
                    };
                }
            }
            catch (Exception fault) when (fault is HttpRequestException or TaskCanceledException)
            {
                cause =
                    $"{http.BaseAddress!.Authority} cannot be reached: {fault.GetBaseException().Message}. Is the system running, and OSTWALD_URL right?";
            }

            if (Stopwatch.GetElapsedTime(started) > (hasAnswered ? Patience : FirstContact))
            {
                throw new UnreachableException(cause);
            }
        }
    }
}

using System.Net;
using System.Text;
using Grpc.Core;
using Grpc.Net.Client;
using Ostwald.Contracts.Grpc.Internal;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Operating;
using Ostwald.Contracts.Streams;
using Ostwald.LocalSystem;
using Ostwald.LocalSystem.Processes;

namespace Ostwald.Faults.Loading;

/// <summary>A caller who sends a request again until it is acknowledged. Any answer but 200 or 503 fails the run.</summary>
internal sealed class Client(Installation system, Tally tally) : IDisposable
{
    private static readonly TimeSpan RetryAfter = TimeSpan.FromMilliseconds(250);

    private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = false })
    {
        BaseAddress = new Uri($"{system.Url}/api/v1/"),
        DefaultRequestHeaders = { Authorization = new("Bearer", system.Token) },
    };

    public async Task<T> SendAsync<T>(HttpMethod method, string path, byte[]? body, CancellationToken cancel) =>
        OstwaldJson.Read<T>(await InsistAsync(method, path, body, cancel));

    public async Task<Receipt> WriteAsync(HttpMethod method, string path, byte[] body, CancellationToken cancel)
    {
        var answer = await SendAsync<System.Text.Json.JsonElement>(method, path, body, cancel);
        var receipt = new Receipt(
            answer.GetProperty("changed").GetBoolean(),
            OstwaldJson.Read<List<Position>>(Encoding.UTF8.GetBytes(answer.GetProperty("positions").GetRawText()))
        );
        tally.Count("writes acknowledged");
        tally.Count("writes acknowledged while RabbitMQ was not running", system["rabbitmq"].IsRunning ? 0 : 1);
        tally.Count("writes whose first answer was lost after the commit", receipt.Changed ? 0 : 1);
        return receipt;
    }

    public async Task<IEnumerable<StoredEvent>> EventsAsync(string plant, string kind, CancellationToken cancel) =>
        Encoding
            .UTF8.GetString(await InsistAsync(HttpMethod.Get, $"plants/{plant}/events/{kind}", null, cancel))
            .Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => OstwaldJson.Read<StoredEvent>(Encoding.UTF8.GetBytes(line)));

    public async Task<ServiceStatus?> StatusAsync(string service, CancellationToken cancel)
    {
        using var channel = GrpcChannel.ForAddress(
            system.Addresses[service].GrpcUrl,
            new GrpcChannelOptions
            {
                HttpHandler = new SocketsHttpHandler { UseProxy = false },
                DisposeHttpClient = true,
            }
        );
        try
        {
            var answer = await new Standing.StandingClient(channel).StatusAsync(
                new StatusRequest(),
                [new("authorization", $"Bearer {system.ServiceToken}")],
                cancellationToken: cancel
            );
            return OstwaldJson.Read<ServiceStatus>(answer.Value.Span);
        }
        catch (RpcException)
        {
            return null;
        }
    }

    /// <summary>The status is null when the connection broke.</summary>
    public async Task<(HttpStatusCode? Status, byte[] Body)> TryAsync(
        HttpMethod method,
        string path,
        byte[]? body,
        CancellationToken cancel
    )
    {
        try
        {
            using var request = new HttpRequestMessage(method, path)
            {
                Content = body is null
                    ? null
                    : new ByteArrayContent(body)
                    {
                        Headers = { ContentType = new(body[0] == '{' ? "application/json" : "text/csv") },
                    },
            };
            using var response = await http.SendAsync(request, cancel);
            var content = await response.Content.ReadAsByteArrayAsync(cancel);
            if (response.StatusCode is not (HttpStatusCode.OK or HttpStatusCode.ServiceUnavailable))
            {
                tally.Fail($"{method} {path} answered {(int)response.StatusCode}: {Encoding.UTF8.GetString(content)}");
            }

            return (response.StatusCode, content);
        }
        catch (Exception fault) when (fault is HttpRequestException or System.Net.Sockets.SocketException)
        {
            return (null, []);
        }
    }

    public void Dispose() => http.Dispose();

    private async Task<byte[]> InsistAsync(HttpMethod method, string path, byte[]? body, CancellationToken cancel)
    {
        byte[] content = [];
        await Programs.UntilAsync(
            async () =>
            {
                (var status, content) = await TryAsync(method, path, body, cancel);
                if (status != HttpStatusCode.OK)
                {
                    tally.Count(
                        $"requests sent again after {(status is null ? "a broken connection" : $"a {(int)status}")}"
                    );
                    await Task.Delay(
                        status is null or >= HttpStatusCode.InternalServerError
                            ? RetryAfter
                            : throw new StartException($"{method} {path} was refused."),
                        cancel
                    );
                }

                return status == HttpStatusCode.OK;
            },
            () => $"an answer to {method} {path}.",
            cancel,
            seconds: 300
        );
        return content;
    }
}

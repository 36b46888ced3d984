using System.Net.Http.Headers;
using System.Security.Cryptography;
using System.Text;
using Ostwald.Contracts.Json;
using Ostwald.ServiceDefaults.Hosting;

namespace Ostwald.Reporting.Alerts;

/// <summary>
/// Posts each new alert, signed, until the receiver takes it. Delivery is at least once, and a repeat has the same id.
/// </summary>
internal sealed class Webhook(Uri address, string secret, AlertBook book, TimeProvider time, ILogger<Webhook> logger)
    : BackgroundService
{
    public const string AddressSetting = "Ostwald:Alerts:WebhookUrl";
    public const string SecretSetting = "Ostwald:Alerts:WebhookSecret";

    /// <summary>The waits double from 2 seconds, so that the last attempt comes after about 18 hours.</summary>
    public const int MostAttempts = 16;

    private static readonly TimeSpan AnswerTimeout = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan Lease = 3 * AnswerTimeout;

    // A redirect would hand the alert to an address that no administrator chose.
    private readonly HttpClient http = new(
        new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            UseCookies = false,
            PooledConnectionLifetime = TimeSpan.FromMinutes(2),
        }
    )
    {
        Timeout = AnswerTimeout,
    };

    public override void Dispose()
    {
        http.Dispose();
        base.Dispose();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1), time);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            await logger.TryAsync("Sending alerts", () => SendDueAsync(stoppingToken), stoppingToken);
        }
    }

    private async Task SendDueAsync(CancellationToken cancel)
    {
        while (true)
        {
            var claimed = await book.ClaimAsync(MostAttempts, Lease, cancel);
            if (claimed is null)
            {
                return;
            }

            var (alert, delivery) = claimed.Value;
            var failure = await SendAsync(alert, cancel);
            var retryAfter = TimeSpan.FromSeconds(1 << delivery.Attempts);
            await book.RecordAttemptAsync(alert.Id, failure, retryAfter, cancel);
        }
    }

    /// <summary>Returns why the attempt failed, or null if the receiver took the alert.</summary>
    private async Task<string?> SendAsync(Alert alert, CancellationToken cancel)
    {
        using var request = SignedRequest(alert);
        try
        {
            using var response = await http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancel);
            return response.IsSuccessStatusCode ? null : $"The receiver answered {(int)response.StatusCode}.";
        }
        catch (HttpRequestException) when (!cancel.IsCancellationRequested)
        {
            return "The receiver could not be reached.";
        }
        catch (TaskCanceledException) when (!cancel.IsCancellationRequested)
        {
            return $"The receiver did not answer within {AnswerTimeout.TotalSeconds} seconds.";
        }
    }

    private HttpRequestMessage SignedRequest(Alert alert)
    {
        var body = OstwaldJson.Write(alert);
        var sentUnixSeconds = time.GetUtcNow().ToUnixTimeSeconds();
        byte[] signed = [.. Encoding.UTF8.GetBytes($"{alert.Id}.{sentUnixSeconds}."), .. body];
        var signature = HMACSHA256.HashData(Encoding.UTF8.GetBytes(secret), signed);

        var request = new HttpRequestMessage(HttpMethod.Post, address) { Content = new ByteArrayContent(body) };
        request.Content.Headers.ContentType = new MediaTypeHeaderValue("application/json");
        request.Headers.Add("webhook-id", $"{alert.Id}");
        request.Headers.Add("webhook-timestamp", $"{sentUnixSeconds}");
        request.Headers.Add("webhook-signature", $"v1,{Convert.ToBase64String(signature)}");
        return request;
    }
}

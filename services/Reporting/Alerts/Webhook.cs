using System.Net.Http.Headers;
using System.Security.Cryptography;
using System.Text;
using Ostwald.Contracts.Json;
using Ostwald.ServiceDefaults.Hosting;

namespace Ostwald.Reporting.Alerts;

/// <summary>Posts each new alert, signed, until the receiver takes it. Delivery is at least once, and a repeat has the same id.</summary>
internal sealed class Webhook(Uri address, string secret, AlertBook book, TimeProvider time, ILogger<Webhook> logger)
    : BackgroundService
{
    public const string AddressSetting = "Ostwald:Alerts:WebhookUrl";
    public const string SecretSetting = "Ostwald:Alerts:WebhookSecret";

    /// <summary>The waits double from 2 seconds, so that the last attempt comes after about 18 hours.</summary>
    public const int MostAttempts = 16;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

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
        Timeout = Patience,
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
        while (await book.ClaimAsync(MostAttempts, 3 * Patience, cancel) is var (alert, delivery))
        {
            await book.SettleAsync(
                alert.Id,
                await SendAsync(alert, cancel),
                TimeSpan.FromSeconds(1 << delivery.Attempts),
                cancel
            );
        }
    }

    // Null when the receiver took it.
    private async Task<string?> SendAsync(Alert alert, CancellationToken cancel)
    {
        var (body, sent) = (OstwaldJson.Write(alert), time.GetUtcNow().ToUnixTimeSeconds());
        var signature = HMACSHA256.HashData(
            Encoding.UTF8.GetBytes(secret),
            (byte[])[.. Encoding.UTF8.GetBytes($"{alert.Id}.{sent}."), .. body]
        );
        using var request = new HttpRequestMessage(HttpMethod.Post, address)
        {
            Content = new ByteArrayContent(body)
            {
                Headers = { ContentType = new MediaTypeHeaderValue("application/json") },
            },
            Headers =
            {
                { "webhook-id", $"{alert.Id}" },
                { "webhook-timestamp", $"{sent}" },
                { "webhook-signature", $"v1,{Convert.ToBase64String(signature)}" },
            },
        };
        try
        {
            using var response = await http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancel);
            return response.IsSuccessStatusCode ? null : $"The receiver answered {(int)response.StatusCode}.";
        }
        catch (Exception fault)
            when (fault is HttpRequestException or TaskCanceledException && !cancel.IsCancellationRequested)
        {
            return fault is HttpRequestException
                ? "The receiver could not be reached."
                : $"The receiver did not answer within {Patience.TotalSeconds} seconds.";
        }
    }
}

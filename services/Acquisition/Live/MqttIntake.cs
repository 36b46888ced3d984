using System.Buffers;
using MQTTnet;
using MQTTnet.Protocol;
using Npgsql;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Refusals;
using Ostwald.ServiceDefaults.Hosting;
using Ostwald.ServiceDefaults.Http;
using Ostwald.ServiceDefaults.Store;
using Ostwald.Tables.Json;

namespace Ostwald.Acquisition.Live;

/// <summary>
/// Takes batches from <c>ostwald/PLANT/readings</c>. The broker's own access rules say who may publish there.
/// A message is acknowledged only after its commit, and the session persists, so the broker keeps what we have not taken.
/// </summary>
internal sealed class MqttIntake(
    Uri broker,
    string clientId,
    LiveIntake intake,
    NpgsqlDataSource source,
    ILogger<MqttIntake> logger
) : BackgroundService
{
    private const string Setting = "ConnectionStrings:Mqtt";
    private const string Sender = "ostwald:mqtt";
    private const uint SessionSeconds = 30 * 24 * 3600;

    private static readonly TimeSpan RetryAfter = TimeSpan.FromSeconds(1);

    public static void AddIfSet(WebApplicationBuilder builder)
    {
        if (builder.Configuration[Setting] is { Length: > 0 } url)
        {
            var broker =
                Uri.TryCreate(url, UriKind.Absolute, out var address) && address.Scheme is "mqtt" or "mqtts"
                    ? address
                    : throw new SettingException(Setting, "is not an mqtt:// or mqtts:// URL.");
            builder.Services.AddHostedService(services =>
                ActivatorUtilities.CreateInstance<MqttIntake>(
                    services,
                    broker,
                    builder.Configuration["Ostwald:MqttClientId"] ?? "ostwald"
                )
            );
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        for (; !stoppingToken.IsCancellationRequested; await Task.Delay(RetryAfter, stoppingToken))
        {
            await logger.TryAsync("Following MQTT", () => FollowAsync(stoppingToken), stoppingToken);
        }
    }

    private async Task FollowAsync(CancellationToken cancel)
    {
        // A session has one client at a time, so only the replica that holds this lock connects.
        await using var connection = await source.OpenConnectionAsync(cancel);
        await using var held = await connection.BeginTransactionAsync(cancel);
        if (
            !await connection
                .QueryAsync(
                    "select pg_try_advisory_xact_lock(hashtextextended('mqtt', 0))",
                    row => row.GetBoolean(0),
                    cancel
                )
                .SingleAsync(cancel)
        )
        {
            return;
        }

        var options = new MqttClientOptionsBuilder()
            .WithTcpServer(
                broker.Host,
                broker.Port > 0 ? broker.Port
                    : broker.Scheme == "mqtts" ? 8883
                    : 1883
            )
            .WithTlsOptions(tls => tls.UseTls(broker.Scheme == "mqtts"))
            .WithClientId(clientId)
            .WithCleanStart(false)
            .WithSessionExpiryInterval(SessionSeconds)
            .WithMaximumPacketSize(UserJson.MaxBytes);
        if (broker.UserInfo.Split(':', 2) is [var user, var password])
        {
            options.WithCredentials(Uri.UnescapeDataString(user), Uri.UnescapeDataString(password));
        }

        using var client = new MqttClientFactory().CreateMqttClient();
        var lost = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        client.DisconnectedAsync += _ => Task.FromResult(lost.TrySetResult());
        client.ApplicationMessageReceivedAsync += async received =>
        {
            // After one failure nothing more is acknowledged: the broker sends it all again on the next connection.
            received.AutoAcknowledge =
                !lost.Task.IsCompleted
                && await logger.TryAsync(
                    "Taking an MQTT batch",
                    () => TakeAsync(client, received.ApplicationMessage, cancel),
                    cancel
                );
            _ = received.AutoAcknowledge || lost.TrySetResult();
        };
        try
        {
            var connected = await client.ConnectAsync(options.Build(), cancel);
            await (
                connected.ResultCode == MqttClientConnectResultCode.Success
                    ? client.SubscribeAsync("ostwald/+/readings", MqttQualityOfServiceLevel.AtLeastOnce, cancel)
                    : throw new NotReadyException($"The MQTT broker answered {connected.ResultCode}.")
            );
            await lost.Task.WaitAsync(cancel);
        }
        catch (MQTTnet.Exceptions.MqttCommunicationException fault)
        {
            throw new NotReadyException($"The MQTT broker cannot be reached. {fault.Message}");
        }
    }

    private async Task TakeAsync(IMqttClient client, MqttApplicationMessage message, CancellationToken cancel)
    {
        var (plant, payload) = (message.Topic.Split('/')[1], message.Payload.ToArray());
        try
        {
            await intake.TakeAsync(plant, Sender, check => UserJson.Read(payload, message.Topic, check), cancel);
        }
        catch (Exception fault) when (!Problems.IsOutage(fault))
        {
            // MQTT has no answer, and a batch that can never be taken must not stall the rest. It goes back whole, with the cause.
            logger.Refused(Quoted.Printable(fault is BadInputException ? fault.Message : $"{fault}"));
            await client.PublishAsync(
                new MqttApplicationMessageBuilder()
                    .WithTopic($"ostwald/{plant}/refused")
                    .WithQualityOfServiceLevel(MqttQualityOfServiceLevel.AtLeastOnce)
                    .WithPayload(
                        OstwaldJson.Write(
                            new Returned(
                                fault is BadInputException ? fault.Message : "Ostwald failed. Its log has the cause.",
                                System.Text.Encoding.UTF8.GetString(payload)
                            )
                        )
                    )
                    .Build(),
                cancel
            );
        }
    }

    private sealed record Returned(string Detail, string Batch);
}

using System.Buffers;
using System.Text;
using MQTTnet;
using MQTTnet.Exceptions;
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
/// A message is acknowledged only after its commit, and the session persists, so the broker keeps what we have not
/// taken.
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
    private const int PlainPort = 1883;
    private const int TlsPort = 8883;

    private static readonly TimeSpan RetryAfter = TimeSpan.FromSeconds(1);

    public static void AddIfSet(WebApplicationBuilder builder)
    {
        var url = builder.Configuration[Setting];
        if (string.IsNullOrEmpty(url))
        {
            return;
        }

        if (!Uri.TryCreate(url, UriKind.Absolute, out var broker) || broker.Scheme is not ("mqtt" or "mqtts"))
        {
            throw new SettingException(Setting, "is not an mqtt:// or mqtts:// URL.");
        }

        builder.Services.AddHostedService(services =>
        {
            var clientId = builder.Configuration["Ostwald:MqttClientId"] ?? "ostwald";
            return ActivatorUtilities.CreateInstance<MqttIntake>(services, broker, clientId);
        });
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (!stoppingToken.IsCancellationRequested)
        {
            await logger.TryAsync("Following MQTT", () => FollowAsync(stoppingToken), stoppingToken);
            await Task.Delay(RetryAfter, stoppingToken);
        }
    }

    /// <summary>The lock is held until the connection's transaction ends.</summary>
    private static async Task<bool> TryLockAsync(NpgsqlConnection connection, CancellationToken cancel)
    {
        const string Sql = "select pg_try_advisory_xact_lock(hashtextextended('mqtt', 0))";
        return await connection.QueryAsync(Sql, row => row.GetBoolean(0), cancel).SingleAsync(cancel);
    }

    /// <summary>Takes messages until the connection is lost, or one of them cannot be taken.</summary>
    private async Task FollowAsync(CancellationToken cancel)
    {
        // A session has one client at a time, so only the replica that holds this lock connects.
        await using var connection = await source.OpenConnectionAsync(cancel);
        await using var transaction = await connection.BeginTransactionAsync(cancel);
        var hasLock = await TryLockAsync(connection, cancel);
        if (!hasLock)
        {
            return;
        }

        using var client = new MqttClientFactory().CreateMqttClient();
        var lost = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        client.DisconnectedAsync += _ =>
        {
            lost.TrySetResult();
            return Task.CompletedTask;
        };
        client.ApplicationMessageReceivedAsync += received => ReceiveAsync(client, received, lost, cancel);
        try
        {
            var connected = await client.ConnectAsync(ClientOptions(), cancel);
            if (connected.ResultCode != MqttClientConnectResultCode.Success)
            {
                throw new NotReadyException($"The MQTT broker answered {connected.ResultCode}.");
            }

            await client.SubscribeAsync("ostwald/+/readings", MqttQualityOfServiceLevel.AtLeastOnce, cancel);
            await lost.Task.WaitAsync(cancel);
        }
        catch (MqttCommunicationException fault)
        {
            throw new NotReadyException($"The MQTT broker cannot be reached. {fault.Message}");
        }
    }

    private MqttClientOptions ClientOptions()
    {
        var usesTls = broker.Scheme == "mqtts";
        var defaultPort = usesTls ? TlsPort : PlainPort;
        var options = new MqttClientOptionsBuilder()
            .WithTcpServer(broker.Host, broker.Port > 0 ? broker.Port : defaultPort)
            .WithTlsOptions(tls => tls.UseTls(usesTls))
            .WithClientId(clientId)
            .WithCleanStart(false)
            .WithSessionExpiryInterval(SessionSeconds)
            .WithMaximumPacketSize(UserJson.MaxBytes);
        if (broker.UserInfo.Split(':', 2) is [var user, var password])
        {
            options.WithCredentials(Uri.UnescapeDataString(user), Uri.UnescapeDataString(password));
        }

        return options.Build();
    }

    private async Task ReceiveAsync(
        IMqttClient client,
        MqttApplicationMessageReceivedEventArgs received,
        TaskCompletionSource lost,
        CancellationToken cancel
    )
    {
        // After one failure nothing more is acknowledged: the broker sends it all again on the next connection.
        if (lost.Task.IsCompleted)
        {
            received.AutoAcknowledge = false;
            return;
        }

        var taken = await logger.TryAsync(
            "Taking an MQTT batch",
            () => TakeAsync(client, received.ApplicationMessage, cancel),
            cancel
        );
        received.AutoAcknowledge = taken;
        if (!taken)
        {
            lost.TrySetResult();
        }
    }

    private async Task TakeAsync(IMqttClient client, MqttApplicationMessage message, CancellationToken cancel)
    {
        var plant = message.Topic.Split('/')[1];
        var payload = message.Payload.ToArray();
        try
        {
            await intake.TakeAsync(plant, Sender, check => UserJson.Read(payload, message.Topic, check), cancel);
        }
        catch (Exception fault) when (!Problems.IsOutage(fault))
        {
            // MQTT has no answer, and a batch that can never be taken must not stall the rest. It goes back whole, with
            // the cause.
            var isRefusal = fault is BadInputException;
            logger.Refused(Quoted.Printable(isRefusal ? fault.Message : $"{fault}"));
            var detail = isRefusal ? fault.Message : "Ostwald failed. Its log has the cause.";
            var returned = new Returned(detail, Encoding.UTF8.GetString(payload));
            var reply = new MqttApplicationMessageBuilder()
                .WithTopic($"ostwald/{plant}/refused")
                .WithQualityOfServiceLevel(MqttQualityOfServiceLevel.AtLeastOnce)
                .WithPayload(OstwaldJson.Write(returned))
                .Build();
            await client.PublishAsync(reply, cancel);
        }
    }

    private sealed record Returned(string Detail, string Batch);
}

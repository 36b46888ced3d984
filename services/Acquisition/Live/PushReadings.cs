using Grpc.Core;
using Ostwald.Contracts.Grpc;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Plants;
using Ostwald.ServiceDefaults.Access;
using Ostwald.ServiceDefaults.Http;

namespace Ostwald.Acquisition.Live;

/// <summary>Live readings over REST, and over a gRPC stream.</summary>
internal sealed class PushReadings(LiveIntake intake, IHostApplicationLifetime lifetime)
    : Contracts.Grpc.Readings.ReadingsBase
{
    // From 1950 to 2150.
    private const long FirstUnixMilliseconds = -631_152_000_000;
    private const long LastUnixMilliseconds = 5_700_000_000_000;

    private static readonly TimeSpan StreamLife = TimeSpan.FromMinutes(15);
    private static readonly Dictionary<string, Channel> ChannelsByName = Enum.GetValues<Channel>()
        .ToDictionary(channel => OstwaldJson.NameOf(channel));

    public static void Map(WebApplication app) =>
        app.MapPost(
                $"{Routes.Plant}/readings/live",
                (string id, Body<LiveBatch> body, HttpContext context, LiveIntake intake) =>
                    intake.TakeAsync(id, context.Caller().Subject, body.Read, context.RequestAborted)
            )
            .For(
                Permission.Ingest,
                "pushReadings",
                "Send live readings. The answer comes after the commit, and resending is safe. "
                    + "Figures take an hour in with its last reading, or once it has ended."
            );

    public override async Task Push(
        IAsyncStreamReader<ReadingBatch> requestStream,
        IServerStreamWriter<Acknowledgement> responseStream,
        ServerCallContext context
    )
    {
        var caller = context.GetHttpContext().Caller();
        using var waiting = CancellationTokenSource.CreateLinkedTokenSource(
            context.CancellationToken,
            lifetime.ApplicationStopping
        );
        waiting.CancelAfter(StreamLife);
        await foreach (var batch in requestStream.ReadAllAsync(waiting.Token))
        {
            caller.MustReach(batch.Plant);
            Identifiers.Check(batch.Plant, "plant");
            var receipt = await intake.TakeAsync(
                batch.Plant,
                caller.Subject,
                check => check(new LiveBatch([.. batch.Readings.Select(ReadingOf)])),
                context.CancellationToken
            );
            var acknowledgement = new Acknowledgement
            {
                Sequence = batch.Sequence,
                Changed = receipt.Changed,
                Version = receipt.Positions[0].Version,
            };
            await responseStream.WriteAsync(acknowledgement, context.CancellationToken);
        }
    }

    private static LiveReading ReadingOf(Reading reading)
    {
        // Protobuf gives 0 for a time that was left out.
        if (reading.UnixMilliseconds is < FirstUnixMilliseconds or > LastUnixMilliseconds or 0)
        {
            throw new BadInputException(
                $"{reading.UnixMilliseconds} is not a time in milliseconds {PlantTime.PlausibleYears}."
            );
        }

        var time = PlantTime.From(DateTimeOffset.FromUnixTimeMilliseconds(reading.UnixMilliseconds));
        return new LiveReading(
            time,
            reading.Values.ToDictionary(value => ChannelNamed(value.Key), value => value.Value)
        );
    }

    private static Channel ChannelNamed(string name)
    {
        if (!ChannelsByName.TryGetValue(name, out var channel))
        {
            throw new BadInputException($"{Quoted.Text(name)} is not a channel.");
        }

        return channel;
    }
}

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

internal sealed class PushReadings(LiveIntake intake, IHostApplicationLifetime lifetime)
    : Contracts.Grpc.Readings.ReadingsBase
{
    private const long FirstMillisecond = -631_152_000_000;
    private const long LastMillisecond = 5_700_000_000_000;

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
                "Send live readings. The answer comes after the commit, and resending is safe. Figures take an hour in with its last reading, or once it has ended."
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
            await responseStream.WriteAsync(
                new Acknowledgement
                {
                    Sequence = batch.Sequence,
                    Changed = receipt.Changed,
                    Version = receipt.Positions[0].Version,
                },
                context.CancellationToken
            );
        }
    }

    private static LiveReading ReadingOf(Reading reading) =>
        reading.UnixMilliseconds is < FirstMillisecond or > LastMillisecond or 0
            ? throw new BadInputException(
                $"{reading.UnixMilliseconds} is not a time in milliseconds {PlantTime.PlausibleYears}."
            )
            : new(
                PlantTime.From(DateTimeOffset.FromUnixTimeMilliseconds(reading.UnixMilliseconds)),
                reading.Values.ToDictionary(
                    value =>
                        ChannelsByName.TryGetValue(value.Key, out var channel)
                            ? channel
                            : throw new BadInputException($"{Quoted.Text(value.Key)} is not a channel."),
                    value => value.Value
                )
            );
}

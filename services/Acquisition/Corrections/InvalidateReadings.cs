using Npgsql;
using Ostwald.Acquisition.Readings;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Streams;
using Ostwald.Plants.Time;
using Ostwald.Readings.Hours;
using Ostwald.Readings.Record;
using Ostwald.ServiceDefaults.Access;
using Ostwald.ServiceDefaults.Http;
using Ostwald.ServiceDefaults.Store;

namespace Ostwald.Acquisition.Corrections;

/// <summary>An invalidation stands until it is lifted, so a later export of the same time cannot bring the readings back.</summary>
internal static class InvalidateReadings
{
    public static void Map(WebApplication app)
    {
        const string Route = $"{Routes.Plant}/invalidations";
        app.MapPost(Route, InvalidateAsync)
            .For(
                Permission.Operate,
                "Count the readings whose intervals start in [from, to) as missing. They stay visible."
            );
        app.MapGet(Route, ListAsync).For(Permission.Read, "The invalidations in force.");
        app.MapDelete($"{Route}/{{invalidation}}", LiftAsync)
            .For(Permission.Operate, "Lift an invalidation, with a reason.");
    }

    private static async Task<IReadOnlyList<Invalidation>> ListAsync(
        string id,
        EventStore store,
        CancellationToken cancel
    ) =>
        (await store.ReadAsync(ReadingsRecord.Stream, id, cancel)).State is { Mapping: not null } record
            ? record.Invalidations
            : throw Routes.NoPlant(id);

    private static Task<Receipt> InvalidateAsync(
        string id,
        Body<InvalidationRequest> body,
        HttpContext context,
        EventStore store,
        CancellationToken cancel
    ) =>
        store.WriteAsync(
            ReadingsRecord.Stream,
            id,
            new Authorship(context.Caller().Subject, Routes.RequireReason(body.Read().Reason)),
            async (record, connection) =>
            {
                var mapping = record.MappingOf(id);
                var struck = body.Read(request => InvalidationOf(request, mapping));
                return record.Invalidations.Exists(known => known.Id == struck.Id)
                    ? []
                    : await WithHoursAsync(connection, id, record, new ReadingsInvalidated(struck), struck, cancel);
            },
            cancel
        );

    private static Task<Receipt> LiftAsync(
        string id,
        string invalidation,
        string? reason,
        HttpContext context,
        EventStore store,
        CancellationToken cancel
    ) =>
        store.WriteAsync(
            ReadingsRecord.Stream,
            id,
            new Authorship(context.Caller().Subject, Routes.RequireReason(reason)),
            (record, connection) =>
                record.Invalidations.Find(known => known.Id == invalidation) is { } struck
                    ? WithHoursAsync(connection, id, record, new InvalidationLifted(invalidation), struck, cancel)
                    : throw new NotFoundException(
                        $"Plant {Quoted.Text(id)} has no invalidation {Quoted.Text(invalidation)} in force."
                    ),
            cancel
        );

    private static Invalidation InvalidationOf(InvalidationRequest request, Mapping mapping)
    {
        var clock = PlantClock.For(mapping.TimeZone);
        var struck = new Invalidation(
            "",
            [.. (request.Channels ?? mapping.Readings.Channels.Keys).Distinct().Order()],
            clock.Resolve(request.From, "from"),
            clock.Resolve(request.To, "to")
        );
        BadInputException.Unless(struck.From < struck.To, "to", "The range must end after it starts.");
        BadInputException.Unless(
            struck.Channels.Count > 0 && struck.Channels.All(mapping.Readings.Channels.ContainsKey),
            "channels",
            "Name mapped channels, or leave the list out for all of them."
        );
        return struck with { Id = Blobs.HashOf(OstwaldJson.Write(struck))[..12] };
    }

    private static async Task<IEnumerable<object>> WithHoursAsync(
        NpgsqlConnection connection,
        string plant,
        ReadingsRecord record,
        object change,
        Invalidation struck,
        CancellationToken cancel
    )
    {
        var touched = record.Blocks.Keys.Where(hour =>
            hour + 3600 > struck.From.ToUnixTimeSeconds() && hour <= struck.To.ToUnixTimeSeconds()
        );
        return
        [
            change,
            .. await new StoredHours(connection, plant, ReadingsRecord.Stream.Evolve(record, change)).AverageAsync(
                touched,
                cancel
            ),
        ];
    }
}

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

/// <summary>
/// An invalidation stands until it is lifted, so a later export of the same time cannot bring the readings back.
/// </summary>
internal static class InvalidateReadings
{
    private const int IdLength = 12;
    private const int HourSeconds = 3600;

    public static void Map(WebApplication app)
    {
        const string Route = $"{Routes.Plant}/invalidations";
        app.MapPost(Route, InvalidateAsync)
            .For(
                Permission.Operate,
                "invalidateReadings",
                "Count the readings whose intervals start in [from, to) as missing. They stay visible."
            );
        app.MapGet(Route, ListAsync).For(Permission.Read, "listInvalidations", "The invalidations in force.");
        app.MapDelete($"{Route}/{{invalidation}}", LiftAsync)
            .Needs("reason")
            .For(Permission.Operate, "liftInvalidation", "Lift an invalidation, with a reason.");
    }

    private static async Task<IReadOnlyList<Invalidation>> ListAsync(
        string id,
        EventStore store,
        CancellationToken cancel
    )
    {
        var record = await store.ReadPlantAsync(id, cancel);
        return record.Invalidations;
    }

    private static Task<Receipt> InvalidateAsync(
        string id,
        Body<InvalidationRequest> body,
        HttpContext context,
        EventStore store,
        CancellationToken cancel
    )
    {
        var by = new Authorship(context.Caller().Subject, Routes.RequireReason(body.Read().Reason));
        return store.WriteAsync(ReadingsRecord.Stream, id, by, DecideAsync, cancel);

        async Task<IEnumerable<object>> DecideAsync(ReadingsRecord record, NpgsqlConnection connection)
        {
            var mapping = record.MappingOf(id);
            var invalidation = body.Read(request => InvalidationOf(request, mapping));
            if (record.Invalidations.Exists(known => known.Id == invalidation.Id))
            {
                return [];
            }

            var change = new ReadingsInvalidated(invalidation);
            return await WithHoursAsync(connection, id, record, change, invalidation, cancel);
        }
    }

    private static Task<Receipt> LiftAsync(
        string id,
        string invalidation,
        string? reason,
        HttpContext context,
        EventStore store,
        CancellationToken cancel
    )
    {
        var by = new Authorship(context.Caller().Subject, Routes.RequireReason(reason));
        return store.WriteAsync(ReadingsRecord.Stream, id, by, DecideAsync, cancel);

        Task<IEnumerable<object>> DecideAsync(ReadingsRecord record, NpgsqlConnection connection)
        {
            var lifted = record.Invalidations.Find(known => known.Id == invalidation);
            if (lifted is null)
            {
                throw new NotFoundException(
                    $"Plant {Quoted.Text(id)} has no invalidation {Quoted.Text(invalidation)} in force."
                );
            }

            return WithHoursAsync(connection, id, record, new InvalidationLifted(invalidation), lifted, cancel);
        }
    }

    private static Invalidation InvalidationOf(InvalidationRequest request, Mapping mapping)
    {
        var clock = PlantClock.For(mapping.TimeZone);
        var channels = request.Channels ?? mapping.Readings.Channels.Keys;
        var from = clock.Resolve(request.From, "from");
        var to = clock.Resolve(request.To, "to");
        var unnamed = new Invalidation("", [.. channels.Distinct().Order()], from, to);
        BadInputException.Unless(from < to, "to", "The range must end after it starts.");
        BadInputException.Unless(
            unnamed.Channels.Count > 0 && unnamed.Channels.All(mapping.Readings.Channels.ContainsKey),
            "channels",
            "Name mapped channels, or leave the list out for all of them."
        );

        // The id comes from the content, so that a request that is sent again is recognised.
        var hash = Blobs.HashOf(OstwaldJson.Write(unnamed));
        return unnamed with { Id = hash[..IdLength] };
    }

    /// <summary>The change, followed by the new means of the hours that the invalidation touches.</summary>
    private static async Task<IEnumerable<object>> WithHoursAsync(
        NpgsqlConnection connection,
        string plant,
        ReadingsRecord record,
        object change,
        Invalidation invalidation,
        CancellationToken cancel
    )
    {
        var fromSeconds = invalidation.From.ToUnixTimeSeconds();
        var toSeconds = invalidation.To.ToUnixTimeSeconds();
        var touched = record
            .Readings.Hours.Between(fromSeconds - HourSeconds + 1, toSeconds + 1)
            .Select(hour => hour.StartUnixSeconds)
            .Union(record.Blocks.Keys.Where(hour => hour + HourSeconds > fromSeconds && hour <= toSeconds));
        var changed = ReadingsRecord.Stream.Evolve(record, change);
        var means = await new StoredHours(connection, plant, changed).AverageAsync(touched, cancel);
        return [change, .. means];
    }
}

using Npgsql;
using Ostwald.Acquisition.Readings;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Readings.Hours;
using Ostwald.Readings.Production;
using Ostwald.Readings.Record;
using Ostwald.ServiceDefaults.Access;
using Ostwald.ServiceDefaults.Http;
using Ostwald.ServiceDefaults.Store;
using Ostwald.Tables.Files;

namespace Ostwald.Acquisition.Corrections;

/// <summary>
/// Reads a stored file again under today's reader. Nothing else moves a file to another version. If today's reader
/// refuses the file, nothing changes.
/// </summary>
internal sealed class RereadFile(EventStore store, ReaderVersions readers, string plant, string sha256)
{
    public static void Map(WebApplication app) =>
        app.MapPost($"{Routes.Plant}/files/{{sha256}}/reread", HandleAsync)
            .Needs("reason")
            .For(
                Permission.Operate,
                "rereadFile",
                "Read a stored export or production log again under today's reader, with a reason. "
                    + "One that today's reader has already read changes nothing."
            );

    public async Task<RereadReport> RunAsync(Authorship by, CancellationToken cancel)
    {
        List<object> events = [];
        async Task<IEnumerable<object>> DecideAsync(ReadingsRecord record, NpgsqlConnection connection)
        {
            events = await EventsAsync(record, connection, cancel);
            return events;
        }

        var receipt = await store.WriteAsync(ReadingsRecord.Stream, plant, by, DecideAsync, cancel);
        var storedHours = events.OfType<HoursStored>().Sum(stored => stored.BlockHashes.Length);
        var loggedDays = events.OfType<ProductionLogged>().Sum(logged => logged.Days.Count);
        var withdrawnDays = events.OfType<ProductionWithdrawn>().Sum(withdrawn => withdrawn.Dates.Count);
        return new RereadReport(
            sha256,
            readers.Current.Number,
            receipt.Changed,
            receipt.Positions,
            storedHours,
            loggedDays + withdrawnDays
        );
    }

    private static Task<RereadReport> HandleAsync(
        string id,
        string sha256,
        string? reason,
        HttpContext context,
        EventStore store,
        CancellationToken cancel
    )
    {
        var by = new Authorship(context.Caller().Subject, Routes.RequireReason(reason));
        return new RereadFile(store, ReaderVersions.Released, id, sha256).RunAsync(by, cancel);
    }

    private async Task<List<object>> EventsAsync(
        ReadingsRecord record,
        NpgsqlConnection connection,
        CancellationToken cancel
    )
    {
        record.RequirePlant(plant);
        var file = record.FindFile(sha256);
        var log = record.FindProductionFile(sha256);
        if (file is null && log is null)
        {
            throw new NotFoundException($"Plant {plant} has no file with the hash {Quoted.Text(sha256)}.");
        }

        // One workbook can be both an export and a production log.
        var events = new List<object>();
        if (file is not null && readers.Recorded(file.ReaderVersion, file.Name) != readers.Current)
        {
            events.AddRange(await RereadExportAsync(record, file, connection, cancel));
        }

        if (log is not null && readers.Recorded(log.ReaderVersion, log.Name!) != readers.Current)
        {
            events.AddRange(await RereadProductionAsync(record, log, connection, cancel));
        }

        return events;
    }

    private async Task<List<object>> RereadExportAsync(
        ReadingsRecord record,
        FileImported file,
        NpgsqlConnection connection,
        CancellationToken cancel
    )
    {
        var reread = file with { ReaderVersion = readers.Current.Number, IsReread = true, Overrides = false };
        var originals = new Originals(connection, plant, readers);
        using var alone = new HourSorter(record.MappingOf(plant), [], Upload.Scratch);
        var tables = await originals.ReadAsNewAsync(file, record, alone, store.Now, cancel);
        var hours = await originals.HoursAfterAsync(record, reread, cancel);
        return [reread with { Tables = tables }, .. hours];
    }

    private async Task<List<object>> RereadProductionAsync(
        ReadingsRecord record,
        ProductionLogged log,
        NpgsqlConnection connection,
        CancellationToken cancel
    )
    {
        var originals = new Originals(connection, plant, readers);
        var before = await originals.ReadLogAsync(log, record, log.ReaderVersion, cancel);

        // A question of today's reader is answered in today's mapping.
        log = log with { Mapping = record.MappingOf(plant) };
        var now = await originals.ReadLogAsync(log, record, readers.Current.Number, cancel);
        var (changed, withdrawn) = ProductionReread.Of(record, log, before, now);
        var reread = log with { Days = changed, ReaderVersion = readers.Current.Number, IsReread = true };
        return withdrawn.Count == 0 ? [reread] : [reread, new ProductionWithdrawn(withdrawn)];
    }
}

using Ostwald.Acquisition.Readings;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Streams;
using Ostwald.Readings.Production;
using Ostwald.Readings.Record;
using Ostwald.ServiceDefaults.Access;
using Ostwald.ServiceDefaults.Http;
using Ostwald.ServiceDefaults.Store;
using Ostwald.Tables.Files;

namespace Ostwald.Acquisition.Production;

internal static class LogProduction
{
    private const long MaxFileBytes = 16 << 20;

    public static void Map(WebApplication app)
    {
        const string Route = $"{Routes.Plant}/production";
        app.MapPost(Route, UploadAsync)
            .TakesFile(MaxFileBytes)
            .For(
                Permission.Ingest,
                "Upload a production log: date, tonnes, and optionally concentrationPercent. 'replace' with a 'reason' corrects stored days."
            );
        app.MapPost($"{Route}/days", LogAsync)
            .For(Permission.Ingest, "Log days of production as JSON. 'replace' with a 'reason' corrects stored days.");
        app.MapGet(Route, ListAsync).For(Permission.Read, "The production log.");
        app.MapDelete($"{Route}/days/{{date}}", WithdrawAsync)
            .For(Permission.Operate, "Withdraw a day from the production log, with a reason.");
    }

    private static async Task<Receipt> UploadAsync(
        string id,
        HttpContext context,
        EventStore store,
        CancellationToken cancel,
        string? name = null,
        bool replace = false,
        string? reason = null
    )
    {
        var by = ImportFile.AuthorshipOf(context, replace, reason);
        var mapping = (await store.ReadAsync(ReadingsRecord.Stream, id, cancel)).State.MappingOf(id);
        var upload = await Upload.ReceiveAsync(context, name);
        var days = await ImportFile.ReadAsync(
            () => ProductionReader.Read(new InputFile(upload.Name, upload.Open), mapping),
            cancel
        );
        return await store.WriteAsync(
            ReadingsRecord.Stream,
            id,
            by,
            async (record, connection) =>
            {
                // A log that was sent before is no news, even if some of its days have been corrected since.
                var isKnown = !replace && record.ProductionFiles.Exists(log => log.Sha256 == upload.Sha256);
                if (isKnown || Changed(record, days, replace, upload.Name) is not { Count: > 0 } changed)
                {
                    return [];
                }

                await Blobs.PutAsync(connection, id, upload, cancel);
                return [new ProductionLogged(changed, upload.Name, upload.Sha256, mapping)];
            },
            cancel
        );
    }

    private static Task<Receipt> LogAsync(
        string id,
        Body<IReadOnlyList<ProductionDay>> body,
        HttpContext context,
        EventStore store,
        CancellationToken cancel,
        bool replace = false,
        string? reason = null
    ) =>
        store.WriteAsync(
            ReadingsRecord.Stream,
            id,
            ImportFile.AuthorshipOf(context, replace, reason),
            record =>
            {
                record.MappingOf(id);
                return Changed(record, body.Read(Checked), replace, null) is { Count: > 0 } changed
                    ? [new ProductionLogged(changed)]
                    : [];
            },
            cancel
        );

    private static async Task<IReadOnlyList<ProductionDay>> ListAsync(
        string id,
        EventStore store,
        CancellationToken cancel
    ) =>
        (await store.ReadAsync(ReadingsRecord.Stream, id, cancel)).State is { Mapping: not null } record
            ? [.. record.Readings.Production.Values.OrderBy(day => day.Date)]
            : throw Routes.NoPlant(id);

    private static Task<Receipt> WithdrawAsync(
        string id,
        DateOnly date,
        string? reason,
        HttpContext context,
        EventStore store,
        CancellationToken cancel
    ) =>
        store.WriteAsync(
            ReadingsRecord.Stream,
            id,
            new Authorship(context.Caller().Subject, Routes.RequireReason(reason)),
            record =>
                record.Readings.Production.ContainsKey(date)
                    ? [new ProductionWithdrawn([date])]
                    : throw new NotFoundException($"The production log of {Quoted.Text(id)} has no {date:yyyy-MM-dd}."),
            cancel
        );

    private static IReadOnlyList<ProductionDay> Checked(IReadOnlyList<ProductionDay> days)
    {
        var dates = new HashSet<DateOnly>();
        foreach (var (index, day) in days.Index())
        {
            var fault = dates.Add(day.Date) ? ProductionReader.Fault(day) : $"{day.Date:yyyy-MM-dd} is given twice.";
            BadInputException.Unless(fault is null, $"[{index}]", fault ?? "");
        }

        return days;
    }

    private static List<ProductionDay> Changed(
        ReadingsRecord record,
        IEnumerable<ProductionDay> days,
        bool replace,
        string? file
    )
    {
        var stored = record.Readings.Production;
        var changed = days.Where(day => stored.GetValueOrDefault(day.Date) != day).ToList();
        return
            !replace
            && changed.Find(day => stored.ContainsKey(day.Date)) is { } clash
            && stored[clash.Date] is var known
            ? throw new ConflictException(
                $"{clash.Date:yyyy-MM-dd} is {clash.Tonnes} t at {clash.ConcentrationPercent}% here, but {known.Tonnes} t at {known.ConcentrationPercent}% in the record. To correct it, send it again with 'replace' and a reason.",
                new Place(file)
            )
            : changed;
    }
}

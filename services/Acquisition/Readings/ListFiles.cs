using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.ServiceDefaults.Access;
using Ostwald.ServiceDefaults.Http;
using Ostwald.ServiceDefaults.Store;
using Ostwald.Tables.Files;

namespace Ostwald.Acquisition.Readings;

/// <summary>A plant's original files, and the mapping under which they are read.</summary>
internal static class ListFiles
{
    public static void Map(WebApplication app)
    {
        app.MapGet($"{Routes.Plant}/mapping", (string id, EventStore store, CancellationToken cancel) =>
                store.ReadMappingAsync(id, cancel)
            )
            .For(
                Permission.ReadMapping,
                "getMapping",
                "How the plant's files are read. Change it with the plant's 'readings'."
            );
        app.MapGet($"{Routes.Plant}/files", ListAsync)
            .For(
                Permission.Read,
                "listFiles",
                "The originals that were imported, each with its report. With 'withdrawn', those that were withdrawn."
            );
        app.MapGet($"{Routes.Plant}/files/{{sha256}}", DownloadAsync)
            .Produces<Stream>(contentType: "application/octet-stream")
            .For(Permission.Read, "getFile", "An original, exactly as it was sent.");
    }

    private static async Task<IReadOnlyList<OriginalFile>> ListAsync(
        string id,
        EventStore store,
        CancellationToken cancel,
        bool withdrawn = false
    )
    {
        var record = await store.ReadPlantAsync(id, cancel);
        if (withdrawn)
        {
            return record.WithdrawnFiles;
        }

        var exports = record.Files.Select(file => new OriginalFile(file.Name, file.Sha256, file.Tables)
        {
            ReaderVersion = file.ReaderVersion ?? ReaderVersion.First.Number,
        });
        var logs = record
            .ProductionFiles.Where(log => !log.IsReread)
            .Select(log => new OriginalFile(log.Name!, log.Sha256!, [])
            {
                ReaderVersion = record.FindProductionFile(log.Sha256!)!.ReaderVersion ?? ReaderVersion.First.Number,
            });
        string? CauseOf(OriginalFile file) =>
            record.Readings.MisreadFiles.Find(misread => misread.Sha256 == file.Sha256)?.Cause;
        return [.. exports.Concat(logs).Select(file => file with { Misreading = CauseOf(file) })];
    }

    private static async Task<IResult> DownloadAsync(
        string id,
        string sha256,
        EventStore store,
        Blobs blobs,
        CancellationToken cancel
    )
    {
        var files = await ListAsync(id, store, cancel);
        var withdrawn = await ListAsync(id, store, cancel, withdrawn: true);
        var original = files.Concat(withdrawn).FirstOrDefault(file => file.Sha256 == sha256);
        if (original is null)
        {
            throw new NotFoundException($"Plant {id} has no file with the hash {Quoted.Text(sha256)}.");
        }

        return blobs.Download(id, sha256, original.Name, cancel);
    }
}

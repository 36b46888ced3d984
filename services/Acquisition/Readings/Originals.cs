using Npgsql;
using Ostwald.Contracts.Readings;
using Ostwald.Readings.Blocks;
using Ostwald.Readings.Hours;
using Ostwald.Readings.Record;
using Ostwald.ServiceDefaults.Http;
using Ostwald.ServiceDefaults.Store;
using Ostwald.Tables.Files;

namespace Ostwald.Acquisition.Readings;

/// <summary>Reads a plant's stored originals again, each under the version of the reader recorded for it.</summary>
internal sealed class Originals(NpgsqlConnection connection, string plant, ReaderVersions readers)
{
    /// <summary>Reads every file and all live readings into the sorter. Gives each file's reports, by hash.</summary>
    public async Task<Dictionary<string, IReadOnlyList<TableReport>>> ReadAllAsync(
        ReadingsRecord record,
        HourSorter sorter,
        CancellationToken cancel
    )
    {
        var tablesByHash = new Dictionary<string, IReadOnlyList<TableReport>>();
        foreach (var source in record.Sources)
        {
            if (source is FileImported file)
            {
                tablesByHash[file.Sha256] = await ReadAsync(
                    file.Sha256,
                    file.Name,
                    file.ReaderVersion,
                    input => sorter.Read(input, file.Overrides),
                    cancel
                );
            }
            else
            {
                sorter.AddLive(await ReadLiveAsync((LiveReadingsReceived)source, cancel));
            }
        }

        return tablesByHash;
    }

    public async Task<T> ReadAsync<T>(
        string sha256,
        string name,
        int? readerVersion,
        Func<InputFile, T> read,
        CancellationToken cancel
    )
    {
        var reader = readers.Recorded(readerVersion, name);
        using var original = new Upload();
        await foreach (var (_, content) in Blobs.PartsAsync(connection, plant, [sha256], cancel))
        {
            original.Append(content);
        }

        var input = new InputFile(name, original.Open) { Reader = reader };
        return await FileReading.RunAsync(() => read(input), cancel);
    }

    private async Task<List<ReadingBlock>> ReadLiveAsync(LiveReadingsReceived live, CancellationToken cancel) =>
        await Blobs
            .PartsAsync(connection, plant, live.BlockHashes, cancel)
            .Select(blob => BlockCodec.Decode(blob.Content))
            .ToListAsync(cancel);
}

using Ostwald.Audit.History;
using Ostwald.Contracts.Streams;
using Ostwald.ServiceDefaults.Hosting;
using Ostwald.ServiceDefaults.Http;

namespace Ostwald.CampaignLedger.Auditing;

/// <summary>The stored events and blobs of all four services, each fetched from its owner.</summary>
internal sealed class StoredEvidence(Peers peers)
{
    public async Task<IReadOnlyList<StoredEvent>> AllEventsAsync(string kind, string plant, CancellationToken cancel) =>
        await peers.EventsAsync(StreamKinds.Name(kind, plant), long.MaxValue, cancel).ToListAsync(cancel);

    /// <summary>Results are read first, so that every input that they pin is in what is read after them.</summary>
    public Task<PlantHistory> HistoryAsync(string plant, CancellationToken cancel) =>
        HistoryAsync(plant, checkpoint: null, cancel);

    /// <summary>The same, with only those events of the readings that follow the checkpoint.</summary>
    public Task<PlantHistory> HistoryAsync(string plant, Checkpoint? checkpoint, CancellationToken cancel)
    {
        IEnumerable<string>[] rounds =
        [
            [StreamKinds.Result],
            StreamKinds.OfPlant.Except([StreamKinds.Result]),
        ];
        return CopyAsync(NewHistory(plant, checkpoint), rounds, long.MaxValue, cancel);
    }

    /// <summary>Only the streams that people write to.</summary>
    public Task<PlantHistory> EnteredHistoryAsync(string plant, CancellationToken cancel) =>
        CopyAsync(NewHistory(plant, checkpoint: null), [StreamKinds.Entered], long.MaxValue, cancel);

    /// <summary>Only the readings, from a checkpoint up to a position.</summary>
    public Task<PlantHistory> ReadingsHistoryAsync(Position to, Checkpoint? checkpoint, CancellationToken cancel)
    {
        string[] kinds = [StreamKinds.Readings];
        return CopyAsync(NewHistory(StreamKinds.PlantOf(to.Stream), checkpoint), [kinds], to.Version, cancel);
    }

    /// <summary>Copies blobs into one temporary file, so that the rules can read them without a network.</summary>
    public async Task<BlobFile> FetchAsync(string plant, IEnumerable<BlobReference> wanted, CancellationToken cancel)
    {
        var file = new BlobFile(Upload.Scratch());
        try
        {
            foreach (var owner in wanted.GroupBy(blob => blob.Kind))
            {
                var hashes = owner.Select(blob => blob.Sha256).Where(hash => !file.Has(hash)).ToList();
                await foreach (var part in peers.BlobsAsync(owner.Key, plant, hashes, cancel))
                {
                    file.Append(part.Sha256, part.Content.Span);
                }
            }

            return file;
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    private static PlantHistory NewHistory(string plant, Checkpoint? checkpoint) =>
        new(plant, Upload.Scratch, checkpoint is null ? null : (checkpoint.Position, checkpoint.Readings));

    /// <param name="rounds">The kinds in each are copied side by side, after those of the round before.</param>
    private async Task<PlantHistory> CopyAsync(
        PlantHistory history,
        IEnumerable<string>[] rounds,
        long toVersion,
        CancellationToken cancel
    )
    {
        try
        {
            foreach (var kinds in rounds)
            {
                await Task.WhenAll(kinds.Select(kind => CopyAsync(history.Of(kind), toVersion, cancel)));
            }

            return StreamKinds.OfPlant.Any(kind => history.Of(kind).Count > 0)
                ? history
                : throw Routes.NoPlant(history.Plant);
        }
        catch
        {
            history.Dispose();
            throw;
        }
    }

    private async Task CopyAsync(EventFile file, long toVersion, CancellationToken cancel)
    {
        await foreach (var raw in peers.RawEventsAsync(file.Stream, file.Start.Version, toVersion, cancel))
        {
            file.Add(raw.Version, raw.Type, raw.DataJson.Span, raw.LinkJson.Span);
        }
    }
}

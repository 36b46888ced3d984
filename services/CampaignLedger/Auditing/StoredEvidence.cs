using Ostwald.Audit.History;
using Ostwald.Contracts.Streams;
using Ostwald.ServiceDefaults.Hosting;
using Ostwald.ServiceDefaults.Http;

namespace Ostwald.CampaignLedger.Auditing;

/// <summary>The stored events and blobs of all four services, each fetched from its owner.</summary>
internal sealed class StoredEvidence(Peers peers)
{
    public async Task<IReadOnlyList<StoredEvent>> EventsAsync(Position upTo, CancellationToken cancel) =>
        await peers.EventsAsync(upTo.Stream, upTo.Version, cancel).ToListAsync(cancel);

    public async Task<IReadOnlyList<StoredEvent>> AllEventsAsync(string kind, string plant, CancellationToken cancel) =>
        await peers.EventsAsync(StreamKinds.Name(kind, plant), long.MaxValue, cancel).ToListAsync(cancel);

    /// <summary>Results are read first, so that every input that they pin is in what is read after them.</summary>
    public async Task<PlantHistory> HistoryAsync(string plant, CancellationToken cancel)
    {
        var results = await AllEventsAsync(StreamKinds.Result, plant, cancel);
        var inputKinds = StreamKinds.OfPlant.Where(kind => kind != StreamKinds.Result);
        var inputs = await Task.WhenAll(inputKinds.Select(kind => AllEventsAsync(kind, plant, cancel)));
        List<StoredEvent> events = [.. results, .. inputs.SelectMany(stream => stream)];
        return events.Count > 0 ? new PlantHistory(plant, events) : throw Routes.NoPlant(plant);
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
}

using Ostwald.Audit.History;
using Ostwald.Contracts.Streams;
using Ostwald.Events;
using Ostwald.ServiceDefaults.Hosting;
using Ostwald.ServiceDefaults.Http;

namespace Ostwald.CampaignLedger.Auditing;

/// <summary>The stored events and blobs of all four services, each from its owner.</summary>
internal sealed class Records(Peers peers)
{
    public async Task<IReadOnlyList<StoredEvent>> EventsAsync(Position upTo, CancellationToken cancel) =>
        await peers.EventsAsync(upTo.Stream, upTo.Version, cancel).ToListAsync(cancel);

    public async Task<TState> LatestAsync<TState>(
        StreamDefinition<TState> definition,
        string plant,
        CancellationToken cancel
    ) =>
        definition.Fold(
            await EventsAsync(new Position(StreamKinds.Name(definition.Kind, plant), long.MaxValue, ""), cancel)
        );

    /// <summary>Results are read first, so that every input that they pin is in what is read after them.</summary>
    public async Task<PlantHistory> HistoryAsync(string plant, CancellationToken cancel)
    {
        Task<IReadOnlyList<StoredEvent>> AllAsync(string kind) =>
            EventsAsync(new Position(StreamKinds.Name(kind, plant), long.MaxValue, ""), cancel);
        var results = await AllAsync(StreamKinds.Result);
        var others = await Task.WhenAll(StreamKinds.OfPlant.Where(kind => kind != StreamKinds.Result).Select(AllAsync));
        return results.Count + others.Sum(events => events.Count) == 0
            ? throw Routes.NoPlant(plant)
            : new PlantHistory(plant, [.. results, .. others.SelectMany(events => events)]);
    }

    /// <summary>Copies blobs into one temporary file, so that the rules can read them without a network.</summary>
    public async Task<BlobFile> FetchAsync(string plant, IEnumerable<BlobReference> wanted, CancellationToken cancel)
    {
        var file = new BlobFile(Upload.Scratch());
        try
        {
            foreach (var owner in wanted.GroupBy(blob => blob.Kind))
            {
                await foreach (
                    var part in peers.BlobsAsync(
                        owner.Key,
                        plant,
                        owner.Select(blob => blob.Sha256).Where(hash => !file.Has(hash)).ToList(),
                        cancel
                    )
                )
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

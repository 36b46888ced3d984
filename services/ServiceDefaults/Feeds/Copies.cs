using Npgsql;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Messages;
using Ostwald.Contracts.Streams;
using Ostwald.Events;
using Ostwald.ServiceDefaults.Calculating;
using Ostwald.ServiceDefaults.Hosting;
using Ostwald.ServiceDefaults.Http;
using Ostwald.ServiceDefaults.Store;

namespace Ostwald.ServiceDefaults.Feeds;

public sealed class DivergedException(string stream)
    : Exception(
        $"The copy of {stream} is not part of its owner's history. Was a database restored to an earlier point?"
    );

/// <summary>
/// What a service has received of the others' streams. It goes by stream and version: a message that it has is ignored,
/// and a gap is fetched from the owner. So repeats, reordering, a lost queue and an emptied table all heal.
/// </summary>
public sealed class Copies
{
    // A live hour's messages are far smaller.
    private const int LargestKeptMessageBytes = 256 << 10;

    private readonly NpgsqlDataSource source;
    private readonly CopyTable table;
    private readonly Batching<Arrival, Dictionary<Arrival, StoreOutcome>> storing;
    private readonly Folding folding;
    private readonly FoldCache cache;
    private readonly Peers peers;
    private readonly Recalculations recalculations;
    private long deliveries;

    internal Copies(
        NpgsqlDataSource source,
        Folding folding,
        FoldCache cache,
        Peers peers,
        Recalculations recalculations,
        PlantSignals signals
    )
    {
        this.source = source;
        this.folding = folding;
        this.cache = cache;
        this.peers = peers;
        this.recalculations = recalculations;
        Signals = signals;
        table = new CopyTable(source);
        storing = new(table.StoreAsync);
    }

    internal PlantSignals Signals { get; }

    /// <summary>How many messages the bus has brought to this replica.</summary>
    internal long Deliveries => Interlocked.Read(ref deliveries);

    public async Task<Folded<TState>> ReadAsync<TMessage, TState>(
        Feed<TMessage, TState> feed,
        string plant,
        CancellationToken cancel
    )
        where TMessage : class, IPublication
    {
        // The first try can fail because another replica has just compacted the copy.
        var stream = StreamKinds.Name(feed.Kind, plant);
        if ((await TryReadAsync(feed, stream, cancel) ?? await TryReadAsync(feed, stream, cancel)) is { } folded)
        {
            return folded;
        }

        // Its snapshot is lost, and with it the messages that the snapshot had replaced.
        await table.DropAsync(feed, stream, cancel);
        await CatchUpAsync<TMessage>(feed, stream, cancel);
        return await TryReadAsync(feed, stream, cancel)
            ?? throw new NotReadyException($"{stream} is being fetched again.");
    }

    /// <summary>Asks the owner first, for a decision that must see every write already acknowledged.</summary>
    public async Task<Folded<TState>> ReadCurrentAsync<TMessage, TState>(
        Feed<TMessage, TState> feed,
        string plant,
        CancellationToken cancel
    )
        where TMessage : class, IPublication
    {
        await CatchUpAsync<TMessage>(feed, StreamKinds.Name(feed.Kind, plant), cancel);
        return await ReadAsync(feed, plant, cancel);
    }

    public async Task<IReadOnlyList<Position>> HeadsAsync(FeedKind feed, CancellationToken cancel) =>
        await table.HeadsAsync(feed, cancel);

    /// <summary>The state at a copy's head, if what this replica has folded and has just received lead to it.</summary>
    internal Folded<TState>? FindCached<TMessage, TState>(Feed<TMessage, TState> feed, Position head)
        where TMessage : class, IPublication
    {
        var key = Folding.KeyOf(NameOf(head.Stream), feed.Snapshot);
        var known = head.Version == 0 ? new Folded<TState>(feed.Empty, head) : folding.FindCached<TState>(key);
        if (known?.Position != head)
        {
            var arrival = cache.Find<Arrival>(ArrivalKeyOf(head.Stream));
            if (arrival?.Position != head || TryStep(feed, known, head, arrival.Json) is not { } stepped)
            {
                return null;
            }

            known = stepped;
            folding.Keep(key, known);
            cache.Forget(ArrivalKeyOf(head.Stream));
        }

        // Only a full read saves a snapshot.
        return Folding.IsSnapshotDue(known, feed.Snapshot) ? null : known;
    }

    internal async Task ReceiveAsync<TMessage>(FeedKind feed, TMessage message, CancellationToken cancel)
        where TMessage : IPublication
    {
        Interlocked.Increment(ref deliveries);
        if (await StoreAsync(feed, message, cancel) == StoreOutcome.Gap)
        {
            await CatchUpAsync<TMessage>(feed, message.Position.Stream, cancel);
        }
    }

    internal async Task CatchUpAsync<TMessage>(FeedKind feed, string stream, CancellationToken cancel)
        where TMessage : IPublication
    {
        var head = await table.HeadAsync(feed, stream, cancel);
        while (!await TryFetchAfterAsync<TMessage>(feed, head, cancel))
        {
            // A message does not fit if another consumer has moved the copy on meanwhile. Otherwise it never will.
            var tried = head;
            head = await table.HeadAsync(feed, stream, cancel);
            if (head == tried)
            {
                throw new DivergedException(stream);
            }
        }
    }

    private static string NameOf(string stream) => $"copy of {stream}";

    private static string ArrivalKeyOf(string stream) => $"last message of {stream}";

    /// <summary>Null if the message does not follow on the state.</summary>
    private static Folded<TState>? Step<TMessage, TState>(
        Feed<TMessage, TState> feed,
        Folded<TState>? folded,
        Position position,
        byte[] json
    )
        where TMessage : class, IPublication
    {
        var message = OstwaldJson.Read<TMessage>(json);
        if (message.After is null)
        {
            // It holds the whole state, so whatever came before it no longer counts.
            folded = new Folded<TState>(feed.Empty, Position.Start(position.Stream));
        }
        else if (message.After != folded?.Position)
        {
            return null;
        }

        return folded.Step(feed.Apply(folded.State, message), position, json.Length);
    }

    private static Folded<TState>? TryStep<TMessage, TState>(
        Feed<TMessage, TState> feed,
        Folded<TState>? folded,
        Position position,
        byte[] json
    )
        where TMessage : class, IPublication
    {
        try
        {
            return Step(feed, folded, position, json);
        }
        catch (PageGoneException)
        {
            return null;
        }
    }

    private static async Task<Folded<TState>?> FoldOnAsync<TMessage, TState>(
        NpgsqlConnection connection,
        Feed<TMessage, TState> feed,
        Folded<TState> known,
        CancellationToken cancel
    )
        where TMessage : class, IPublication
    {
        var folded = known.Position.Version == 0 ? known : null;
        await foreach (var (position, json) in CopyTable.ReadFromAsync(connection, feed, known.Position, cancel))
        {
            if (json is null)
            {
                folded = position == known.Position ? known : null;
                continue;
            }

            folded = Step(feed, folded, position, json);
            if (folded is null)
            {
                return null;
            }
        }

        return folded;
    }

    private async Task<Folded<TState>?> TryReadAsync<TMessage, TState>(
        Feed<TMessage, TState> feed,
        string stream,
        CancellationToken cancel
    )
        where TMessage : class, IPublication
    {
        await using var connection = await source.OpenConnectionAsync(cancel);
        var start = new Folded<TState>(feed.Empty, Position.Start(stream));
        var copy = new FoldSource<TState>(NameOf(stream), start, feed.Snapshot, known =>
            FoldOnAsync(connection, feed, known, cancel)
        );
        var folded = await folding.ReadAsync(connection, copy, cancel);
        if (folded is null || await folding.SaveIfDueAsync(connection, copy, folded, cancel) is not { } saved)
        {
            return folded;
        }

        await CopyTable.DropBeforeAsync(connection, feed, saved.Position, cancel);
        return saved;
    }

    // False at the first message that does not follow on what is held.
    private async Task<bool> TryFetchAfterAsync<TMessage>(FeedKind feed, Position head, CancellationToken cancel)
        where TMessage : IPublication
    {
        await foreach (var message in peers.PublicationsAsync<TMessage>(head, cancel))
        {
            if (await StoreAsync(feed, message, cancel) == StoreOutcome.Gap)
            {
                return false;
            }
        }

        return true;
    }

    private async Task<StoreOutcome> StoreAsync<TMessage>(FeedKind feed, TMessage message, CancellationToken cancel)
        where TMessage : IPublication
    {
        var stream = message.Position.Stream;
        var json = OstwaldJson.Write(message);
        var arrival = new Arrival(CopyTable.KeyOf(feed, stream), message.Position, message.After, json);
        var outcome = (await storing.RunAsync(arrival, cancel))[arrival];
        if (outcome == StoreOutcome.Stored)
        {
            if (json.Length <= LargestKeptMessageBytes)
            {
                cache.Keep(ArrivalKeyOf(stream), arrival, json.Length);
            }

            Signals.Raise(StreamKinds.PlantOf(stream));
            recalculations.Mark(message.Position);
        }

        return outcome;
    }
}

using System.Runtime.CompilerServices;
using Ostwald.Contracts.Messages;
using Ostwald.Contracts.Streams;
using Ostwald.Events;

namespace Ostwald.ServiceDefaults.Store;

/// <summary>A kind of stream that a service owns, and what it tells the others of it.</summary>
public interface IOwnedStream
{
    string Kind { get; }

    IReadOnlyDictionary<string, Type> EventTypes { get; }

    IAsyncEnumerable<IPublication> PublicationsAsync(
        EventStore store,
        string plant,
        long afterVersion,
        CancellationToken cancel
    );
}

public static class OwnedStream
{
    private const int BytesPerMessage = 1 << 20;
    private const int EventsPerPage = 16;

    public static IOwnedStream Unpublished<TState>(this StreamDefinition<TState> definition) =>
        new Owned(definition.Kind, definition.EventTypes, (_, _, _, _) => AsyncEnumerable.Empty<IPublication>());

    /// <summary>Publishes the whole state, as it is when the message is made.</summary>
    public static IOwnedStream PublishedWhole<TState>(
        this StreamDefinition<TState> definition,
        Func<Position, TState, IPublication> publish
    )
    {
        async IAsyncEnumerable<IPublication> Whole(
            EventStore store,
            string plant,
            long afterVersion,
            [EnumeratorCancellation] CancellationToken cancel
        )
        {
            if (
                await store.ReadAsync(definition, plant, cancel) is var folded
                && folded.Position.Version > afterVersion
            )
            {
                yield return publish(folded.Position, folded.State);
            }
        }

        return new Owned(definition.Kind, definition.EventTypes, Whole);
    }

    /// <summary>Publishes what each event changed, in messages of about a megabyte at most.</summary>
    public static IOwnedStream PublishedAsChanges<TState, TChange>(
        this StreamDefinition<TState> definition,
        Func<StoredEvent, object, TChange?> changeOf,
        Func<Position, Position?, IReadOnlyList<TChange>, IPublication> publish
    )
        where TChange : class
    {
        async IAsyncEnumerable<IPublication> Changes(
            EventStore store,
            string plant,
            long afterVersion,
            [EnumeratorCancellation] CancellationToken cancel
        )
        {
            var stream = StreamKinds.Name(definition.Kind, plant);
            var (changes, bytes) = (new List<TChange>(), 0);
            Position? after = null,
                reached = null;

            // By pages, so that no connection is held while a slow broker or peer takes a message.
            while (
                await store.RowsAsync(stream, afterVersion, afterVersion + EventsPerPage, cancel).ToListAsync(cancel)
                    is { Count: > 0 } page
            )
            {
                foreach (var row in page)
                {
                    var stored = EventStore.Parse(stream, row);
                    after =
                        reached is null && row.Version > 1
                            ? new Position(stream, row.Version - 1, stored.Link.Previous)
                            : after;
                    changes.AddRange(changeOf(stored, definition.Decode(stored)) is { } change ? [change] : []);
                    (reached, afterVersion, bytes) = (stored.ToPosition(), row.Version, bytes + row.Data.Length);
                    if (bytes >= BytesPerMessage)
                    {
                        yield return publish(reached, after, changes);
                        (after, changes, bytes) = (reached, [], 0);
                    }
                }
            }

            if (bytes > 0)
            {
                yield return publish(reached!, after, changes);
            }
        }

        return new Owned(definition.Kind, definition.EventTypes, Changes);
    }

    private sealed record Owned(
        string Kind,
        IReadOnlyDictionary<string, Type> EventTypes,
        Func<EventStore, string, long, CancellationToken, IAsyncEnumerable<IPublication>> Publish
    ) : IOwnedStream
    {
        public IAsyncEnumerable<IPublication> PublicationsAsync(
            EventStore store,
            string plant,
            long afterVersion,
            CancellationToken cancel
        ) => Publish(store, plant, afterVersion, cancel);
    }
}

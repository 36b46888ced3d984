using System.Text.Json;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Streams;
using Ostwald.Events.Snapshots;

namespace Ostwald.Events;

/// <summary>A kind of stream: the names of its events, and how they fold into its state.</summary>
/// <param name="Evolve">The state after one more event.</param>
/// <param name="EventTypes">By the name under which each is stored. A stored name never changes.</param>
public sealed record StreamDefinition<TState>(
    string Kind,
    TState Empty,
    Func<TState, object, TState> Evolve,
    IReadOnlyDictionary<string, Type> EventTypes
)
{
    /// <summary>For a stream that grows with a plant's age, or whose state is much smaller than its events.</summary>
    public SnapshotFormat<TState>? Snapshot { get; init; }

    public string NameOf(object data) => EventTypes.Single(known => known.Value == data.GetType()).Key;

    public Type TypeOf(StoredEvent stored) =>
        EventTypes.GetValueOrDefault(stored.Type)
        ?? throw new InvalidDataException(
            $"{stored.ToPosition()} is a '{stored.Type}' event, which only a later release of Ostwald can read."
        );

    public object Decode(StoredEvent stored) => stored.Data.Deserialize(TypeOf(stored), OstwaldJson.Options)!;

    public TState Fold(IEnumerable<StoredEvent> events) => events.Select(Decode).Aggregate(Empty, Evolve);
}

using System.Text.Json;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Streams;

namespace Ostwald.Events;

/// <summary>A kind of stream: the pinned names of its events, and how they fold. A stored name never changes.</summary>
public sealed record StreamDefinition<TState>(
    string Kind,
    TState Empty,
    Func<TState, object, TState> Evolve,
    IReadOnlyDictionary<string, Type> EventTypes
)
{
    public string NameOf(object data) => EventTypes.Single(known => known.Value == data.GetType()).Key;

    public object Decode(StoredEvent stored) =>
        EventTypes.TryGetValue(stored.Type, out var type)
            ? stored.Data.Deserialize(type, OstwaldJson.Options)!
            : throw new InvalidDataException(
                $"{stored.ToPosition()} is a '{stored.Type}' event, which only a later release of Ostwald can read."
            );

    public TState Fold(IEnumerable<StoredEvent> events) => events.Select(Decode).Aggregate(Empty, Evolve);
}

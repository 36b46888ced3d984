using System.Text.Json;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Streams;
using Ostwald.Events;

namespace Ostwald.Audit.History;

/// <summary>An event whose JSON is not parsed yet, so that each reader pays only for the part that it needs.</summary>
internal readonly record struct RawEvent(
    string Stream,
    long Version,
    string Type,
    ReadOnlyMemory<byte> DataJson,
    ReadOnlyMemory<byte> LinkJson
)
{
    public EventLink ReadLink() => OstwaldJson.Read<EventLink>(LinkJson.Span);

    public DateTimeOffset Time() => With(data: default).Time();

    public Position ToPosition() => new(Stream, Version, ReadLink().Hash);

    public StoredEvent Parse() => With(JsonElement.Parse(DataJson.Span));

    public StoredEvent With(JsonElement data) => new(Stream, Version, Type, data, ReadLink());

    public object Decode<TState>(StreamDefinition<TState> definition)
    {
        var type = definition.TypeOf(new StoredEvent(Stream, Version, Type, Data: default, NoLink));
        return JsonSerializer.Deserialize(DataJson.Span, type, OstwaldJson.Options)!;
    }

    private static EventLink NoLink { get; } = new("", "", "", "");
}

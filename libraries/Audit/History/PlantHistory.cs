using System.Collections.Concurrent;
using System.Text.Json;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Results;
using Ostwald.Contracts.Streams;
using Ostwald.Crediting;
using Ostwald.Crediting.Record;
using Ostwald.Events;
using Ostwald.Plants.Record;
using Ostwald.Quality.Record;
using Ostwald.Readings.Record;

namespace Ostwald.Audit.History;

/// <summary>A result as it was recorded. <see cref="Inputs"/> are the streams that it read, and its own.</summary>
public sealed record RecordedResult(PlantResult Result, DateTimeOffset Time, IReadOnlyList<Position> Inputs);

/// <summary>Content that an event names by its hash. <see cref="Kind"/> is the stream whose owner keeps it.</summary>
public sealed record BlobReference(string Kind, string Sha256, string Folder, string? Name = null);

/// <summary>The stored events of a plant's six streams, whether from the services or from a bundle.</summary>
public sealed class PlantHistory(string plant, IEnumerable<StoredEvent> events)
{
    private readonly Dictionary<string, List<StoredEvent>> streams = events
        .GroupBy(stored => stored.Stream)
        .ToDictionary(stream => stream.Key, stream => stream.ToList());
    private readonly ConcurrentDictionary<StoredEvent, object> decoded = new(ReferenceEqualityComparer.Instance);
    private readonly ConcurrentDictionary<string, string[]> hashes = new();

    public string Plant { get; } = plant;

    /// <summary>What reading an edited event, or one from a later release, can throw.</summary>
    public static bool IsDamage(Exception fault) =>
        fault
            is JsonException
                or InvalidDataException
                or BadInputException
                or ArgumentException
                or InvalidOperationException
                or FormatException
                or KeyNotFoundException
                or NotSupportedException
                or NullReferenceException
                or IndexOutOfRangeException
                or InvalidCastException;

    public IReadOnlyList<StoredEvent> Of(string kind) => streams.GetValueOrDefault(StreamKinds.Name(kind, Plant)) ?? [];

    public IEnumerable<StoredEvent> UpTo(Position position) =>
        Of(StreamKinds.KindOf(position.Stream)).TakeWhile(stored => stored.Version <= position.Version);

    public IEnumerable<object> Changes<TState>(StreamDefinition<TState> definition, IEnumerable<Position> positions) =>
        UpTo(positions.Of(definition.Kind)).Select(stored => decoded.GetOrAdd(stored, definition.Decode));

    public TState Fold<TState>(StreamDefinition<TState> definition, IEnumerable<Position> positions) =>
        Changes(definition, positions).Aggregate(definition.Empty, definition.Evolve);

    /// <summary>Null before the plant was registered.</summary>
    public PlantInputs? InputsAt(IReadOnlyList<Position> positions) =>
        Fold(PlantStream.Stream, positions) is { } settings
            ? new PlantInputs(
                settings,
                Fold(ReadingsRecord.Stream, positions).Readings,
                Fold(QualityRecord.Stream, positions)
            )
            : null;

    public RecordedResult? FindResult(DateTimeOffset asOf) =>
        Of(StreamKinds.Result).LastOrDefault(stored => stored.Time() <= asOf) is { } last
            ? ResultAt(last.Version)
            : null;

    public RecordedResult ResultAsOf(DateTimeOffset time) =>
        FindResult(time)
        ?? throw new NotFoundException(
            $"Plant {Plant} had no result at that time.{(Of(StreamKinds.Result) is [var first, ..] ? $" Its first was recorded at {first.Link.RecordedAt}." : "")} The time is when a figure was recorded, not when the gas was measured."
        );

    public RecordedResult ResultAt(long version)
    {
        var stored = Of(StreamKinds.Result).FirstOrDefault(one => one.Version == version)
            ?? throw new ConflictException($"Version {version} of the plant's results is gone. Run 'ostwald audit'.");
        var result = Fold(ResultStream.Stream, [stored.ToPosition()])!;
        return new RecordedResult(result, stored.Time(), [.. result.Inputs!, stored.ToPosition()]);
    }

    /// <summary>Every break in the chains up to <paramref name="positions"/>, and every position that they do not reach.</summary>
    public IEnumerable<string> Breaks(IEnumerable<Position> positions, string pinnedBy) =>
        positions
            .AsParallel()
            .AsOrdered()
            .Select(position => HashChain.FirstBreak(UpTo(position)) ?? Against(position, pinnedBy))
            .OfType<string>();

    public string? Against(Position position, string pinnedBy) =>
        StreamKinds.PlantOf(position.Stream) == Plant
            ? HashChain.Against(
                hashes.GetOrAdd(StreamKinds.KindOf(position.Stream), kind =>
                    [.. Of(kind).Select(stored => stored.Link.Hash)]
                ),
                position,
                pinnedBy
            )
            : $"{pinnedBy} rests on {position.Stream}, which is another plant's.";

    /// <summary>Every original and report up to these positions, and the blocks that then make up the hours.</summary>
    public IReadOnlyList<BlobReference> BlobsUpTo(IReadOnlyList<Position> positions)
    {
        var readings = Fold(ReadingsRecord.Stream, positions);
        IEnumerable<BlobReference> all =
        [
            .. readings.Files.Select(file => new BlobReference(
                StreamKinds.Readings,
                file.Sha256,
                "originals",
                file.Name
            )),
            .. readings.ProductionFiles.Select(log => new BlobReference(
                StreamKinds.Readings,
                log.Sha256!,
                "originals",
                log.Name
            )),
            .. Fold(QualityRecord.Stream, positions)
                .Reports.Select(report => new BlobReference(
                    StreamKinds.Quality,
                    report.Sha256,
                    "reports",
                    report.Name
                )),
            .. readings
                .Blocks.OrderBy(hour => hour.Key)
                .Select(hour => hour.Value)
                .Concat(readings.LiveBlocks)
                .Select(hash => new BlobReference(StreamKinds.Readings, hash, "blocks")),
        ];
        return [.. all.DistinctBy(blob => blob.Sha256)];
    }
}

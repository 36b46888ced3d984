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

/// <summary>A result as it was recorded.</summary>
/// <param name="Inputs">The streams that it read, and its own.</param>
public sealed record RecordedResult(PlantResult Result, DateTimeOffset Time, IReadOnlyList<Position> Inputs);

/// <summary>Content that an event names by its hash.</summary>
/// <param name="Kind">The kind of stream whose owner keeps it.</param>
/// <param name="Folder">Where it lies in a bundle.</param>
public sealed record BlobReference(string Kind, string Sha256, string Folder, string? Name = null);

/// <summary>The stored events of a plant's six streams, whether from the services or from a bundle.</summary>
public sealed class PlantHistory(string plant, IEnumerable<StoredEvent> events)
{
    private readonly Dictionary<string, List<StoredEvent>> eventsByStream = events
        .GroupBy(stored => stored.Stream)
        .ToDictionary(stream => stream.Key, stream => stream.ToList());

    // A diff folds the same events many times over.
    private readonly ConcurrentDictionary<StoredEvent, object> decoded = new(ReferenceEqualityComparer.Instance);
    private readonly ConcurrentDictionary<string, string[]> hashesByKind = new();

    public string Plant { get; } = plant;

    /// <summary>Whether an exception says that evidence cannot be read. Any other kind is a fault in Ostwald.</summary>
    public static bool IsDamage(Exception fault) =>
        fault is JsonException or InvalidDataException or BadInputException or FormatException;

    /// <summary>
    /// Runs work that reads the events. An edited event can make it fail in any way, so after a failure the events are
    /// examined. If they are damaged, an <see cref="InvalidDataException"/> says how. If not, the failure stands.
    /// </summary>
    public T Examine<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception fault) when (!IsDamage(fault) && DamagedEvents.FindIn(this) is { } damage)
        {
            throw new InvalidDataException(damage, fault);
        }
    }

    public IReadOnlyList<StoredEvent> Of(string kind) =>
        eventsByStream.GetValueOrDefault(StreamKinds.Name(kind, Plant)) ?? [];

    public IEnumerable<StoredEvent> UpTo(Position position) =>
        Of(StreamKinds.KindOf(position.Stream)).TakeWhile(stored => stored.Version <= position.Version);

    /// <summary>The state of one stream, at its place among <paramref name="positions"/>.</summary>
    public TState Fold<TState>(StreamDefinition<TState> definition, IEnumerable<Position> positions)
    {
        var changes = UpTo(positions.Of(definition.Kind)).Select(stored => decoded.GetOrAdd(stored, definition.Decode));
        return Examine(() => changes.Aggregate(definition.Empty, definition.Evolve));
    }

    /// <summary>Null before the plant was registered.</summary>
    public PlantInputs? InputsAt(IReadOnlyList<Position> positions)
    {
        if (Fold(PlantStream.Stream, positions) is not { } settings)
        {
            return null;
        }

        var readings = Fold(ReadingsRecord.Stream, positions).Readings;
        return new PlantInputs(settings, readings, Fold(QualityRecord.Stream, positions));
    }

    /// <summary>Where the streams that people write to stood at a time.</summary>
    /// <param name="recorded">
    /// The latest result by then. Clocks differ a little between services, so whatever it read counts as entered.
    /// </param>
    public IReadOnlyList<Position> EnteredAt(DateTimeOffset time, RecordedResult? recorded = null)
    {
        return [.. StreamKinds.Entered.Select(PositionOf)];

        Position PositionOf(string kind)
        {
            var pinned = recorded?.Inputs.Of(kind) ?? Position.Start(StreamKinds.Name(kind, Plant));
            var last = Of(kind).TakeWhile(stored => stored.Time() <= time).LastOrDefault();
            return last?.Version > pinned.Version ? last.ToPosition() : pinned;
        }
    }

    /// <summary>Where the streams that people write to end.</summary>
    public IReadOnlyList<Position> EnteredHeads() => EnteredAt(DateTimeOffset.MaxValue);

    /// <summary>When the latest of the events at these positions was recorded.</summary>
    public DateTimeOffset TimeOf(IEnumerable<Position> positions) =>
        positions.Max(position => UpTo(position).LastOrDefault()?.Time() ?? DateTimeOffset.MinValue);

    /// <summary>The latest result recorded at or before a time, if there is one.</summary>
    public RecordedResult? FindResult(DateTimeOffset asOf)
    {
        var latest = Of(StreamKinds.Result).LastOrDefault(stored => stored.Time() <= asOf);
        return latest is null ? null : ResultAt(latest.Version);
    }

    public RecordedResult ResultAsOf(DateTimeOffset time) => FindResult(time) ?? throw NoResultYet();

    public NotFoundException NoResultYet()
    {
        var firstRecorded = Of(StreamKinds.Result) is [var first, ..]
            ? $" Its first was recorded at {first.Link.RecordedAt}."
            : "";
        return new NotFoundException(
            $"Plant {Plant} had no result at that time.{firstRecorded} "
                + "The time is when a figure was recorded, not when the gas was measured."
        );
    }

    public RecordedResult ResultAt(long version)
    {
        var stored = Of(StreamKinds.Result).FirstOrDefault(candidate => candidate.Version == version)
            ?? throw new ConflictException($"Version {version} of the plant's results is gone. Run 'ostwald audit'.");
        var result = Fold(ResultStream.Stream, [stored.ToPosition()]);
        if (result?.Inputs is null)
        {
            throw new InvalidDataException($"{stored.ToPosition()} does not name its inputs.");
        }

        return new RecordedResult(result, stored.Time(), [.. result.Inputs, stored.ToPosition()]);
    }

    /// <summary>Every break in the chains up to these positions, and every position that they do not reach.</summary>
    public IEnumerable<string> Breaks(IEnumerable<Position> positions, string pinnedBy) =>
        positions
            .AsParallel()
            .AsOrdered()
            .Select(position => HashChain.FirstBreak(UpTo(position)) ?? Against(position, pinnedBy))
            .OfType<string>();

    /// <summary>Null if the stream holds the pinned event.</summary>
    public string? Against(Position position, string pinnedBy)
    {
        if (StreamKinds.PlantOf(position.Stream) != Plant)
        {
            return $"{pinnedBy} rests on {position.Stream}, which is another plant's.";
        }

        var hashes = hashesByKind.GetOrAdd(StreamKinds.KindOf(position.Stream), HashesOf);
        return HashChain.Against(hashes, position, pinnedBy);
    }

    /// <summary>Every original and report up to these positions, and the blocks that then make up the hours.</summary>
    public IReadOnlyList<BlobReference> BlobsUpTo(IReadOnlyList<Position> positions)
    {
        var readings = Fold(ReadingsRecord.Stream, positions);
        var reports = Fold(QualityRecord.Stream, positions).Reports;
        var blocks = readings.Blocks.OrderBy(hour => hour.Key).Select(hour => hour.Value).Concat(readings.LiveBlocks);
        IEnumerable<BlobReference> all =
        [
            .. readings.Files.Select(file => Original(file.Sha256, file.Name)),
            .. readings.ProductionFiles.Select(log => Original(log.Sha256!, log.Name)),
            .. reports.Select(report => new BlobReference(StreamKinds.Quality, report.Sha256, "reports", report.Name)),
            .. blocks.Select(sha256 => new BlobReference(StreamKinds.Readings, sha256, "blocks")),
        ];
        return Examine(() => all.DistinctBy(blob => blob.Sha256).ToList());
    }

    private static BlobReference Original(string sha256, string? name) =>
        new(StreamKinds.Readings, sha256, "originals", name);

    private string[] HashesOf(string kind) => [.. Of(kind).Select(stored => stored.Link.Hash)];
}

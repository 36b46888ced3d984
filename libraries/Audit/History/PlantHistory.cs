using System.Text.Json;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Results;
using Ostwald.Contracts.Streams;
using Ostwald.Crediting;
using Ostwald.Crediting.Record;
using Ostwald.Events;
using Ostwald.Plants.Hours;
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
public sealed class PlantHistory : IDisposable
{
    private readonly Dictionary<string, EventFile> filesByKind;
    private readonly PlantReadings firstReadings;

    // The latest fold into each type of state. A diff goes forward step by step, and each step resumes from the last.
    private readonly Dictionary<Type, (int Count, object? State)> folds = [];

    /// <summary>An empty history. Add the events to <see cref="Of"/> each kind.</summary>
    /// <param name="readingsSoFar">
    /// What the readings stream gave up to a position, if its events are to begin after that. Such a history serves
    /// only a replay that is not deep, and that reads no earlier position.
    /// </param>
    public PlantHistory(
        string plant,
        Func<Stream> openScratch,
        (Position Position, PlantReadings Readings)? readingsSoFar = null
    )
    {
        Plant = plant;
        firstReadings = readingsSoFar?.Readings ?? PlantReadings.None;
        filesByKind = StreamKinds.OfPlant.ToDictionary(kind => kind, kind => new EventFile(StartOf(kind), openScratch));

        Position StartOf(string kind) =>
            kind == StreamKinds.Readings && readingsSoFar is { } soFar
                ? soFar.Position
                : Position.Start(StreamKinds.Name(kind, plant));
    }

    /// <summary>For events that are in memory already.</summary>
    public PlantHistory(string plant, IEnumerable<StoredEvent> events)
        : this(plant, () => new MemoryStream())
    {
        foreach (var stored in events)
        {
            Of(StreamKinds.KindOf(stored.Stream)).Add(stored);
        }
    }

    public string Plant { get; }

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

    public EventFile Of(string kind) =>
        filesByKind.GetValueOrDefault(kind)
        ?? throw new InvalidDataException($"A plant has no {Quoted.Text(kind)} stream.");

    public IEnumerable<StoredEvent> UpTo(Position position) => FileOf(position).Events(position.Version);

    /// <summary>The state of one stream, at its place among <paramref name="positions"/>.</summary>
    public TState Fold<TState>(StreamDefinition<TState> definition, IEnumerable<Position> positions) =>
        Resume(positions.Of(definition.Kind), definition.Empty, (state, file, first, end) =>
            file.Map(first, end, raw => raw.Decode(definition)).Aggregate(state, definition.Evolve)
        );

    /// <summary>Null before the plant was registered.</summary>
    public PlantInputs? InputsAt(IReadOnlyList<Position> positions)
    {
        if (Fold(PlantStream.Stream, positions) is not { } settings)
        {
            return null;
        }

        // A deep replay has folded the whole record, which has the hours too.
        var readings = folds.ContainsKey(typeof(ReadingsRecord))
            ? Fold(ReadingsRecord.Stream, positions).Readings
            : ReadingsAt(positions.Of(StreamKinds.Readings));
        return new PlantInputs(settings, readings, Fold(QualityRecord.Stream, positions));
    }

    public PlantReadings ReadingsAt(Position position) => Resume(position, firstReadings, ReadingsFold.Apply);

    /// <summary>Where the streams that people write to stood at a time.</summary>
    /// <param name="recorded">
    /// The latest result by then. Clocks differ a little between services, so whatever it read counts as entered.
    /// </param>
    public IReadOnlyList<Position> EnteredAt(DateTimeOffset time, RecordedResult? recorded)
    {
        return [.. StreamKinds.Entered.Select(PositionOf)];

        Position PositionOf(string kind)
        {
            var file = Of(kind);
            var pinned = recorded?.Inputs.Of(kind) ?? Position.Start(file.Stream);
            var pinnedCount = file.CountUpTo(pinned.Version);
            var laterCount = file.Map(pinnedCount, file.Count, raw => raw.Time()).TakeWhile(at => at <= time).Count();
            return laterCount == 0 ? pinned : file.PositionAfter(pinnedCount + laterCount);
        }
    }

    /// <summary>Where the streams that people write to end.</summary>
    public IReadOnlyList<Position> EnteredHeads() => [.. StreamKinds.Entered.Select(kind => Of(kind).Head)];

    /// <summary>When the latest of the events at these positions was recorded.</summary>
    public DateTimeOffset TimeOf(IEnumerable<Position> positions) =>
        positions.Max(position =>
        {
            var file = FileOf(position);
            var count = file.CountUpTo(position.Version);
            return count == 0 ? DateTimeOffset.MinValue : file.At(count - 1).Time();
        });

    /// <summary>The latest result recorded at or before a time, if there is one.</summary>
    public RecordedResult? FindResult(DateTimeOffset asOf)
    {
        var results = Of(StreamKinds.Result);
        var index = results.Map(0, results.Count, raw => raw.Time()).ToList().FindLastIndex(time => time <= asOf);
        return index < 0 ? null : ResultOf(results.At(index));
    }

    public RecordedResult ResultAsOf(DateTimeOffset time) => FindResult(time) ?? throw NoResultYet();

    public NotFoundException NoResultYet()
    {
        var results = Of(StreamKinds.Result);
        var firstRecorded =
            results.Count > 0 ? $" Its first was recorded at {results.At(0).ReadLink().RecordedAt}." : "";
        return new NotFoundException(
            $"Plant {Plant} had no result at that time.{firstRecorded} "
                + "The time is when a figure was recorded, not when the gas was measured."
        );
    }

    public RecordedResult ResultAt(long version)
    {
        var results = Of(StreamKinds.Result);
        var count = results.CountUpTo(version);
        if (count == 0 || results.At(count - 1).Version != version)
        {
            throw new ConflictException($"Version {version} of the plant's results is gone. Run 'ostwald audit'.");
        }

        return ResultOf(results.At(count - 1));
    }

    /// <summary>Every break in the chains up to these positions, and every position that they do not reach.</summary>
    public IEnumerable<string> Breaks(IEnumerable<Position> positions, string pinnedBy) =>
        positions
            .Select(position =>
                filesByKind.GetValueOrDefault(StreamKinds.KindOf(position.Stream))?.FirstBreak(position.Version)
                ?? Against(position, pinnedBy)
            )
            .OfType<string>();

    /// <summary>Null if the stream holds the pinned event.</summary>
    public string? Against(Position position, string pinnedBy)
    {
        if (StreamKinds.PlantOf(position.Stream) != Plant)
        {
            return $"{pinnedBy} rests on {position.Stream}, which is another plant's.";
        }

        return filesByKind.TryGetValue(StreamKinds.KindOf(position.Stream), out var file)
            ? file.Against(position, pinnedBy)
            : $"{pinnedBy} rests on {position.Stream}, which is not a plant's stream.";
    }

    /// <summary>Every original and report up to these positions, and the blocks that then make up the hours.</summary>
    public IReadOnlyList<BlobReference> BlobsUpTo(IReadOnlyList<Position> positions)
    {
        var file = Of(StreamKinds.Readings);
        var end = file.CountUpTo(positions.Of(StreamKinds.Readings).Version);
        var changes = file.Map(0, end, raw => raw.Decode(ReadingsRecord.Stream));
        var reports = Fold(QualityRecord.Stream, positions).Reports;
        return Examine(() => NamedBlobs.In(changes, reports));
    }

    public void Dispose()
    {
        foreach (var file in filesByKind.Values)
        {
            file.Dispose();
        }
    }

    private EventFile FileOf(Position position) => Of(StreamKinds.KindOf(position.Stream));

    private RecordedResult ResultOf(RawEvent recorded)
    {
        var position = recorded.ToPosition();
        var result = Fold(ResultStream.Stream, [position]);
        if (result?.Inputs is null)
        {
            throw new InvalidDataException($"{position} does not name its inputs.");
        }

        return new RecordedResult(result, recorded.Time(), [.. result.Inputs, position]);
    }

    /// <param name="apply">The state after the file's events from one index up to another.</param>
    private TState Resume<TState>(Position position, TState empty, Func<TState, EventFile, int, int, TState> apply)
    {
        var file = FileOf(position);
        var end = file.CountUpTo(position.Version);
        if (!folds.TryGetValue(typeof(TState), out var start) || start.Count > end)
        {
            start = (0, empty);
        }

        var state = Examine(() => apply((TState)start.State!, file, start.Count, end));
        folds[typeof(TState)] = (end, state);
        return state;
    }
}

namespace Ostwald.Contracts.Streams;

/// <summary>
/// A point in a stream, with the hash that vouches for everything up to it. Version 0 is the empty stream.
/// </summary>
public sealed record Position(string Stream, long Version, string Hash)
{
    public static Position Start(string stream) => new(stream, 0, "");

    public override string ToString() => $"{Stream}@{Version}";
}

/// <summary>A stream is named <c>kind/plant</c>.</summary>
public static class StreamKinds
{
    public const string Plant = "plant";
    public const string Readings = "readings";
    public const string Quality = "quality";
    public const string Assessment = "assessment";
    public const string Envelope = "envelope";
    public const string Result = "result";

    /// <summary>A read model of a plant's present figures. It is named like a stream, but has no events.</summary>
    public const string Figures = "figures";

    /// <summary>
    /// One stream for all plants, so that statements have one order and no tonne can be signed twice.
    /// </summary>
    public const string Registry = "registry";

    /// <summary>One stream for all plants, of API keys.</summary>
    public const string Keys = "keys";

    /// <summary>Stands for the plant in the name of a stream that all plants share.</summary>
    public const string AllPlants = "*";

    public static IReadOnlyList<string> OfPlant { get; } = [Plant, Readings, Quality, Assessment, Envelope, Result];

    /// <summary>The streams that people write to. The others are calculated from them.</summary>
    public static IReadOnlyList<string> Entered { get; } = [Plant, Readings, Quality];

    public static string Name(string kind, string plant) => $"{kind}/{plant}";

    public static Position Of(this IEnumerable<Position> positions, string kind) =>
        positions.FirstOrDefault(position => KindOf(position.Stream) == kind)
        ?? throw new InvalidDataException($"No {kind} stream is pinned.");

    public static string KindOf(string stream) => stream.Split('/')[0];

    public static string PlantOf(string stream) => stream[(stream.IndexOf('/', StringComparison.Ordinal) + 1)..];
}

/// <summary>The answer to a write. Pass its positions as <c>after</c> to wait for a result that covers it.</summary>
public sealed record Receipt(bool Changed, IReadOnlyList<Position> Positions);

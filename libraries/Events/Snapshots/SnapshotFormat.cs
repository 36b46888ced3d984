using Ostwald.Contracts.Json;

namespace Ostwald.Events.Snapshots;

/// <summary>
/// How a stream's state is saved, so that a fold can start from it and not from the first event. A snapshot is never
/// the record: it can be dropped, and is then made again. A large state keeps most of itself in pages, which are read
/// only when they are needed.
/// </summary>
/// <param name="Version">Raise it whenever the state or its encoding changes. Other versions are then ignored.</param>
public sealed record SnapshotFormat<TState>(
    int Version,
    Func<TState, IPageWriter, byte[]> Write,
    Func<byte[], IPageReader, TState> Read
);

public static class SnapshotFormat
{
    /// <summary>For a state that is small, and is whole in its JSON.</summary>
    public static SnapshotFormat<TState> Json<TState>(int version) =>
        new(version, (state, _) => OstwaldJson.Write(state), (json, _) => OstwaldJson.Read<TState>(json));
}

public interface IPageWriter
{
    /// <param name="content">Null for a page that is stored already.</param>
    void Keep(string sha256, byte[]? content);
}

public interface IPageReader
{
    /// <summary>The page with this hash. What <paramref name="decode"/> gives may be kept, and shared.</summary>
    TContent Read<TContent>(string sha256, Func<byte[], TContent> decode)
        where TContent : class;
}

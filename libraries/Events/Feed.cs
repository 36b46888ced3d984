using Ostwald.Contracts.Messages;
using Ostwald.Events.Snapshots;

namespace Ostwald.Events;

/// <summary>A kind of stream that a service keeps a copy of.</summary>
public abstract record FeedKind(string Kind)
{
    /// <summary>Its owner may drop it and work it out again, so it is no witness to any history.</summary>
    public bool IsReadModel { get; init; }

    /// <summary>Whether its messages are folded into a snapshot from time to time, and then dropped.</summary>
    public abstract bool IsCompacted { get; }
}

/// <summary>A kind of stream as other services see it: the messages that its owner publishes, and their fold.</summary>
public sealed record Feed<TMessage, TState>(string Kind, TState Empty, Func<TState, TMessage, TState> Apply)
    : FeedKind(Kind)
    where TMessage : class, IPublication
{
    public SnapshotFormat<TState>? Snapshot { get; init; }

    public override bool IsCompacted => Snapshot is not null;
}

using Ostwald.Contracts.Messages;

namespace Ostwald.Events;

/// <summary>A kind of stream as other services see it: the messages that its owner publishes, and their fold.</summary>
public sealed record Feed<TMessage, TState>(string Kind, TState Empty, Func<TState, TMessage, TState> Apply)
    where TMessage : class, IPublication;

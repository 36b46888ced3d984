using Ostwald.Contracts.Streams;

namespace Ostwald.Events;

/// <summary>The state of a stream that is calculated from others.</summary>
public interface IDerivedRecord
{
    /// <summary>Where those others stood when its latest event was made.</summary>
    IReadOnlyList<Position> Inputs { get; }
}

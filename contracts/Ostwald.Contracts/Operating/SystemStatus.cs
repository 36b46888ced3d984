namespace Ostwald.Contracts.Operating;

/// <summary>Lag alone does not make the system unhealthy, since every write causes some.</summary>
public sealed record SystemStatus(bool Healthy, IReadOnlyList<ServiceStatus> Services);

/// <summary>A service's status, as one of its replicas sees it. A figure that could not be read is null.</summary>
public sealed record ServiceStatus(string Service, bool Reachable)
{
    public bool BrokerConnected { get; init; }

    /// <summary>Events that are committed and not yet published.</summary>
    public long? DaemonLag { get; init; }

    /// <summary>Versions of other services' streams that it has not received.</summary>
    public long? ConsumerLag { get; init; }

    public int? RecalculationsWaiting { get; init; }

    public long? DeadLetters { get; init; }

    /// <summary>Streams whose owner has less than, or something other than, what it once published.</summary>
    public IReadOnlyList<string> Diverged { get; init; } = [];
}

/// <summary>How many messages were retried, or streams fetched again, in one service.</summary>
public sealed record Mended(string Service, long Count);

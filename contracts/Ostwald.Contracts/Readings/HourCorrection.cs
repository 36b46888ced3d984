namespace Ostwald.Contracts.Readings;

/// <summary>Something that was done to an hour's readings after they were stored.</summary>
public sealed record HourCorrection(DateTimeOffset Time, string Author, string? Reason)
{
    /// <summary>The values that were replaced, as they were logged.</summary>
    public IReadOnlyList<ReplacedValue> Replaced { get; init; } = [];

    /// <summary>The channels that were invalidated.</summary>
    public IReadOnlyList<Channel>? Invalidated { get; init; }

    /// <summary>The channels of an invalidation that was lifted.</summary>
    public IReadOnlyList<Channel>? Lifted { get; init; }
}

/// <param name="Now">Absent if the reading has gone.</param>
public sealed record ReplacedValue(DateTimeOffset Time, Channel Channel, double Was, double? Now);

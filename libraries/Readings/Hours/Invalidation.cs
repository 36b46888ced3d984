using Ostwald.Contracts.Readings;

namespace Ostwald.Readings.Hours;

/// <summary>Readings that a correction has struck out. They stay in their blocks, and count as missing.</summary>
public sealed record Invalidation(string Id, IReadOnlyList<Channel> Channels, DateTimeOffset From, DateTimeOffset To);

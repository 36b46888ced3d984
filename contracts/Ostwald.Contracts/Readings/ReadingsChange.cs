using Ostwald.Contracts.Findings;

namespace Ostwald.Contracts.Readings;

/// <summary>
/// How many readings a full hour of a mapped channel has. A constant channel is a stated value, not a measured one.
/// </summary>
public sealed record ChannelRate(double ReadingsPerHour, bool Constant = false);

public sealed record ProductionDay(DateOnly Date, double Tonnes, double ConcentrationPercent = 100);

/// <summary>New channels discard every hour: the changes that follow give them again under the new mapping.</summary>
public sealed record ReadingsChange(
    IReadOnlyDictionary<Channel, ChannelRate>? Channels = null,
    HourBatch? Hours = null,
    IReadOnlyList<ProductionDay>? Production = null,
    IReadOnlyList<DateOnly>? WithdrawnDays = null
)
{
    /// <summary>True if <see cref="Production"/> comes from a log that has no column for the acid's strength.</summary>
    public bool? StrengthIsAssumed { get; init; }

    public MisreadFile? Misread { get; init; }

    /// <summary>The hash of a file that is no longer in doubt, because it was read again or withdrawn.</summary>
    public string? SettledFile { get; init; }
}

/// <summary>A stored file that today's reader reads otherwise than the version that read it, or refuses.</summary>
/// <param name="Hours">From the first hour in doubt to the last.</param>
public sealed record MisreadFile(string Name, string Sha256, int ReaderVersion, string Cause, Period Hours);

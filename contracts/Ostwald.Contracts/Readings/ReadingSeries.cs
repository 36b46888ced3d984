using Ostwald.Contracts.Plants;

namespace Ostwald.Contracts.Readings;

public enum Resolution
{
    Raw,
    Minute,
    Hour,
    Day,
}

/// <summary>When there are more rows, <see cref="Next"/> is the time from which to ask again.</summary>
public sealed record ReadingSeries(
    Resolution Resolution,
    IReadOnlyDictionary<Channel, string> Units,
    IReadOnlyList<SeriesRow> Rows,
    DateTimeOffset? Next = null
);

/// <summary><see cref="Time"/> is the start of the reading's interval, minute, hour or day.</summary>
public sealed record SeriesRow(DateTimeOffset Time, IReadOnlyDictionary<Channel, double> Values)
{
    /// <summary>How many readings each mean has.</summary>
    public IReadOnlyDictionary<Channel, int>? Counts { get; init; }

    /// <summary>Raw values that enter no mean: invalidated, out of range, or lacking what converts them.</summary>
    public IReadOnlyList<Channel>? Unused { get; init; }
}

public sealed record ImportPreview(string File, IReadOnlyList<TableReport> Tables, ReadingSeries FirstHours);

/// <summary>A production log has no <see cref="Tables"/>.</summary>
public sealed record OriginalFile(string Name, string Sha256, IReadOnlyList<TableReport> Tables)
{
    /// <summary>The version of the reader under which it is read. Absent means 1.</summary>
    public int? ReaderVersion { get; init; }

    /// <summary>How today's reader disagrees with the version that read it, if it does.</summary>
    public string? Misreading { get; init; }
}

/// <summary>Without <see cref="Channels"/>, all of them.</summary>
public sealed record InvalidationRequest(
    PlantTime From,
    PlantTime To,
    string Reason,
    IEnumerable<Channel>? Channels = null
);

using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Streams;

namespace Ostwald.Contracts.Readings;

/// <summary>What an upload held, and what it added to the record.</summary>
public sealed record ImportReport(
    string File,
    string Sha256,
    bool Changed,
    IReadOnlyList<Position> Positions,
    int ChangedHours,
    long ReplacedValues,
    IReadOnlyList<TableReport> Tables
);

/// <summary>
/// How one text file or sheet was read. <see cref="Readings"/> counts the usable values of each channel.
/// </summary>
public sealed record TableReport(
    string Name,
    string Encoding,
    string? Separator,
    string Shape,
    long HeaderLine,
    long Rows,
    IReadOnlyDictionary<Channel, long> Readings
)
{
    public IReadOnlyList<string> Headers { get; init; } = [];

    /// <summary>The mapped channels that it has a column or a tag for.</summary>
    public IReadOnlyList<Channel> Channels { get; init; } = [];

    public DateOrder? DateOrder { get; init; }

    public DecimalMark? DecimalMark { get; init; }

    public DateTimeOffset? First { get; init; }

    public DateTimeOffset? Last { get; init; }

    /// <summary>Unit rows, remarks, totals, and rows of tags that are not mapped.</summary>
    public long SkippedRows { get; init; }

    /// <summary>Rows that end before their last mapped column.</summary>
    public long ShortRows { get; init; }

    public IReadOnlyList<MissingValues> Missing { get; init; } = [];

    /// <summary>Runs of whole hours without a reading. <see cref="Gaps"/> lists the first 20.</summary>
    public int GapCount { get; init; }

    public IReadOnlyList<Period> Gaps { get; init; } = [];

    /// <summary>The time zone or offset that its header states.</summary>
    public string? Zone { get; init; }

    /// <summary>The headers of the columns that were read as quality flags.</summary>
    public IReadOnlyList<string>? FlagColumns { get; init; }

    /// <summary>The channels whose readings do not come at the mapping's interval in most hours.</summary>
    public IReadOnlyList<Channel>? Irregular { get; init; }
}

public sealed record MissingValues(Channel Channel, string Reason, long Count, long FirstLine);

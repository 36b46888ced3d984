using Ostwald.Contracts.Streams;

namespace Ostwald.Contracts.Readings;

/// <summary>What came of reading a stored file again under today's reader.</summary>
/// <param name="Changed">False if the file had already been read under <paramref name="ReaderVersion"/>.</param>
/// <param name="StoredHours">The hours that differ or, if an hour has gone, all of the plant's.</param>
/// <param name="ChangedDays">Days of production that were logged or withdrawn.</param>
public sealed record RereadReport(
    string Sha256,
    int ReaderVersion,
    bool Changed,
    IReadOnlyList<Position> Positions,
    int StoredHours,
    int ChangedDays
);

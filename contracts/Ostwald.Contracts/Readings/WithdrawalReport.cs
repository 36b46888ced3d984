using Ostwald.Contracts.Streams;

namespace Ostwald.Contracts.Readings;

/// <summary>What came of withdrawing a file.</summary>
/// <param name="Changed">False if it had already been withdrawn.</param>
/// <param name="RemovedHours">The hours that no other file and no live reading covers.</param>
/// <param name="ChangedDays">Days of production that were withdrawn, or went back to an earlier log's figures.</param>
public sealed record WithdrawalReport(
    string Sha256,
    bool Changed,
    IReadOnlyList<Position> Positions,
    int RemovedHours,
    int ChangedDays
);

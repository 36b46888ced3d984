using Ostwald.Acquisition.Rules.Hours;
using Ostwald.Contracts.Readings;

namespace Ostwald.Acquisition.Rules.Record;

/// <summary>Discards every hour and block. The events after it, in the same commit, give them again from the originals.</summary>
public sealed record MappingSet(Mapping Mapping);

/// <summary>An original, kept by its hash. One that <paramref name="Overrides"/> corrects values already stored.</summary>
public sealed record FileImported(string Name, string Sha256, long Bytes, bool Overrides, IReadOnlyList<TableReport> Tables);

/// <summary>The means that these hours now have. A block, given by its hash, takes the place of its hour's earlier ones.</summary>
public sealed record HoursStored(long[] BlockHoursUnixSeconds, string[] BlockHashes, HourBatch Hours);

/// <summary>Blocks that add to their hours, and are their own originals. The hours are open until their means are stored.</summary>
public sealed record LiveReadingsReceived(long[] BlockHoursUnixSeconds, string[] BlockHashes, int Rows, long LatestUnixMilliseconds);

public sealed record ReadingsInvalidated(Invalidation Invalidation);

public sealed record InvalidationLifted(string Id);

/// <summary>A log that came as a file is kept by its hash, with the mapping under which its dates and numbers were read.</summary>
public sealed record ProductionLogged(IReadOnlyList<ProductionDay> Days, string? Name = null, string? Sha256 = null, Mapping? Mapping = null);

public sealed record ProductionWithdrawn(IReadOnlyList<DateOnly> Dates);

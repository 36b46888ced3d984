using Ostwald.Contracts.Streams;
using Ostwald.Quality.Record;
using Ostwald.Readings.Record;

namespace Ostwald.Audit.History;

/// <summary>Lists the content that a plant's events name by hash, without keeping the hours' means.</summary>
internal static class NamedBlobs
{
    public static List<BlobReference> In(IEnumerable<object> readingsEvents, IEnumerable<ReportAttached> reports)
    {
        // The events that come every hour are kept out of the record, which would copy a part of itself for each.
        var record = ReadingsRecord.Stream.Empty;
        var liveBlocks = new List<string>();
        var blocksByHour = new Dictionary<long, string>();
        foreach (var change in readingsEvents)
        {
            switch (change)
            {
                case LiveReadingsReceived live:
                    liveBlocks.AddRange(live.BlockHashes);
                    break;
                case HoursStored stored:
                    foreach (var (hour, sha256) in stored.BlockHoursUnixSeconds.Zip(stored.BlockHashes))
                    {
                        blocksByHour[hour] = sha256;
                    }

                    break;
                case MappingSet:
                    blocksByHour.Clear();
                    break;
                default:
                    record = ReadingsRecord.Stream.Evolve(record, change);
                    break;
            }
        }

        var blocks = blocksByHour.OrderBy(hour => hour.Key).Select(hour => hour.Value).Concat(liveBlocks);
        var all = record
            .Files.Select(file => Original(file.Sha256, file.Name))
            .Concat(record.ProductionFiles.Select(log => Original(log.Sha256!, log.Name)))
            .Concat(
                reports.Select(report => new BlobReference(StreamKinds.Quality, report.Sha256, "reports", report.Name))
            )
            .Concat(blocks.Select(sha256 => new BlobReference(StreamKinds.Readings, sha256, "blocks")));
        return [.. all.DistinctBy(blob => blob.Sha256)];
    }

    private static BlobReference Original(string sha256, string? name) =>
        new(StreamKinds.Readings, sha256, "originals", name);
}

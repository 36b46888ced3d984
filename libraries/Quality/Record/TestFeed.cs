using Ostwald.Contracts.Messages;
using Ostwald.Contracts.Streams;
using Ostwald.Events;

namespace Ostwald.Quality.Record;

/// <summary>A plant's analysers and tests, for a service that runs the quality rules itself.</summary>
public static class TestFeed
{
    public static Feed<TestsPublished, QualityRecord> Tests { get; } =
        new(StreamKinds.Quality, QualityRecord.None, Apply);

    private static QualityRecord Apply(QualityRecord record, TestsPublished message) =>
        message.Events.Select(QualityRecord.Stream.Decode).Aggregate(record, QualityRecord.Stream.Evolve);
}

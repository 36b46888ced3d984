using System.Collections.Immutable;
using Ostwald.Contracts.Messages;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Results;
using Ostwald.Contracts.Statements;
using Ostwald.Contracts.Streams;
using Ostwald.Events;
using Ostwald.Plants.Hours;

namespace Ostwald.Plants.Record;

/// <summary>What one service can follow of another's streams.</summary>
public static class Feed
{
    public static Feed<PlantPublished, Plant?> Plant { get; } =
        new(StreamKinds.Plant, null, (_, message) => message.Plant);

    public static Feed<HoursPublished, PlantReadings> Hours { get; } =
        new(StreamKinds.Readings, PlantReadings.None, WithChanges) { Snapshot = ReadingsSnapshot.Format };

    public static Feed<AssessmentPublished, AssessmentPublished?> Assessment { get; } =
        new(StreamKinds.Assessment, null, (_, message) => message);

    public static Feed<EnvelopePublished, EnvelopePublished?> Envelope { get; } =
        new(StreamKinds.Envelope, null, (_, message) => message);

    /// <summary>The last result that was recorded.</summary>
    public static Feed<ResultPublished, PlantResult?> Result { get; } =
        new(StreamKinds.Result, null, (_, message) => message.Result);

    /// <summary>What the hours since the last recorded result have changed.</summary>
    public static Feed<FiguresPublished, FiguresPublished?> Figures { get; } =
        new(StreamKinds.Figures, null, (_, message) => message) { IsReadModel = true };

    public static Feed<StatementsPublished, ImmutableList<StatementChange>> Statements { get; } =
        new(StreamKinds.Registry, [], (changes, message) => changes.AddRange(message.Changes));

    private static PlantReadings WithChanges(PlantReadings readings, HoursPublished message) =>
        message.Changes.Aggregate(readings, (soFar, change) => soFar.Apply(change));
}

using System.Collections.Immutable;
using Ostwald.Contracts.Messages;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Results;
using Ostwald.Contracts.Statements;
using Ostwald.Contracts.Streams;
using Ostwald.Events;
using Ostwald.Plants.Hours;

namespace Ostwald.Plants.Record;

/// <summary>The streams that one service can follow from another, and how each message updates its copy.</summary>
public static class Feed
{
    public static Feed<PlantPublished, Plant?> Plant { get; } =
        new(StreamKinds.Plant, null, (_, message) => message.Plant);

    public static Feed<HoursPublished, PlantReadings> Hours { get; } =
        new(StreamKinds.Readings, PlantReadings.None, (readings, message) =>
            message.Changes.Aggregate(readings, (soFar, change) => soFar.Apply(change))
        );

    public static Feed<AssessmentPublished, AssessmentPublished?> Assessment { get; } =
        new(StreamKinds.Assessment, null, (_, message) => message);

    public static Feed<EnvelopePublished, EnvelopePublished?> Envelope { get; } =
        new(StreamKinds.Envelope, null, (_, message) => message);

    public static Feed<ResultPublished, PlantResult?> Result { get; } =
        new(StreamKinds.Result, null, (_, message) => message.Result);

    public static Feed<StatementsPublished, ImmutableList<StatementChange>> Statements { get; } =
        new(StreamKinds.Registry, [], (changes, message) => changes.AddRange(message.Changes));
}

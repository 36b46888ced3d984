using System.Collections.Immutable;
using Ostwald.Contracts.Messages;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Results;
using Ostwald.Contracts.Statements;
using Ostwald.Contracts.Streams;

namespace Ostwald.ServiceDefaults.Feeds;

/// <summary>Another service's stream as a consumer sees it.</summary>
public interface IFeed
{
    string Kind { get; }

    Task CatchUpAsync(Copies copies, string plant, CancellationToken cancel);

    void AddConsumer(MassTransit.IBusRegistrationConfigurator bus);
}

public sealed record Feed<TMessage, TState>(string Kind, TState Empty, Func<TState, TMessage, TState> Apply) : IFeed
    where TMessage : class, IPublication
{
    public Task CatchUpAsync(Copies copies, string plant, CancellationToken cancel) => copies.CatchUpAsync<TMessage>(StreamKinds.Name(Kind, plant), cancel);

    public void AddConsumer(MassTransit.IBusRegistrationConfigurator bus) => bus.AddConsumer<PublicationConsumer<TMessage>>();
}

public static class Feed
{
    public static Feed<PlantPublished, Plant?> Plant { get; } = new(StreamKinds.Plant, null, (_, message) => message.Plant);

    public static Feed<HoursPublished, PlantReadings> Hours { get; } =
        new(StreamKinds.Readings, PlantReadings.None, (readings, message) => message.Changes.Aggregate(readings, (soFar, change) => soFar.Apply(change)));

    public static Feed<AssessmentPublished, AssessmentPublished?> Assessment { get; } = new(StreamKinds.Assessment, null, (_, message) => message);

    public static Feed<EnvelopePublished, EnvelopePublished?> Envelope { get; } = new(StreamKinds.Envelope, null, (_, message) => message);

    public static Feed<ResultPublished, PlantResult?> Result { get; } = new(StreamKinds.Result, null, (_, message) => message.Result);

    public static Feed<StatementsPublished, ImmutableList<StatementChange>> Statements { get; } = new(StreamKinds.Registry, [], (changes, message) => changes.AddRange(message.Changes));
}

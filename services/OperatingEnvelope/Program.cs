using Ostwald.Contracts.Messages;
using Ostwald.Contracts.Operating;
using Ostwald.Envelopes.Record;
using Ostwald.OperatingEnvelope.Assessing;
using Ostwald.Plants.Record;
using Ostwald.ServiceDefaults.Calculating;
using Ostwald.ServiceDefaults.Feeds;
using Ostwald.ServiceDefaults.Hosting;
using Ostwald.ServiceDefaults.Store;

return await ServiceHost.RunAsync(
    Service.OperatingEnvelope,
    args,
    builder =>
    {
        builder.Follow(
            Service.OperatingEnvelope,
            Feed.Plant.Followed(),
            Feed.Hours.Followed(),
            Feed.Assessment.Followed()
        );
        builder.Services.AddSingleton<IRecalculation, AssessEnvelope>();
    },
    ReadEnvelope.Map,
    streams:
    [
        EnvelopeRecord.Stream.PublishedWhole(
            (position, record) => new EnvelopePublished(position, record.Inputs, record.RulesVersion, record.Assessment)
        ),
    ]
);

using Ostwald.Contracts.Messages;
using Ostwald.OperatingEnvelope.Assessing;
using Ostwald.OperatingEnvelope.Rules.Record;
using Ostwald.ServiceDefaults.Feeds;
using Ostwald.ServiceDefaults.Hosting;
using Ostwald.ServiceDefaults.Store;

return await ServiceHost.RunAsync(
    Service.OperatingEnvelope,
    args,
    builder =>
    {
        builder.Follow(Service.OperatingEnvelope, Feed.Plant, Feed.Hours, Feed.Assessment);
        builder.Services.AddSingleton<IRecalculation, AssessEnvelope>();
    },
    ReadEnvelope.Map,
    EnvelopeRecord.Stream.PublishedWhole((position, record) => new EnvelopePublished(position, record.Inputs, record.RulesVersion, record.Assessment)));

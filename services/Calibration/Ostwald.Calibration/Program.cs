using Ostwald.Calibration.Assessing;
using Ostwald.Calibration.Rules.Record;
using Ostwald.Calibration.Tests;
using Ostwald.Contracts.Messages;
using Ostwald.ServiceDefaults.Feeds;
using Ostwald.ServiceDefaults.Hosting;
using Ostwald.ServiceDefaults.Store;

return await ServiceHost.RunAsync(
    Service.Calibration,
    args,
    builder =>
    {
        builder.Follow(Service.Calibration, Feed.Plant, Feed.Hours);
        builder.Services.AddSingleton<IRecalculation, AssessQuality>().AddSingleton<QualityLog>();
    },
    app =>
    {
        RecordTests.Map(app);
        ReadTests.Map(app);
        AttachReport.Map(app);
    },
    QualityRecord.Stream.Unpublished(),
    AssessmentRecord.Stream.PublishedWhole((position, record) => new AssessmentPublished(position, record.Inputs, record.RulesVersion, record.Assessment)));

using Ostwald.Calibration.Assessing;
using Ostwald.Calibration.Tests;
using Ostwald.Contracts.Messages;
using Ostwald.Contracts.Operating;
using Ostwald.Plants.Record;
using Ostwald.Quality.Record;
using Ostwald.ServiceDefaults.Calculating;
using Ostwald.ServiceDefaults.Feeds;
using Ostwald.ServiceDefaults.Hosting;
using Ostwald.ServiceDefaults.Store;

return await ServiceHost.RunAsync(
    Service.Calibration,
    args,
    builder =>
    {
        builder.Follow(Service.Calibration, Feed.Plant.Followed(), Feed.Hours.Followed());
        builder.Services.AddSingleton<IRecalculation, AssessQuality>().AddSingleton<QualityLog>();
    },
    app =>
    {
        RecordTests.Map(app);
        ReadTests.Map(app);
        AttachReport.Map(app);
    },
    streams:
    [
        QualityRecord.Stream.PublishedAsChanges(
            (stored, _) => stored,
            (position, after, events) => new TestsPublished(position, after, events)
        ),
        AssessmentRecord.Stream.PublishedWhole(
            (position, record) =>
                new AssessmentPublished(position, record.Inputs, record.RulesVersion, record.Assessment)
        ),
    ]
);

using Ostwald.Acquisition.Corrections;
using Ostwald.Acquisition.Live;
using Ostwald.Acquisition.Mappings;
using Ostwald.Acquisition.Production;
using Ostwald.Acquisition.Readings;
using Ostwald.Contracts.Messages;
using Ostwald.Contracts.Operating;
using Ostwald.Readings.Record;
using Ostwald.ServiceDefaults.Access;
using Ostwald.ServiceDefaults.Feeds;
using Ostwald.ServiceDefaults.Hosting;
using Ostwald.ServiceDefaults.Store;

return await ServiceHost.RunAsync(
    Service.Acquisition,
    args,
    builder =>
    {
        builder.Follow(Service.Acquisition);
        builder.Services.AddSingleton<LiveIntake>().AddHostedService<CloseEndedHours>();
        builder
            .Services.AddSingleton<CheckOldFiles>()
            .AddHostedService(services => services.GetRequiredService<CheckOldFiles>());
        MqttIntake.AddIfSet(builder);
        ReadingsAge.AddIfExported(builder);
    },
    app =>
    {
        app.MapGrpcService<SetMapping>().Allow(Permission.Service);
        app.MapGrpcService<PushReadings>().Allow(Permission.Ingest);
        PushReadings.Map(app);
        ImportFile.Map(app);
        ListFiles.Map(app);
        QueryReadings.Map(app);
        ReadLatest.Map(app);
        ListCorrections.Map(app);
        InvalidateReadings.Map(app);
        RereadFile.Map(app);
        WithdrawFile.Map(app);
        PreviewMapping.Map(app);
        LogProduction.Map(app);
    },
    streams:
    [
        ReadingsRecord.Stream.PublishedAsChanges(
            (_, change) => ReadingsRecord.ChangeOf(change),
            (position, after, changes) => new HoursPublished(position, after, changes)
        ),
    ],
    tables: Inbox.Schema + CheckOldFiles.Schema
);

using Ostwald.Audit.Verifying;
using Ostwald.CampaignLedger.Auditing;
using Ostwald.CampaignLedger.Calculating;
using Ostwald.CampaignLedger.Campaigns;
using Ostwald.CampaignLedger.Emissions;
using Ostwald.CampaignLedger.Issuing;
using Ostwald.CampaignLedger.Keys;
using Ostwald.CampaignLedger.Plants;
using Ostwald.CampaignLedger.Verifying;
using Ostwald.Contracts.Messages;
using Ostwald.Contracts.Operating;
using Ostwald.Crediting.Record;
using Ostwald.Plants.Record;
using Ostwald.ServiceDefaults.Access;
using Ostwald.ServiceDefaults.Calculating;
using Ostwald.ServiceDefaults.Feeds;
using Ostwald.ServiceDefaults.Hosting;
using Ostwald.ServiceDefaults.Store;

return await ServiceHost.RunAsync(
    Service.CampaignLedger,
    args,
    builder =>
    {
        builder.Follow(
            Service.CampaignLedger,
            Feed.Hours.Followed(),
            Feed.Assessment.Followed(),
            Feed.Envelope.Followed()
        );
        builder.Services.AddSingleton<IRecalculation>(services => services.GetRequiredService<CalculateResult>());
        builder
            .Services.AddRunning<ReadModelSender>()
            .AddRunning<ReadingsChecker>()
            .AddSingleton<CheckedReadings>()
            .AddSingleton<CalculateResult>()
            .AddSingleton<CurrentFigures>()
            .AddSingleton<PlantLog>()
            .AddSingleton<PlantMappings>()
            .AddSingleton<Rechecks>()
            .AddSingleton<SignedReadings>()
            .AddSingleton<RegistryLog>()
            .AddSingleton<StoredEvidence>()
            .AddSingleton(new SigningKey(builder.Configuration));
    },
    app =>
    {
        app.MapGrpcService<FindKey>().Allow(Permission.Service);
        RegisterPlant.Map(app);
        PreviewSettings.Map(app);
        ReadPlants.Map(app);
        StartCampaign.Map(app);
        CloseCampaign.Map(app);
        RemoveCampaign.Map(app);
        KeepRecords.Map(app);
        Explore.Map(app);
        ReportYears.Map(app);
        ArchivePlant.Map(app);
        VerifySubject.Map(app);
        ListSubmissions.Map(app);
        RevokeStatement.Map(app);
        RecordCredits.Map(app);
        ReadStatements.Map(app);
        ReplayCampaign.Map(app);
        ExportBundle.Map(app);
        ExportRecord.Map(app);
        ManageKeys.Map(app);
    },
    streams:
    [
        PlantStream.Stream.PublishedWhole((position, plant) => new PlantPublished(position, plant!)),
        ResultStream.Stream.PublishedWhole((position, result) => new ResultPublished(position, result!)),
        RegistryStream.Stream.PublishedAsChanges(RegistryStream.ChangeOf, (position, after, changes) =>
            new StatementsPublished(position, after, changes)
        ),
        KeyRing.Stream.Unpublished(),
    ],
    tables: SignedReadings.Schema + Rechecks.Schema
);

using Ostwald.Contracts.Operating;
using Ostwald.Plants.Record;
using Ostwald.Reporting.Alerts;
using Ostwald.Reporting.Console;
using Ostwald.Reporting.Downloads;
using Ostwald.Reporting.Operating;
using Ostwald.Reporting.Reductions;
using Ostwald.Reporting.Results;
using Ostwald.ServiceDefaults.Access;
using Ostwald.ServiceDefaults.Feeds;
using Ostwald.ServiceDefaults.Hosting;

return await ServiceHost.RunAsync(
    Service.Reporting,
    args,
    builder =>
    {
        builder.Follow(Service.Reporting, Feed.Result.Followed(), Feed.Figures.Followed(), Feed.Statements.Followed());
        builder.Services.AddSingleton<StatementBook>();
        builder.AddConsole();
    },
    app =>
    {
        app.MapGrpcService<VerifiedReductionsService>().Allow(Permission.ReadVerified);
        app.MapConsole();
        ReadResults.Map(app);
        OperateSystem.Map(app);
        ListReductions.Map(app);
        ManageAlerts.Map(app);
        Download.Map(app);
    }
);

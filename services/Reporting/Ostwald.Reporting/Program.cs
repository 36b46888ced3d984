using Ostwald.Reporting.Downloads;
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
        builder.Follow(Service.Reporting, Feed.Result, Feed.Statements);
        builder.Services.AddSingleton<StatementBook>();
    },
    app =>
    {
        app.MapGrpcService<VerifiedReductionsService>().Allow(Permission.ReadVerified);
        ReadResults.Map(app);
        ListReductions.Map(app);
        Download.Map(app);
    });

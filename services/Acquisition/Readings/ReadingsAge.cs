using System.Diagnostics.Metrics;
using Npgsql;
using Ostwald.Contracts.Streams;
using Ostwald.ServiceDefaults.Hosting;
using Ostwald.ServiceDefaults.Store;

namespace Ostwald.Acquisition.Readings;

/// <summary>The metric that shows a silent logger. While it cannot be measured it is left out.</summary>
internal sealed class ReadingsAge(NpgsqlDataSource source, TimeProvider time, ILogger<ReadingsAge> logger)
    : BackgroundService
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(15);

    private List<Measurement<double>> agesSeconds = [];

    public static void AddIfExported(WebApplicationBuilder builder)
    {
        if (Telemetry.IsExported(builder.Configuration))
        {
            builder.Services.AddHostedService<ReadingsAge>();
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        Telemetry.Meter.CreateObservableGauge(
            "ostwald.readings.age",
            () => agesSeconds,
            "s",
            "Time since a plant's record of readings last changed."
        );
        using var timer = new PeriodicTimer(Interval, time);
        do
        {
            var measured = await logger.TryAsync("Measuring", () => MeasureAsync(stoppingToken), stoppingToken);
            if (!measured)
            {
                agesSeconds = [];
            }
        } while (await timer.WaitForNextTickAsync(stoppingToken));
    }

    private static Measurement<double> ReadAge(NpgsqlDataReader row)
    {
        var plant = StreamKinds.PlantOf(row.GetString(0));
        return new Measurement<double>(row.GetDouble(1), KeyValuePair.Create<string, object?>("plant", plant));
    }

    private async Task MeasureAsync(CancellationToken cancel)
    {
        const string Sql = "select id, extract(epoch from now() - timestamp)::float8 from mt_streams";
        await using var connection = await source.OpenConnectionAsync(cancel);
        agesSeconds = await connection.QueryAsync(Sql, ReadAge, cancel).ToListAsync(cancel);
    }
}

using System.Diagnostics;
using System.Diagnostics.Metrics;
using OpenTelemetry;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;
using Ostwald.Contracts.Operating;

namespace Ostwald.ServiceDefaults.Hosting;

/// <summary>Traces, metrics and JSON logs. They are exported when OTEL_EXPORTER_OTLP_ENDPOINT is set.</summary>
public static class Telemetry
{
    private const string Name = "Ostwald";

    // At the level Information, these log every request with its query, and every SQL statement.
    private static readonly string[] NoisyCategories =
    [
        "Microsoft.AspNetCore",
        "System.Net.Http",
        "Npgsql",
        "Yarp",
        "Marten",
        "JasperFx",
        "Grpc",
        "Ostwald.ServiceDefaults.Access",
    ];

    public static ActivitySource Source { get; } = new(Name);

    public static Meter Meter { get; } = new(Name);

    public static bool IsExported(IConfiguration settings) =>
        !string.IsNullOrEmpty(settings["OTEL_EXPORTER_OTLP_ENDPOINT"]);

    internal static void AddTelemetry(this WebApplicationBuilder builder, Service service)
    {
        builder
            .Logging.ClearProviders()
            .AddJsonConsole(json =>
            {
                json.TimestampFormat = "O";
                json.UseUtcTimestamp = true;
                json.IncludeScopes = true;
            });
        foreach (var category in NoisyCategories)
        {
            builder.Logging.AddFilter(category, LogLevel.Warning);
        }

        if (!IsExported(builder.Configuration))
        {
            return;
        }

        builder
            .Services.AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService($"ostwald-{service}".ToLowerInvariant()))
            .WithTracing(traces =>
                traces
                    .AddSource(Name, "MassTransit")
                    .AddAspNetCoreInstrumentation(requests =>
                        requests.Filter = context => !IsRoutine(context.Request.Path)
                    )
                    .AddHttpClientInstrumentation(calls =>
                        calls.FilterHttpRequestMessage = request => !IsRoutine(request.RequestUri?.AbsolutePath)
                    )
            )
            .WithMetrics(metrics =>
                metrics.AddMeter(Name, "MassTransit", "System.Runtime").AddAspNetCoreInstrumentation()
            )
            .WithLogging()
            .UseOtlpExporter();
    }

    // Health checks and the sweep's polling would drown every other trace.
    private static bool IsRoutine(string? path) =>
        path is not null
        && (path.StartsWith("/health", StringComparison.Ordinal) || path.EndsWith("/Heads", StringComparison.Ordinal));
}

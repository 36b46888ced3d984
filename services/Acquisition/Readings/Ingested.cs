using System.Diagnostics.Metrics;
using Ostwald.ServiceDefaults.Hosting;

namespace Ostwald.Acquisition.Readings;

/// <summary>The metric of how many rows come in, from files and live.</summary>
internal static class Ingested
{
    private static readonly Counter<long> Rows = Telemetry.Meter.CreateCounter<long>(
        "ostwald.ingest.rows",
        description: "Rows of readings that were acknowledged."
    );

    public static void Count(long rows, string source) =>
        Rows.Add(rows, KeyValuePair.Create<string, object?>("source", source));
}

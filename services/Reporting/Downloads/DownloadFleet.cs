using System.Text;
using Ostwald.Audit.Issuing;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Results;
using Ostwald.Contracts.Streams;
using Ostwald.Plants.Record;
using Ostwald.Reporting.Results;
using Ostwald.Reports.Fleet;
using Ostwald.ServiceDefaults.Access;
using Ostwald.ServiceDefaults.Feeds;
using Ostwald.ServiceDefaults.Http;

namespace Ostwald.Reporting.Downloads;

internal static class DownloadFleet
{
    public static void Map(WebApplication app) =>
        app.MapGet($"{Routes.Api}/reports/fleet", DownloadAsync)
            .Produces<Stream>(StatusCodes.Status200OK, "text/csv", Download.XlsxType)
            .For(
                Permission.Read,
                "getFleetSummary",
                "Calculated and signed tonnes by plant and vintage, for the caller's plants. 'format' is csv or xlsx."
            );

    private static async Task<IResult> DownloadAsync(
        string? format,
        HttpContext context,
        Copies copies,
        PlantStates states,
        CancellationToken cancel
    )
    {
        BadInputException.Unless(format is null or "csv" or "xlsx", "format", "Use csv or xlsx.");
        var heads = await copies.HeadsAsync(Feed.Result, cancel);
        var plants = heads.Select(head => StreamKinds.PlantOf(head.Stream)).Where(context.Caller().Reaches);
        List<PlantResult> results = [];
        foreach (var plant in plants)
        {
            if (await states.ReadPresentAsync(plant, cancel) is { Archived: not true } result)
            {
                results.Add(result);
            }
        }

        var statements = await copies.ReadCurrentAsync(Feed.Statements, StreamKinds.AllPlants, cancel);
        var fleet = new FleetSummary(results, ListedReductions.StatementsOf(statements.State));
        context.Response.Headers.CacheControl = "private, no-store";
        return format == "xlsx"
            ? TypedResults.File(await fleet.AsXlsxAsync(cancel), Download.XlsxType, "fleet.xlsx")
            : TypedResults.File(Encoding.UTF8.GetBytes(fleet.AsCsv()), "text/csv; charset=utf-8", "fleet.csv");
    }
}

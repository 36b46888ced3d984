using Ostwald.CampaignLedger.Auditing;
using Ostwald.CampaignLedger.Plants;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Results;
using Ostwald.Contracts.Streams;
using Ostwald.Crediting;
using Ostwald.Crediting.Annual;
using Ostwald.Crediting.Comparing;
using Ostwald.Crediting.Estimating;
using Ostwald.Crediting.Explaining;
using Ostwald.Crediting.Results;
using Ostwald.Quality.Record;
using Ostwald.ServiceDefaults.Access;
using Ostwald.ServiceDefaults.Http;

namespace Ostwald.CampaignLedger.Calculating;

/// <summary>Questions about the figures. None changes the record.</summary>
internal static class Explore
{
    public static void Map(WebApplication app)
    {
        app.MapGet($"{Routes.Plant}/calculation", async (string id, string? methodology, HttpContext context) =>
                (await LedgerAsync(id, methodology, context)).Result()
            )
            .For(Permission.Read, "The result under another 'methodology', without changing the record.");
        app.MapGet($"{Routes.Plant}/comparison", async (string id, HttpContext context) =>
                (await InputsAsync(id, context)).Compare()
            )
            .For(Permission.Read, "The figures under all five methodologies, and the rules that make the difference.");
        app.MapGet(
                $"{ChangeCampaigns.Route}/explanation",
                async (string id, string campaign, string? methodology, HttpContext context) =>
                    Equations.Explain(await LedgerAsync(id, methodology, context), campaign)
            )
            .For(
                Permission.Read,
                "Each figure's equation, numbers and clause, and the bridge from the plain sum of hourly mass to the credited tonnes."
            );
        app.MapGet(
                $"{ChangeCampaigns.Route}/hours",
                async (string id, string campaign, string? methodology, HttpContext context) =>
                    HourAccounts.OfCampaign(await LedgerAsync(id, methodology, context), campaign)
            )
            .For(Permission.Read, "Why each of the campaign's hours was used, dropped or substituted.");
        app.MapGet(
                $"{Routes.Plant}/hours/{{time}}",
                async (string id, string time, string? methodology, HttpContext context) =>
                    HourAccounts.At(await LedgerAsync(id, methodology, context), PlantTime.Parse(time))
            )
            .For(Permission.Read, "Why the hour that holds 'time' was used, dropped or substituted.");
        app.MapGet($"{Routes.Plant}/annual/{{year}}", AnnualAsync)
            .For(Permission.Read, "A calendar year's emissions under the EU ETS.");
        app.MapPost($"{Routes.Api}/estimate", (Body<EstimateInput> body) => body.Read(ExAnteEstimate.Of))
            .For(Permission.Read, "Estimate a project's reductions ahead of time, and store nothing.");
    }

    private static async Task<AnnualResult> AnnualAsync(
        string id,
        int year,
        CurrentFigures figures,
        CancellationToken cancel
    )
    {
        var inputs = await figures.InputsAsync(id, cancel);
        return AnnualEmissions.Of(inputs.Plant, inputs.Readings, inputs.Quality, year);
    }

    private static async Task<Ledger> LedgerAsync(string plant, string? methodology, HttpContext context) =>
        methodology is null
            ? await context
                .RequestServices.GetRequiredService<CurrentFigures>()
                .LedgerAsync(plant, context.RequestAborted)
            : (await InputsAsync(plant, context)).Calculate(methodology);

    // Another methodology changes what the other services would have found, so their rules run here too, from the tests themselves.
    private static async Task<PlantInputs> InputsAsync(string plant, HttpContext context)
    {
        var agreed = await context
            .RequestServices.GetRequiredService<CurrentFigures>()
            .InputsAsync(plant, context.RequestAborted);
        var tests = await context
            .RequestServices.GetRequiredService<Records>()
            .EventsAsync(agreed.Positions.Of(StreamKinds.Quality), context.RequestAborted);
        return new PlantInputs(agreed.Plant, agreed.Readings, QualityRecord.Stream.Fold(tests));
    }
}

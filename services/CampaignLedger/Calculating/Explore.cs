using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Results;
using Ostwald.Crediting;
using Ostwald.Crediting.Comparing;
using Ostwald.Crediting.Estimating;
using Ostwald.Crediting.Explaining;
using Ostwald.Crediting.MonitoringPeriods;
using Ostwald.Crediting.Results;
using Ostwald.Plants.Methodologies;
using Ostwald.ServiceDefaults.Access;
using Ostwald.ServiceDefaults.Calculating;
using Ostwald.ServiceDefaults.Http;

namespace Ostwald.CampaignLedger.Calculating;

/// <summary>Questions about the figures. None changes the record.</summary>
internal static class Explore
{
    public static void Map(WebApplication app)
    {
        app.MapGet($"{Routes.Plant}/calculation", CalculateAsync)
            .For(
                Permission.Read,
                "calculatePlant",
                "The result under another 'methodology', without changing the record."
            );
        app.MapGet($"{Routes.Plant}/comparison", CompareAsync)
            .For(
                Permission.Read,
                "compareMethodologies",
                "The figures under every methodology that the plant has settings for, and the rules that make "
                    + "the difference."
            );
        app.MapGet($"{Routes.Campaign}/explanation", ExplainAsync)
            .For(
                Permission.Read,
                "explainCampaign",
                "Each figure's equation, numbers and clause, "
                    + "and the bridge from the plain sum of hourly mass to the credited tonnes."
            );
        app.MapGet($"{Routes.Campaign}/hours", ExplainHoursAsync)
            .For(Permission.Read, "explainHours", "Why each of the campaign's hours was used, dropped or substituted.");
        app.MapGet($"{Routes.Plant}/hours/{{time}}", ExplainHourAsync)
            .For(Permission.Read, "explainHour", "Why the hour that holds 'time' was used, dropped or substituted.");
        app.MapGet(Routes.Period, PeriodAsync)
            .For(
                Permission.Read,
                "getPeriod",
                "A monitoring period's baseline and project emissions, and its reduction."
            );
        app.MapGet($"{Routes.Plant}/annual/{{year}}", AnnualAsync)
            .For(Permission.Read, "getAnnualEmissions", "A calendar year's emissions under the EU ETS.");
        app.MapPost($"{Routes.Api}/estimate", (Body<EstimateInput> body) => body.Read(ExAnteEstimate.Of))
            .For(
                Permission.Read,
                "estimateReductions",
                "Estimate a project's reductions ahead of time, and store nothing."
            );
    }

    private static async Task<PlantResult> CalculateAsync(string id, string? methodology, HttpContext context)
    {
        var ledger = await LedgerAsync(id, methodology, context);
        return ledger.Result();
    }

    private static async Task<Comparison> CompareAsync(string id, HttpContext context)
    {
        var inputs = await EnteredAsync(id, context);
        return inputs.Compare();
    }

    private static async Task<Explanation> ExplainAsync(
        string id,
        string campaign,
        string? methodology,
        HttpContext context
    ) => Equations.Explain(await LedgerAsync(id, methodology, context), campaign);

    private static async Task<IReadOnlyList<HourAccount>> ExplainHoursAsync(
        string id,
        string campaign,
        string? methodology,
        HttpContext context
    ) => HourAccounts.OfCampaign(await LedgerAsync(id, methodology, context), campaign);

    private static async Task<HourAccount> ExplainHourAsync(
        string id,
        string time,
        string? methodology,
        HttpContext context
    ) => HourAccounts.At(await LedgerAsync(id, methodology, context), PlantTime.Parse(time));

    private static async Task<PeriodResult> PeriodAsync(
        string id,
        string period,
        string? methodology,
        HttpContext context
    )
    {
        var dates = MonitoringPeriod.Parse(period);
        var ledger = await LedgerAsync(id, methodology, context);
        return ledger.Period(dates).WithFindings(ledger.Result());
    }

    private static async Task<AnnualResult> AnnualAsync(string id, int year, HttpContext context)
    {
        var inputs = await EnteredAsync(id, context);
        return inputs.Annual(year);
    }

    private static async Task<Ledger> LedgerAsync(string plant, string? methodology, HttpContext context)
    {
        var inputs = await EnteredAsync(plant, context);
        var calculations = context.RequestServices.GetRequiredService<Calculations>();
        var memo = await calculations.MemoAsync(plant, context.RequestAborted);
        return inputs.Calculate(Methodology.Named(methodology ?? inputs.Plant.Methodology), memo);
    }

    private static async Task<PlantInputs> EnteredAsync(string plant, HttpContext context)
    {
        var figures = context.RequestServices.GetRequiredService<CurrentFigures>();
        var inputs = await figures.InputsAsync(plant, context.RequestAborted);
        return inputs.Entered;
    }
}

using Ostwald.CampaignLedger.Calculating;
using Ostwald.CampaignLedger.Plants;
using Ostwald.CampaignLedger.Verifying;
using Ostwald.Contracts.Emissions;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Statements;
using Ostwald.Contracts.Streams;
using Ostwald.Crediting.Annual;
using Ostwald.Plants.Record;
using Ostwald.Plants.Settings;
using Ostwald.ServiceDefaults.Access;
using Ostwald.ServiceDefaults.Http;

namespace Ostwald.CampaignLedger.Emissions;

internal static class ReportYears
{
    public static void Map(WebApplication app)
    {
        const string Cbam = $"{Routes.Plant}/cbam/{{year}}";
        app.MapGet(Cbam, CbamAsync)
            .For(
                Permission.Read,
                "getEmbeddedEmissions",
                "The emissions embedded in a calendar year's acid under CBAM, and its free allocation."
            );
        app.MapGet($"{Cbam}/inputs", ReadInputsAsync)
            .GivesTag()
            .For(Permission.Read, "getCbamInputs", "A year's electricity, other direct emissions and lots of ammonia.");
        app.MapPut($"{Cbam}/inputs", StateInputsAsync)
            .TakesTag()
            .For(Permission.Operate, "putCbamInputs", "State those. Changing what is recorded needs a 'reason'.");
        app.MapGet(Routes.Year, YearAsync)
            .For(
                Permission.Read,
                "getYear",
                "A year's emissions under CBAM or the EU ETS, as they would be submitted."
            );
        app.MapGet($"{Routes.Api}/verified-emissions", ListStatementsAsync)
            .For(
                Permission.ReadVerified,
                "listVerifiedEmissions",
                "The signed statements of years' emissions in the caller's plants, superseded ones included. "
                    + "None is a reduction."
            );
    }

    private static CbamInputs InputsOf(Plant plant, int year) =>
        plant.Cbam?.Years.GetValueOrDefault(ReportingYear.Of(Scheme.Cbam, year).Year) ?? new CbamInputs();

    private static async Task<CbamResult> CbamAsync(
        string id,
        int year,
        CurrentFigures figures,
        TimeProvider time,
        CancellationToken cancel
    ) => (await YearAsync(id, ReportingYear.Of(Scheme.Cbam, year).Id, figures, time, cancel)).Cbam!;

    private static async Task<YearEmissions> YearAsync(
        string id,
        string report,
        CurrentFigures figures,
        TimeProvider time,
        CancellationToken cancel
    )
    {
        var year = ReportingYear.Parse(report);
        var inputs = await figures.InputsAsync(id, cancel);
        return new ReportedYear(inputs.Entered, year).AsOf(time.GetUtcNow());
    }

    private static async Task<CbamInputs> ReadInputsAsync(string id, int year, HttpContext context, PlantLog log)
    {
        var inputs = InputsOf(await log.ReadAsync(id, context.RequestAborted), year);
        context.Tag(inputs);
        return inputs;
    }

    private static Task<Receipt> StateInputsAsync(
        string id,
        int year,
        string? reason,
        Body<CbamInputs> body,
        HttpContext context,
        PlantLog log
    )
    {
        var inputs = body.Read(stated => CbamCheck.Checked(stated));
        return log.ChangeAsync(id, reason, context, Decide, checksOwnTag: true);

        IEnumerable<object> Decide(Plant plant)
        {
            context.CheckUnchanged(InputsOf(plant, year));
            return CbamEvents.Accept(
                plant.Cbam,
                new CbamFile { Years = new Dictionary<int, CbamInputs> { [year] = inputs } }
            );
        }
    }

    private static async Task<IReadOnlyList<SignedStatement>> ListStatementsAsync(
        string? plant,
        HttpContext context,
        RegistryLog log
    )
    {
        var caller = context.Caller();
        caller.MustReach(plant);
        var registry = await log.ReadAsync(context.RequestAborted);
        var plants = registry
            .Plants.Keys.Where(id => caller.Reaches(id) && (plant ?? id) == id)
            .Order(StringComparer.Ordinal);
        return [.. plants.SelectMany(registry.StatementsOf).Where(signed => signed.Statement.Emissions is not null)];
    }
}

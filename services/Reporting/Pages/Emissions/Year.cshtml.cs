using Microsoft.AspNetCore.Mvc;
using Ostwald.Contracts.Emissions;
using Ostwald.Contracts.Statements;
using Ostwald.Contracts.Streams;
using Ostwald.Reporting.Console;
using Ostwald.Reporting.Console.Settings;

namespace Ostwald.Reporting.Pages.Emissions;

[RequestFormLimits(ValueCountLimit = MostFields)]
public sealed class YearModel(TimeProvider time) : SubjectPage
{
    // Enough for the most lots and sources of electricity that a year may have.
    private const int MostFields = 11_000;

    [FromRoute(Name = "report")]
    public string YearId { get; set; } = "";

    public ReportingYear Year => field ??= ReportingYear.Parse(YearId);

    public YearEmissions Emissions { get; private set; } = null!;

    /// <summary>Null under the EU ETS, which needs none.</summary>
    public SettingsDocument? Inputs { get; private set; }

    public IReadOnlyList<SettingGroup> Groups { get; private set; } = [];

    public string? Tag { get; private set; }

    public override string SubjectRoute => Links.SubjectRoute(PlantId, Year.Id);

    public override bool IsProvisional => Clock.At(time.GetUtcNow()).Year <= Year.Year;

    private string InputsRoute => $"{PlantRoute}/cbam/{Year.Year}/inputs";

    public Task<IActionResult> OnPostInputsAsync(string tag, string? reason) =>
        AttemptAsync(async () =>
        {
            await LoadInputsAsync();
            var json = Inputs!.Edited([.. Groups.SelectMany(group => group.Settings)], Request.Form);
            await Api.SendAsync<Receipt>(
                HttpMethod.Put,
                $"{InputsRoute}{PublicApi.Query(("reason", reason))}",
                json,
                tag
            );
            return Done("The year's inputs are saved.");
        });

    protected override async Task LoadAsync()
    {
        await base.LoadAsync();
        Emissions = await Api.GetAsync<YearEmissions>(SubjectRoute);
        Verification = await Api.GetAsync<Verification>($"{SubjectRoute}/verification");
        if (Year.Scheme == Scheme.Cbam)
        {
            await LoadInputsAsync();
        }
    }

    private async Task LoadInputsAsync()
    {
        var (inputs, tag) = await Api.GetTaggedAsync<CbamInputs>(InputsRoute);

        // A form has no way to show an empty list, which says that no electricity is used.
        var shown = inputs.Electricity is [] ? inputs with { Electricity = [new ElectricitySource(0, 0)] } : inputs;
        Inputs = SettingsDocument.Of(shown);
        Groups = [.. CbamSettings.OfYear(shown)];
        Tag = SentTag ?? tag;
    }
}

using Microsoft.AspNetCore.Mvc;
using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Results;
using Ostwald.Contracts.Statements;
using Ostwald.Reporting.Console;

namespace Ostwald.Reporting.Pages.Campaigns;

public sealed class SummaryModel : CampaignPage
{
    public PlantResult Result { get; private set; } = null!;

    public CampaignResult Figures { get; private set; } = null!;

    /// <summary>Those about this campaign, and those about the whole plant.</summary>
    public IEnumerable<Finding> Findings =>
        Result.Findings.Where(finding => finding.IsOfWholePlant() || finding.Names(Figures.Id));

    public override bool IsProvisional => Figures.Provisional;

    public string ReportRoute => $"{PlantRoute}/reports/monitoring/{Uri.EscapeDataString(Figures.Id)}";

    public Task<IActionResult> OnPostCloseAsync(string end) =>
        ChangeAsync(
            () => Api.PostAsync($"{CampaignRoute}/close", new CampaignEnd(PlantTime.Parse(end))),
            "The campaign is closed."
        );

    public Task<IActionResult> OnPostRemoveAsync(string mistake) =>
        ChangeAsync(
            () => Api.DeleteAsync($"{CampaignRoute}{PublicApi.Query(("reason", mistake))}"),
            "The campaign is removed.",
            PlantLink
        );

    protected override async Task LoadAsync()
    {
        await base.LoadAsync();

        // The verification is fetched while the result is waited for.
        var isProject = Campaign.Kind == CampaignKind.Project && Methodology.EarnsCredits;
        var verification = isProject ? Api.GetAsync<Verification>($"{CampaignRoute}/verification") : null;
        Result = await ResultAsync();
        Figures = Result.Campaign(CampaignId);
        if (Figures.Provisional)
        {
            await LoadAlertsAsync();
        }

        if (verification is not null)
        {
            Verification = await verification;
        }
    }
}

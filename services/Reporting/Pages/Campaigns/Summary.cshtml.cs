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

    /// <summary>Only a project campaign is verified.</summary>
    public Verification? Verification { get; private set; }

    /// <summary>Those about this campaign, and those about the whole plant.</summary>
    public IEnumerable<Finding> Findings =>
        Result.Findings.Where(finding => finding.IsOfWholePlant() || finding.Names(Figures.Id));

    public string BundleRoute =>
        Verification?.Status == VerificationStatus.Verified
            ? $"{CampaignRoute}/bundle"
            : $"{CampaignRoute}/bundle?unsigned=true";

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

    public Task<IActionResult> OnPostSubmitAsync() =>
        ChangeAsync(() => Api.PostAsync($"{CampaignRoute}/submit"), "The campaign is submitted for verification.");

    public Task<IActionResult> OnPostAcceptAsync(int number, string reason) =>
        ChangeAsync(
            () => Api.PostAsync($"{CampaignRoute}/findings/{number}/accept", new Acceptance(reason)),
            "The finding is accepted."
        );

    public Task<IActionResult> OnPostReturnAsync(string comments) =>
        ChangeAsync(
            () => Api.PostAsync($"{CampaignRoute}/return", new ReturnComments(comments)),
            "The campaign is returned to the operator."
        );

    public Task<IActionResult> OnPostSignAsync() =>
        ChangeAsync(() => Api.PostAsync($"{CampaignRoute}/verify"), "The statement is signed.");

    protected override async Task LoadAsync()
    {
        await base.LoadAsync();

        // The verification is fetched while the result is waited for.
        var isProject = Campaign.Kind == CampaignKind.Project;
        var verification = isProject ? Api.GetAsync<Verification>($"{CampaignRoute}/verification") : null;
        Result = await ResultAsync();
        Figures = Result.Campaign(CampaignId);
        if (verification is not null)
        {
            Verification = await verification;
        }
    }
}

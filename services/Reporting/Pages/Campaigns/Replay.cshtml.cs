using Microsoft.AspNetCore.Mvc;
using Ostwald.Contracts.Auditing;
using Ostwald.Reporting.Console;

namespace Ostwald.Reporting.Pages.Campaigns;

public sealed class ReplayModel : CampaignPage
{
    [FromQuery]
    public string? AsOf { get; set; }

    [FromQuery]
    public bool Deep { get; set; }

    [FromQuery]
    public bool Run { get; set; }

    public ReplayResult? Outcome { get; private set; }

    protected override async Task LoadAsync()
    {
        await base.LoadAsync();
        Outcome = Run
            ? await AnswerAsync<ReplayResult>(
                $"{CampaignRoute}/replay{PublicApi.Query(("asOf", AsOf), ("deep", Deep))}"
            )
            : null;
    }
}

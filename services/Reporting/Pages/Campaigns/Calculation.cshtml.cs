using Ostwald.Contracts.Results;
using Ostwald.Reporting.Console;

namespace Ostwald.Reporting.Pages.Campaigns;

public sealed class CalculationModel : CampaignPage
{
    public Explanation Explanation { get; private set; } = null!;

    protected override async Task LoadAsync()
    {
        await base.LoadAsync();
        Explanation = await Api.GetAsync<Explanation>($"{CampaignRoute}/explanation");
    }
}

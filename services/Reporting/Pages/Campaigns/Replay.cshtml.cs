using Microsoft.AspNetCore.Mvc;
using Ostwald.Contracts.Auditing;
using Ostwald.Contracts.Results;
using Ostwald.Reporting.Console;

namespace Ostwald.Reporting.Pages.Campaigns;

public sealed class ReplayModel : CampaignPage
{
    /// <summary>The figures that are shown as recorded and as replayed.</summary>
    public static IReadOnlyList<(string Name, Func<CampaignResult?, double?> ValueOf)> Compared { get; } =
    [
        ("Operating hours", campaign => campaign?.OperatingHours),
        ("Acid, t", campaign => campaign?.AcidTonnes),
        ("Mean flow, Nm³/h", campaign => (campaign as MeasuredResult)?.MeanFlowNm3PerHour),
        ("Mean N2O, mg/Nm³", campaign => (campaign as MeasuredResult)?.MeanConcentrationMgPerNm3),
        ("N2O, t", campaign => (campaign as MeasuredResult)?.N2oTonnes),
        ("Emission factor, t/t", campaign => (campaign as MeasuredResult)?.EmissionFactor),
        ("Reduction, t CO2e", campaign => (campaign as ProjectResult)?.ReductionTonnesCo2e),
    ];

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
        if (Run)
        {
            var query = PublicApi.Query(("asOf", AsOf), ("deep", Deep));
            Outcome = await AnswerAsync<ReplayResult>($"{CampaignRoute}/replay{query}");
        }
    }
}

using Ostwald.Contracts.Results;
using Ostwald.Reports.Spreadsheets;

namespace Ostwald.Reports.Workbook;

/// <summary>
/// Each campaign's ammonia, acid and tail gas, side by side. No figure of the workbook depends on it.
/// </summary>
internal static class ReconciliationSheet
{
    public const string Name = "Reconciliation";

    public static Sheet Of(PlantResult result)
    {
        var campaigns = result.Campaigns.Where(campaign => campaign.Reconciliation is not null).ToList();
        var sheet = new Sheet(Name, [], campaigns.Count);
        Column Total(string header, Look look, Func<Reconciliation, double> total) =>
            sheet.Input(header, look, row => total(campaigns[row].Reconciliation!));

        sheet.Add("Campaign", (_, row) => campaigns[row].Id);
        sheet.Add("Kind", (_, row) => Shown.KindOf(campaigns[row]));
        Total("Hours in the campaign", Look.Whole, sums => sums.ClockHours);
        Total("Operating hours", Look.Whole, sums => sums.OperatingHours);
        Total("Measured hours", Look.Whole, sums => sums.MeasuredHours);
        Total("Hours with ammonia and acid", Look.Whole, sums => sums.BalancedHours);
        var ammonia = Total("Ammonia in those hours, t", Look.Quantity, sums => sums.AmmoniaTonnes);
        var acid = Total("Acid in those hours, t", Look.Quantity, sums => sums.AcidTonnes);
        sheet.Add("Yield, % (85 to 100)", Look.Quantity, row =>
            CampaignSheet.PerTonne(100 * acid[row] * 17 / 63, ammonia[row])
        );
        var gas = Total("Tail gas in the hours with flow and acid, Nm3", Look.Whole, sums => sums.TailGasNm3);
        var acidWithGas = Total("Acid in the hours with flow, t", Look.Quantity, sums => sums.TailGasAcidTonnes);
        sheet.Add("Tail gas, Nm3/t (2,500 to 5,000)", Look.Quantity, row =>
            CampaignSheet.PerTonne(gas[row], acidWithGas[row])
        );
        return sheet;
    }
}

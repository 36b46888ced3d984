using Ostwald.Contracts.Plants;
using Ostwald.Crediting;
using Ostwald.Plants.Methodologies;
using Ostwald.Reports.Spreadsheets;
using static Ostwald.Reports.Spreadsheets.Functions;

namespace Ostwald.Reports.Workbook;

/// <summary>Each legal limit as a factor, from which UNC is not deducted.</summary>
internal sealed class RegulationsSheet
{
    private readonly Column from;
    private readonly Column lowest;

    public RegulationsSheet(Ledger ledger, SettingsSheet settings, BaselineSheet? reference)
    {
        var regulations = ledger.Plant.Regulations.OrderBy(regulation => regulation.From).ToList();
        Sheet = new Sheet("Regulations", [], regulations.Count);
        from = Sheet.Input("In force from", Look.Date, row => SettingsSheet.Serial(regulations[row].From));
        var limit = Sheet.Input("Limit", Look.Fine, row => regulations[row].Limit);
        Sheet.Add("Unit", (_, row) => Shown.UnitOf(regulations[row].Kind));
        var factor = Sheet.Add($"EF_reg, {CampaignSheet.FactorUnit}", Look.Factor, row => regulations[row].Kind switch
            {
                RegulationKind.PerTonne => limit[row] * 1e-3,
                RegulationKind.AnnualMass => limit[row] / settings.CapacityTonnes,
                _ when reference is null => Undefined,
                RegulationKind.MassFlow => CampaignSheet.PerTonne(
                    limit[row] * 1e-3 * reference.Hours.OperatingHours,
                    reference.Hours.AcidTonnes
                ),
                _ => CampaignSheet.PerTonne(
                    CampaignSheet.N2oTonnes(limit[row], reference.Means.FlowNm3PerHour)
                        * reference.Hours.OperatingHours,
                    reference.Hours.AcidTonnes
                ),
            });
        lowest = Sheet.Add("Lowest in force", Look.Factor, (self, row) =>
            row == 0 ? Min(factor[row]) : Min(self.Above(row), factor[row])
        );
        Sheet.Add("Clause and source", (_, row) =>
            $"{ledger.Methodology.Cite(Topic.Regulation)}. {regulations[row].Source}"
        );
    }

    public Sheet Sheet { get; }

    public Term Capped(Term baselineFactor, Term time) =>
        Sheet.TableRows == 0
            ? baselineFactor
            : If(
                IsNumber(baselineFactor),
                If(
                    time >= Min(from.Range),
                    Min(baselineFactor, Lookup(time, from.Range, lowest.Range)),
                    baselineFactor
                ),
                Undefined
            );
}

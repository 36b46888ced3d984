using Ostwald.Contracts.Plants;
using Ostwald.Crediting;
using Ostwald.Plants.Methodologies;
using Ostwald.Reports.Spreadsheets;
using static Ostwald.Reports.Spreadsheets.Functions;

namespace Ostwald.Reports.Workbook;

/// <summary>Each legal limit as a factor, from which UNC is not deducted.</summary>
internal sealed class RegulationsSheet
{
    private const double TonnesPerKg = 1e-3;

    private readonly Column from;
    private readonly Column lowest;

    public RegulationsSheet(Ledger ledger, SettingsSheet settings, BaselineSheet? reference)
    {
        var regulations = ledger.Plant.Regulations.OrderBy(regulation => regulation.From).ToList();
        Sheet = new Sheet("Regulations", [], regulations.Count);
        from = Sheet.Input("In force from", Look.Date, row => SettingsSheet.Serial(regulations[row].From));
        var limit = Sheet.Input("Limit", Look.Fine, row => regulations[row].Limit);
        Sheet.Add("Unit", (_, row) => Shown.UnitOf(regulations[row].Kind));
        var factor = Sheet.Add($"EF_reg, {CampaignSheet.FactorUnit}", Look.Factor, row =>
            AsFactor(regulations[row].Kind, limit[row], settings, reference)
        );
        lowest = Sheet.Add("Lowest in force", Look.Factor, (self, row) =>
            row == 0 ? Min(factor[row]) : Min(self.Above(row), factor[row])
        );
        Sheet.Add("Clause and source", (_, row) =>
            $"{ledger.Methodology.Cite(Topic.Regulation)}. {regulations[row].Source}"
        );
    }

    public Sheet Sheet { get; }

    /// <summary>The lowest of the baseline factor and the limits in force at the time.</summary>
    public Term Capped(Term baselineFactor, Term time)
    {
        if (Sheet.TableRows == 0)
        {
            return baselineFactor;
        }

        var anyInForce = time >= Min(from.Range);
        var lowestInForce = Lookup(time, from.Range, lowest.Range);
        var capped = If(anyInForce, Min(baselineFactor, lowestInForce), baselineFactor);
        return If(IsNumber(baselineFactor), capped, Undefined);
    }

    private static Term AsFactor(RegulationKind kind, Term limit, SettingsSheet settings, BaselineSheet? reference)
    {
        Term OverBaseline(Term n2oTonnesPerHour) =>
            CampaignSheet.PerTonne(n2oTonnesPerHour * reference.Hours.OperatingHours, reference.Hours.AcidTonnes);

        return kind switch
        {
            RegulationKind.PerTonne => limit * TonnesPerKg,
            RegulationKind.AnnualMass => limit / settings.CapacityTonnes,
            _ when reference is null => Undefined,
            RegulationKind.MassFlow => OverBaseline(limit * TonnesPerKg),
            _ => OverBaseline(CampaignSheet.N2oTonnes(limit, reference.Means.FlowNm3PerHour)),
        };
    }
}

using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Results;
using Ostwald.Crediting.CrossChecks.Balances;
using Ostwald.Crediting.Findings;
using Ostwald.Crediting.MonitoringPeriods;
using Ostwald.Plants.Hours;

namespace Ostwald.Crediting.Results;

/// <summary>The ledger's figures in the published shape.</summary>
public static class LedgerResults
{
    public static PlantResult Result(this Ledger ledger)
    {
        var campaigns = ledger.CampaignResults();
        return new PlantResult
        {
            Plant = ledger.Plant.Id,
            Name = ledger.Plant.Name,
            Synthetic = ledger.Plant.Synthetic,
            Archived = ledger.Plant.Archived,
            Methodology = ledger.Methodology.Id,
            RulesVersion = ledger.Methodology.RulesVersion,
            Gwp = ledger.Plant.Gwp,
            Uncertainty = ledger.Uncertainty,
            Envelope = ledger.Envelope,
            Campaigns = campaigns,
            ReductionTonnesCo2e = ledger.ReductionTonnesCo2e,
            Vintages = VintageSums.Of(campaigns.OfType<ProjectResult>().Select(project => project.Vintages)),
            Findings = AllFindings.Of(ledger),
        };
    }

    public static IReadOnlyList<CampaignResult> CampaignResults(this Ledger ledger) =>
        [.. ledger.Operation.Campaigns.Select(run => ResultOf(ledger, run))];

    private static CampaignResult ResultOf(Ledger ledger, CampaignRun run)
    {
        CampaignResult figures = run.Kind switch
        {
            CampaignKind.Baseline => BaselineFiguresOf(ledger, run),
            CampaignKind.Project => ledger.FindCrediting(run.Id)!.Figures,
            _ => new HistoricResult(),
        };
        return figures with
        {
            Id = run.Id,
            Start = run.Start,
            End = run.Campaign.End is { } end ? ledger.Operation.Clock.Resolve(end) : null,
            Provisional = ledger.IsProvisional(run),
            OperatingHours = run.Starts.Count(),
            AcidTonnes = run.AcidTonnes,
            Reconciliation = ledger.Methodology.HasCrossChecks ? Reconciling.Of(ledger, run) : null,
        };
    }

    private static BaselineResult BaselineFiguresOf(Ledger ledger, CampaignRun run)
    {
        var figures = ledger.FindMonitoring(run.Id)!.BaselineFigures;
        return figures with { Reference = run == ledger.Terms.ReferenceRun };
    }
}

using Ostwald.Contracts.Results;
using Ostwald.Crediting.CrossChecks.Balances;

namespace Ostwald.Crediting.Explaining;

/// <summary>Explains how one campaign's figures came about, in the order in which they are worked out.</summary>
public static class Equations
{
    public static Explanation Explain(Ledger ledger, string campaignId)
    {
        var run = ledger.Run(campaignId);
        var figures = new FigureList(ledger.Methodology);
        figures.AddOperation(ledger.Operation, run);
        if (ledger.Methodology.HasBaselineCampaign)
        {
            figures.AddEnvelope(ledger);
        }

        IReadOnlyList<BridgeStep> massBridge = [];
        IReadOnlyList<BridgeStep> reductionBridge = [];
        if (ledger.FindBaseline(run.Id) is { } baseline)
        {
            var factor = ledger.ReportedFactorOf(baseline);
            figures.AddHourCounts(baseline.Campaign);
            figures.AddBaselineFactor(baseline, factor, prefix: "");
            massBridge = MassBridge.Of(baseline.Campaign, factor.Emissions, ledger.Methodology);
        }

        if (ledger.FindProject(run.Id) is { } project)
        {
            figures.AddHourCounts(project.Campaign);
            figures.AddProjectFactor(ledger, project);
            if (ledger.Methodology.EarnsCredits)
            {
                figures.AddReduction(project);
            }

            massBridge = project.Factor.Mass.Bridge();
            reductionBridge = ReductionBridge.Of(ledger, project);
        }

        return new Explanation(ledger.Plant.Id, run.Id, ledger.Methodology.Id, figures.All)
        {
            MassBridge = massBridge,
            Bridge = reductionBridge,
            Reconciliation = Reconciling.Beside(ledger, run),
        };
    }
}

using Ostwald.Contracts.Results;
using Ostwald.Crediting.Reductions;
using Ostwald.Plants.Methodologies;

namespace Ostwald.Crediting.Explaining;

/// <summary>
/// From the plain sums of hourly mass to the credited tonnes. Each step is worked out from its own rule, and none
/// is a remainder, so that the steps' adding up to the reduction is a check.
/// </summary>
internal static class ReductionBridge
{
    public static IReadOnlyList<BridgeStep> Of(Ledger ledger, ProjectCampaign project)
    {
        if (
            project
            is not {
                BaselineFactor: { } baselineFactor,
                Applied: { } applied,
                Reference: { Emissions: { } baselineEmissions, Value: { } referenceFactor },
                Factor: { Emissions: { } emissions, Value: { } ownFactor }
            }
        )
        {
            return [];
        }

        var (methodology, reference, gwp) = (ledger.Methodology, ledger.Reference!, project.Gwp);
        var (acidTonnes, earningTonnes) = (project.Campaign.Run.AcidTonnes, project.Factor.DivisorTonnes);
        var bridge = new Bridge(methodology);
        var own = MassBridge.Of(project.Campaign, emissions, methodology);
        var baseline = MassBridge.Of(reference.Campaign, baselineEmissions, methodology);
        void Baseline(BridgeStep step) =>
            bridge.By(
                step.Change / reference.AcidTonnes * acidTonnes * gwp,
                $"baseline.{step.Rule}",
                step.Clause,
                $"Baseline {reference.Id}, scaled to this acid: {Lower(step.Description)}"
            );
        void Project(BridgeStep step) =>
            bridge.By(-step.Change * gwp, $"project.{step.Rule}", step.Clause, $"Project: {Lower(step.Description)}");

        Baseline(baseline[0]);
        Project(own[0]);
        baseline.Skip(1).ToList().ForEach(Baseline);
        bridge.By(
            -ledger.Uncertainty!.Percent / 100 * baselineEmissions.N2oTonnes / reference.AcidTonnes * acidTonnes * gwp,
            "baseline.uncertainty",
            Topic.BaselineFactor,
            $"UNC of {ledger.Uncertainty.Percent:0.###}% is deducted from the baseline"
        );
        bridge.By(
            (baselineFactor - referenceFactor) * acidTonnes * gwp,
            "baseline.gauze",
            Topic.Gauze,
            project.Ceiling is { } ceiling
                ? $"The baseline factor is at most {ceiling.Reason}"
                : "The gauze's composition lowers nothing"
        );
        own.Skip(1).ToList().ForEach(Project);
        if (methodology.Downtime != DowntimeRule.Conservative)
        {
            bridge.By(
                -baselineFactor * (acidTonnes - earningTonnes) * gwp,
                "project.unsubstituted",
                Topic.Downtime,
                "The acid of unsubstituted hours earns nothing"
            );
        }

        if (methodology.DeductsUncertaintyFromProject)
        {
            bridge.By(
                ledger.Uncertainty.Percent / 100 * emissions.N2oTonnes * gwp,
                "project.uncertainty",
                Topic.ProjectFactor,
                "UNC is deducted from the project too"
            );
        }

        bridge.By(
            (ownFactor - applied.Raised) * earningTonnes * gwp,
            "project.minimumFactor",
            Topic.MinimumFactor,
            "From the 11th campaign, the factor is at least the lowest of the first ten"
        );
        if (methodology.MovingAverage)
        {
            bridge.By(
                (applied.Raised - applied.Value) * earningTonnes * gwp,
                "project.movingAverage",
                Topic.MovingAverage,
                "The factor is at least the moving average"
            );
        }

        var co2ePerAcidTonne = (baselineFactor - applied.Value) * gwp;
        var earning = project.Hours.Where(hour => hour.Hour.Unsubstituted is null).ToList();
        bridge.By(
            -co2ePerAcidTonne
                * earning.Where(hour => hour.WithinCapacityTonnes is null).Sum(hour => hour.Hour.AcidTonnes),
            "creditingPeriod",
            Topic.Reductions,
            "Acid outside the crediting period earns nothing"
        );
        bridge.By(
            -co2ePerAcidTonne * earning.Sum(hour => hour.Hour.AcidTonnes - hour.WithinCapacityTonnes ?? 0),
            "capacity",
            Topic.Reductions,
            "Acid past the design capacity earns nothing"
        );
        bridge.By(
            earning.Sum(hour => (hour.Baseline(baselineFactor) - baselineFactor) * hour.CreditedTonnes * gwp),
            "regulation",
            Topic.Regulation,
            "A legal limit below the baseline factor takes its place"
        );
        return bridge.Steps;
    }

    private static string Lower(string sentence) => char.ToLowerInvariant(sentence[0]) + sentence[1..];
}

using Ostwald.Contracts.Results;
using Ostwald.Crediting.Project;
using Ostwald.Crediting.Reductions;
using Ostwald.Plants.Methodologies;

namespace Ostwald.Crediting.Explaining;

/// <summary>
/// From the plain sums of hourly mass to the credited tonnes. Each step is worked out from its own rule, and none
/// is a remainder, so that the steps' adding up to the reduction is a check.
/// </summary>
internal sealed class ReductionBridge
{
    private readonly Methodology methodology;
    private readonly ProjectCampaign project;
    private readonly Bridge bridge;
    private readonly double? uncertaintyPercent;
    private readonly double baselineFactor;
    private readonly AppliedFactor applied;

    // A campaign that has a reduction has both factors.
    private ReductionBridge(Ledger ledger, ProjectCampaign project)
    {
        this.project = project;
        methodology = ledger.Methodology;
        uncertaintyPercent = ledger.Uncertainty?.Percent;
        baselineFactor = project.BaselineFactor!.Value;
        applied = project.Applied!;
        bridge = new Bridge(methodology);
    }

    private double AcidTonnes => project.Campaign.Run.AcidTonnes;

    private double EarningAcidTonnes => project.Factor.DivisorTonnes;

    private double Gwp => project.Gwp;

    public static IReadOnlyList<BridgeStep> Of(Ledger ledger, ProjectCampaign project) =>
        project.ReductionTonnesCo2e is null ? [] : new ReductionBridge(ledger, project).Build();

    private List<BridgeStep> Build()
    {
        // The two plain sums come first, so that the bridge starts from the reduction as it was measured.
        var projectSteps = project.Factor.Mass.Bridge();
        project.Baseline.AddSteps(bridge, project, () => AddProjectMass(projectSteps.Take(1)));
        AddProjectMass(projectSteps.Skip(1));
        AddProjectAdjustments(project.Factor);
        AddCreditingLimits();
        return bridge.Steps;
    }

    private void AddProjectMass(IEnumerable<BridgeStep> steps)
    {
        foreach (var step in steps)
        {
            bridge.Borrow(step, -step.Change * Gwp, "project", "Project");
        }
    }

    private void AddProjectAdjustments(ProjectFactor own)
    {
        if (methodology.Downtime != DowntimeRule.Conservative)
        {
            bridge.By(
                -baselineFactor * (AcidTonnes - EarningAcidTonnes) * Gwp,
                "project.unsubstituted",
                Topic.Downtime,
                "The acid of unsubstituted hours earns nothing"
            );
        }

        if (methodology.DeductsUncertaintyFromProject)
        {
            bridge.By(
                uncertaintyPercent!.Value / 100 * own.Mass.N2oTonnes!.Value * Gwp,
                "project.uncertainty",
                Topic.ProjectFactor,
                "UNC is deducted from the project too"
            );
        }

        if (methodology.MinimumFactor)
        {
            bridge.By(
                (own.Value!.Value - applied.Raised) * EarningAcidTonnes * Gwp,
                "project.minimumFactor",
                Topic.MinimumFactor,
                "From the 11th campaign, the factor is at least the lowest of the first ten"
            );
        }
        if (methodology.MovingAverage)
        {
            bridge.By(
                (applied.Raised - applied.Value) * EarningAcidTonnes * Gwp,
                "project.movingAverage",
                Topic.MovingAverage,
                "The factor is at least the moving average"
            );
        }
    }

    private void AddCreditingLimits()
    {
        var co2ePerAcidTonne = (baselineFactor - applied.Value) * Gwp;
        var earning = project.Hours.Where(hour => hour.Hour.Unsubstituted is null).ToList();

        var outsideTonnes = earning.Where(hour => hour.WithinCapacityTonnes is null).Sum(hour => hour.Hour.AcidTonnes);
        bridge.By(
            -co2ePerAcidTonne * outsideTonnes,
            "creditingPeriod",
            Topic.Reductions,
            "Acid outside the crediting period earns nothing"
        );

        var pastCapacityTonnes = earning.Sum(hour => (hour.Hour.AcidTonnes - hour.WithinCapacityTonnes) ?? 0);
        bridge.By(
            -co2ePerAcidTonne * pastCapacityTonnes,
            "capacity",
            Topic.Reductions,
            "Acid past the design capacity earns nothing"
        );

        var byRegulation = earning.Sum(hour =>
            (project.BaselineOf(hour) - project.Baseline.FactorAt(hour.Hour.Start)).GetValueOrDefault()
            * hour.CreditedTonnes
            * Gwp
        );
        bridge.By(
            byRegulation,
            "regulation",
            Topic.Regulation,
            "A legal limit below the baseline factor takes its place"
        );
    }
}

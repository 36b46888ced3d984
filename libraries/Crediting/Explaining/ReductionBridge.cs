using Ostwald.Contracts.Results;
using Ostwald.Crediting.Baseline;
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
    private readonly BaselineCampaign reference;
    private readonly ProjectCampaign project;
    private readonly Bridge bridge;
    private readonly double uncertaintyPercent;
    private readonly double baselineFactor;
    private readonly AppliedFactor applied;

    // A campaign that has a reduction has every one of these.
    private ReductionBridge(Ledger ledger, ProjectCampaign project)
    {
        this.project = project;
        methodology = ledger.Methodology;
        reference = ledger.Reference!;
        uncertaintyPercent = ledger.Uncertainty!.Percent;
        baselineFactor = project.BaselineFactor!.Value;
        applied = project.Applied!;
        bridge = new Bridge(methodology);
    }

    private double AcidTonnes => project.Campaign.Run.AcidTonnes;

    private double EarningAcidTonnes => project.Factor.DivisorTonnes;

    private double Gwp => project.Gwp;

    public static IReadOnlyList<BridgeStep> Of(Ledger ledger, ProjectCampaign project) =>
        project.ReductionTonnesCo2e is null ? [] : new ReductionBridge(ledger, project).Build();

    private static string LowerFirst(string sentence) => char.ToLowerInvariant(sentence[0]) + sentence[1..];

    private List<BridgeStep> Build()
    {
        var baselineSteps = MassBridge.Of(reference.Campaign, project.Reference!.Emissions, methodology);
        var projectSteps = MassBridge.Of(project.Campaign, project.Factor.Emissions, methodology);

        // The two plain sums come first, so that the bridge starts from the reduction as it was measured.
        AddBaselineMass(baselineSteps.Take(1));
        AddProjectMass(projectSteps.Take(1));

        AddBaselineMass(baselineSteps.Skip(1));
        AddBaselineDeductions(project.Reference);
        AddProjectMass(projectSteps.Skip(1));
        AddProjectAdjustments(project.Factor);
        AddCreditingLimits();
        return bridge.Steps;
    }

    private void AddBaselineMass(IEnumerable<BridgeStep> steps)
    {
        foreach (var step in steps)
        {
            var description = $"Baseline {reference.Id}, scaled to this acid: {LowerFirst(step.Description)}";
            bridge.By(ScaledToProject(step.Change), $"baseline.{step.Rule}", step.Clause, description);
        }
    }

    private void AddProjectMass(IEnumerable<BridgeStep> steps)
    {
        foreach (var step in steps)
        {
            bridge.By(
                -step.Change * Gwp,
                $"project.{step.Rule}",
                step.Clause,
                $"Project: {LowerFirst(step.Description)}"
            );
        }
    }

    private void AddBaselineDeductions(BaselineFactor measured)
    {
        bridge.By(
            ScaledToProject(-uncertaintyPercent / 100 * measured.Emissions!.N2oTonnes),
            "baseline.uncertainty",
            Topic.BaselineFactor,
            $"UNC of {uncertaintyPercent:0.###}% is deducted from the baseline"
        );

        var gauze = project.Ceiling is { } ceiling
            ? $"The baseline factor is at most {ceiling.Reason}"
            : "The gauze's composition lowers nothing";
        bridge.By((baselineFactor - measured.Value!.Value) * AcidTonnes * Gwp, "baseline.gauze", Topic.Gauze, gauze);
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
                uncertaintyPercent / 100 * own.Emissions!.N2oTonnes * Gwp,
                "project.uncertainty",
                Topic.ProjectFactor,
                "UNC is deducted from the project too"
            );
        }

        bridge.By(
            (own.Value!.Value - applied.Raised) * EarningAcidTonnes * Gwp,
            "project.minimumFactor",
            Topic.MinimumFactor,
            "From the 11th campaign, the factor is at least the lowest of the first ten"
        );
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
            (hour.Baseline(baselineFactor) - baselineFactor) * hour.CreditedTonnes * Gwp
        );
        bridge.By(
            byRegulation,
            "regulation",
            Topic.Regulation,
            "A legal limit below the baseline factor takes its place"
        );
    }

    // Tonnes of the baseline's N2O, as the t CO2e that the project campaign's acid would have given.
    private double ScaledToProject(double baselineN2oTonnes) =>
        baselineN2oTonnes / reference.AcidTonnes * AcidTonnes * Gwp;
}

using Ostwald.Contracts.Findings;
using Ostwald.Crediting.Reductions;
using Ostwald.Plants.Methodologies;

namespace Ostwald.Crediting.Findings;

/// <summary>Why a project campaign earns less, or more, than its factors suggest.</summary>
internal static class CreditingFindings
{
    private static readonly FindingKind OutsidePeriod = new(
        "outside-crediting-period",
        Severity.Note,
        Topic.Reductions
    );
    private static readonly FindingKind CapacityReached = new("capacity-reached", Severity.Note, Topic.Reductions);
    private static readonly FindingKind RegulationApplied = new("regulation-applied", Severity.Note, Topic.Regulation);
    private static readonly FindingKind NegativeReduction = new(
        "negative-reduction",
        Severity.Warning,
        Topic.Reductions
    );
    private static readonly FindingKind NegativeEmissions = new(
        "negative-emissions",
        Severity.Blocking,
        Topic.ProjectFactor
    );
    private static readonly FindingKind UncertaintyFavours = new(
        "uncertainty-favours-project",
        Severity.Warning,
        Topic.ProjectFactor
    );

    private static readonly HourCheck[] HourChecks =
    [
        new(
            OutsidePeriod,
            (hour, _) => hour.WithinCapacityTonnes is null,
            "lie outside the crediting period, and earn nothing."
        ),
        new(
            CapacityReached,
            (hour, _) => hour.WithinCapacityTonnes < hour.Hour.AcidTonnes,
            "made acid past the crediting year's design capacity, which earns nothing."
        ),
        new(
            RegulationApplied,
            (hour, project) => hour.Cap?.Factor < project.Baseline.FactorAt(hour.Hour.Start),
            "have a legal limit as their baseline, since it is below the measured one."
        ),
    ];

    public static IEnumerable<Finding> Of(Methodology methodology, ProjectCampaign project, double? uncertaintyPercent)
    {
        foreach (var check in HourChecks)
        {
            var hours = project.Hours.Where(hour => check.Concerns(hour, project)).Select(hour => hour.Hour).ToList();
            if (hours.Count > 0)
            {
                var message = $"{hours.Count} operating hours {check.Description}";
                yield return check.Kind.Raise(methodology, project.Id, message).During(hours);
            }
        }

        if (project.ReductionTonnesCo2e < 0)
        {
            const string Message =
                "The project emitted more than its baseline. The negative reduction counts in the total.";
            yield return NegativeReduction.Raise(methodology, project.Id, Message);
        }

        if (project.Factor.Value < 0)
        {
            const string Message =
                "The project's N2O is below zero, so it is credited with more than its whole baseline. "
                + "Check the readings and the calibration functions.";
            yield return NegativeEmissions.Raise(methodology, project.Id, Message);
        }

        if (methodology.DeductsUncertaintyFromProject && project.Factor.Value is { } factor && uncertaintyPercent > 0)
        {
            var undeductedFactor = factor / (1 - (uncertaintyPercent / 100));
            var atStake = (undeductedFactor - factor) * project.CreditedAcidTonnes * project.Gwp;
            var message =
                "The draft deducts the uncertainty from the project's factor too, "
                + $"which favours the project by {atStake:N0} t CO2e. The 2009 protocol does not.";
            var finding = UncertaintyFavours.Raise(methodology, project.Id, message);
            yield return finding with
            {
                TonnesCo2eAtStake = atStake,
            };
        }
    }

    /// <param name="Description">Completes "N operating hours …".</param>
    private sealed record HourCheck(
        FindingKind Kind,
        Func<CreditedHour, ProjectCampaign, bool> Concerns,
        string Description
    );
}

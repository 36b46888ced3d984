using Ostwald.Contracts.Findings;
using Ostwald.Crediting.Reductions;
using Ostwald.Plants.Methodologies;

namespace Ostwald.Crediting.Findings;

/// <summary>Why a project campaign earns less, or more, than its factors suggest.</summary>
internal static class CreditingFindings
{
    public static IEnumerable<Finding> Of(Ledger ledger) =>
        ledger.Projects.SelectMany(project => Of(ledger.Methodology, project, ledger.Uncertainty?.Percent));

    private static IEnumerable<Finding> Of(Methodology methodology, ProjectCampaign project, double? uncertaintyPercent)
    {
        IEnumerable<Finding> Where(Func<CreditedHour, bool> concerns, string code, Topic topic, string what) =>
            project.Hours.Where(concerns).ToList() is { Count: > 0 } hours
                ?
                [
                    methodology
                        .Raise(code, Severity.Note, topic, $"{hours.Count} operating hours {what}", project.Id)
                        .During(hours.Select(hour => hour.Hour)),
                ]
                : [];
        List<Finding> findings =
        [
            .. Where(
                hour => hour.WithinCapacityTonnes is null,
                "outside-crediting-period",
                Topic.Reductions,
                "lie outside the crediting period, and earn nothing."
            ),
            .. Where(
                hour => hour.WithinCapacityTonnes < hour.Hour.AcidTonnes,
                "capacity-reached",
                Topic.Reductions,
                "made acid past the crediting year's design capacity, which earns nothing."
            ),
            .. Where(
                hour => hour.Cap?.Factor < project.BaselineFactor,
                "regulation-applied",
                Topic.Regulation,
                "have a legal limit as their baseline, since it is below the measured one."
            ),
        ];
        if (project.ReductionTonnesCo2e < 0)
        {
            findings.Add(
                methodology.Raise(
                    "negative-reduction",
                    Severity.Warning,
                    Topic.Reductions,
                    "The project emitted more than its baseline. The negative reduction counts in the total.",
                    project.Id
                )
            );
        }

        if (project.Factor.Value < 0)
        {
            findings.Add(
                methodology.Raise(
                    "negative-emissions",
                    Severity.Blocking,
                    Topic.ProjectFactor,
                    "The project's N2O is below zero, so it is credited with more than its whole baseline. Check the readings and the calibration functions.",
                    project.Id
                )
            );
        }

        if (
            methodology.DeductsUncertaintyFromProject
            && project.Factor.Value is { } factor
            && uncertaintyPercent is > 0 and { } percent
        )
        {
            var atStake = ((factor / (1 - (percent / 100))) - factor) * project.CreditedAcidTonnes * project.Gwp;
            findings.Add(
                methodology.Raise(
                    "uncertainty-favours-project",
                    Severity.Warning,
                    Topic.ProjectFactor,
                    $"The draft deducts the uncertainty from the project's factor too, which favours the project by {atStake:N0} t CO2e. The 2009 protocol does not.",
                    project.Id
                ) with
                {
                    TonnesCo2eAtStake = atStake,
                }
            );
        }

        return findings;
    }
}

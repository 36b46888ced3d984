using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Results;
using Ostwald.Crediting.Results;
using Ostwald.Plants.Methodologies;
using Ostwald.Plants.Settings;

namespace Ostwald.Crediting.Comparing;

/// <summary>
/// Recalculates a plant under every methodology. It switches one rule at a time, so that each difference has a name
/// and the differences add up.
/// </summary>
public static class MethodologyComparison
{
    private static readonly Rule[] Rules =
    [
        new(
            "Baseline",
            own => own.HasBaselineCampaign ? "a campaign without abatement" : "stated factors",
            (own, other) => own with { Baseline = other.Baseline }
        ),
        new(
            "A campaign's N2O",
            own => own.Mass == MassKind.HourlySum ? "the sum of its hours" : "at its filtered means",
            (own, other) => own with { Mass = other.Mass }
        ),
        new(
            "Minimum factor",
            own => YesNo(own.MinimumFactor),
            (own, other) => own with { MinimumFactor = other.MinimumFactor }
        ),
        new(
            "Share of readings for a valid hour",
            own => $"{own.ValidHourShare:0%}",
            (own, other) => own with { ValidHourShare = other.ValidHourShare }
        ),
        new(
            "Mean concentration",
            own => own.FlowWeighted ? "flow-weighted" : "plain",
            (own, other) => own with { FlowWeighted = other.FlowWeighted }
        ),
        new(
            "Envelope filters project hours",
            own => YesNo(own.EnvelopeFiltersProject),
            (own, other) => own with { EnvelopeFiltersProject = other.EnvelopeFiltersProject }
        ),
        new("Downtime", DowntimeOf, (own, other) => own with { Downtime = other.Downtime }),
        new(
            "Out-of-control periods void readings",
            own => YesNo(own.OutOfControlVoids),
            (own, other) => own with { OutOfControlVoids = other.OutOfControlVoids }
        ),
        new(
            "A mean above full scale is missing",
            own => YesNo(own.AboveFullScaleVoids),
            (own, other) => own with { AboveFullScaleVoids = other.AboveFullScaleVoids }
        ),
        new(
            "Uncertainty deducted from the project",
            own => YesNo(own.DeductsUncertaintyFromProject),
            (own, other) => own with { DeductsUncertaintyFromProject = other.DeductsUncertaintyFromProject }
        ),
        new(
            "Moving average",
            own => YesNo(own.MovingAverage),
            (own, other) => own with { MovingAverage = other.MovingAverage }
        ),
    ];

    public static Comparison Compare(this PlantInputs inputs)
    {
        var ledgers = new Dictionary<Methodology, Ledger>();
        Ledger Under(Methodology methodology)
        {
            if (!ledgers.TryGetValue(methodology, out var ledger))
            {
                ledger = inputs.Calculate(methodology);
                ledgers.Add(methodology, ledger);
            }

            return ledger;
        }

        var own = Methodology.Named(inputs.Plant.Methodology);
        BadInputException.Unless(
            own.EarnsCredits,
            "methodology",
            "The plant only reports its emissions, so it has no reduction to compare."
        );
        var compared = new List<ComparedMethodology>();
        foreach (var target in Methodology.All.Where(one => one.EarnsCredits && BaselineCheck.Fits(inputs.Plant, one)))
        {
            var differences = StepsBetween(own, target, methodology => Under(methodology).ReductionTonnesCo2e);
            var ledger = Under(target);
            compared.Add(
                new ComparedMethodology(target.Id, ledger.ReductionTonnesCo2e, ledger.CampaignResults(), differences)
            );
        }

        return new Comparison(inputs.Plant.Id, own.Id, compared);
    }

    private static List<RuleDifference> StepsBetween(
        Methodology own,
        Methodology target,
        Func<Methodology, double?> tonnesUnder
    )
    {
        var steps = new List<RuleDifference>();
        var current = own;
        foreach (var rule in Rules.Where(rule => rule.Describe(own) != rule.Describe(target)))
        {
            var next = rule.Adopt(current, target);
            var changeTonnes = tonnesUnder(next) - tonnesUnder(current);
            steps.Add(new RuleDifference(rule.Name, rule.Describe(own), rule.Describe(target), changeTonnes));
            current = next;
        }

        return steps;
    }

    private static string YesNo(bool value) => value ? "yes" : "no";

    private static string DowntimeOf(Methodology methodology) =>
        methodology.Downtime switch
        {
            DowntimeRule.Conservative => "low in a baseline, high in a project",
            DowntimeRule.RecentMean => "mean of 120 hours",
            _ => "mean of 120 stable hours",
        };

    /// <param name="Describe">A methodology's choice for this rule, in words.</param>
    /// <param name="Adopt">The first methodology, with the second's choice for this rule.</param>
    private sealed record Rule(
        string Name,
        Func<Methodology, string> Describe,
        Func<Methodology, Methodology, Methodology> Adopt
    );
}

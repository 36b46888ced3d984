using Ostwald.Contracts.Results;
using Ostwald.Crediting.Results;
using Ostwald.Plants.Methodologies;

namespace Ostwald.Crediting.Comparing;

/// <summary>Recalculates under every methodology, switching one rule at a time, so that each difference has a name and they add up.</summary>
public static class MethodologyComparison
{
    private static readonly (
        string Name,
        Func<Methodology, string> Setting,
        Func<Methodology, Methodology, Methodology> Adopt
    )[] Rules =
    [
        (
            "Share of readings for a valid hour",
            one => $"{one.ValidHourShare:0%}",
            (one, other) => one with { ValidHourShare = other.ValidHourShare }
        ),
        (
            "Mean concentration",
            one => one.FlowWeighted ? "flow-weighted" : "plain",
            (one, other) => one with { FlowWeighted = other.FlowWeighted }
        ),
        (
            "Envelope filters project hours",
            one => YesNo(one.EnvelopeFiltersProject),
            (one, other) => one with { EnvelopeFiltersProject = other.EnvelopeFiltersProject }
        ),
        ("Downtime", DowntimeOf, (one, other) => one with { Downtime = other.Downtime }),
        (
            "Out-of-control periods void readings",
            one => YesNo(one.OutOfControlVoids),
            (one, other) => one with { OutOfControlVoids = other.OutOfControlVoids }
        ),
        (
            "Uncertainty deducted from the project",
            one => YesNo(one.DeductsUncertaintyFromProject),
            (one, other) => one with { DeductsUncertaintyFromProject = other.DeductsUncertaintyFromProject }
        ),
        (
            "Moving average",
            one => YesNo(one.MovingAverage),
            (one, other) => one with { MovingAverage = other.MovingAverage }
        ),
    ];

    public static Comparison Compare(this PlantInputs inputs)
    {
        var own = Methodology.Named(inputs.Plant.Methodology);
        var ledgers = new Dictionary<Methodology, Ledger>();
        Ledger Under(Methodology methodology) =>
            ledgers.TryGetValue(methodology, out var known)
                ? known
                : ledgers[methodology] = inputs.Calculate(methodology);
        return new Comparison(
            inputs.Plant.Id,
            own.Id,
            [
                .. Methodology.All.Select(target =>
                {
                    var (current, differences) = (own, new List<RuleDifference>());
                    foreach (
                        var (name, setting, adopt) in Rules.Where(rule => rule.Setting(own) != rule.Setting(target))
                    )
                    {
                        var next = adopt(current, target);
                        differences.Add(
                            new RuleDifference(
                                name,
                                setting(own),
                                setting(target),
                                Under(next).ReductionTonnesCo2e - Under(current).ReductionTonnesCo2e
                            )
                        );
                        current = next;
                    }

                    return new ComparedMethodology(
                        target.Id,
                        Under(target).ReductionTonnesCo2e,
                        Under(target).CampaignResults(),
                        differences
                    );
                }),
            ]
        );
    }

    private static string YesNo(bool value) => value ? "yes" : "no";

    private static string DowntimeOf(Methodology methodology) =>
        methodology.Downtime switch
        {
            DowntimeRule.Conservative => "low in a baseline, high in a project",
            DowntimeRule.RecentMean => "mean of 120 hours",
            _ => "mean of 120 stable hours",
        };
}

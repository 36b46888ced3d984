using Ostwald.Contracts.Plants;
using Ostwald.Crediting.Baseline;
using Ostwald.Crediting.Means;
using Ostwald.Plants.Numbers;
using Ostwald.Plants.Time;

namespace Ostwald.Crediting.Reductions;

public sealed record RegulatoryCap(Regulation Regulation, DateTimeOffset From, double Factor);

/// <summary>AM0034, Impact of regulations: each legal limit as a factor, from which UNC is not deducted.</summary>
public sealed class RegulatoryCaps(Plant plant, PlantClock clock, BaselineCampaign? reference)
{
    private readonly RegulatoryCap[] lowestFirst =
    [
        .. from regulation in plant.Regulations
        let factor = FactorOf(regulation, plant, reference)
        where factor is not null
        orderby factor
        select new RegulatoryCap(regulation, clock.Midnight(regulation.From), factor!.Value),
    ];

    public RegulatoryCap? LowestAt(DateTimeOffset hourStart) =>
        lowestFirst.Length == 0 ? null : Array.Find(lowestFirst, cap => cap.From <= hourStart);

    // Null only where the baseline factor is null too.
    private static double? FactorOf(Regulation regulation, Plant plant, BaselineCampaign? reference) =>
        regulation.Kind switch
        {
            RegulationKind.PerTonne => regulation.Limit * 1e-3,
            RegulationKind.AnnualMass => regulation.Limit / plant.DesignCapacityTonnesPerYear,
            _ when reference is null => null,
            RegulationKind.MassFlow => Factors.Of(
                regulation.Limit * 1e-3 * reference.Campaign.Hours.Count,
                reference.AcidTonnes
            ),
            _ => reference.FactorAt(null).Emissions is { Means.FlowNm3PerHour: var flow }
                ? Factors.Of(
                    Gas.N2oTonnes(regulation.Limit, flow) * reference.Campaign.Hours.Count,
                    reference.AcidTonnes
                )
                : null,
        };
}

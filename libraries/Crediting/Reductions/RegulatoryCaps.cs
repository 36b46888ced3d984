using Ostwald.Contracts.Plants;
using Ostwald.Crediting.Baseline;
using Ostwald.Crediting.Means;
using Ostwald.Plants.Numbers;
using Ostwald.Plants.Time;

namespace Ostwald.Crediting.Reductions;

/// <summary>A legal limit as t N2O per t acid, in force from an instant.</summary>
public sealed record RegulatoryCap(Regulation Regulation, DateTimeOffset From, double Factor);

/// <summary>AM0034, Impact of regulations: each legal limit as a factor, from which UNC is not deducted.</summary>
public sealed class RegulatoryCaps
{
    private const double TonnesPerKg = 1e-3;

    private readonly RegulatoryCap[] lowestFirst;

    public RegulatoryCaps(Plant plant, PlantClock clock, BaselineCampaign? reference)
    {
        var caps = new List<RegulatoryCap>();
        foreach (var regulation in plant.Regulations)
        {
            if (FactorOf(regulation, plant, reference) is { } factor)
            {
                caps.Add(new RegulatoryCap(regulation, clock.Midnight(regulation.From), factor));
            }
        }

        lowestFirst = [.. caps.OrderBy(cap => cap.Factor)];
    }

    public RegulatoryCap? LowestAt(DateTimeOffset hourStart)
    {
        foreach (var cap in lowestFirst)
        {
            if (cap.From <= hourStart)
            {
                return cap;
            }
        }

        return null;
    }

    // Null only without a usable reference baseline, and then there is no baseline factor to cap either.
    private static double? FactorOf(Regulation regulation, Plant plant, BaselineCampaign? reference) =>
        regulation.Kind switch
        {
            RegulationKind.PerTonne => regulation.Limit * TonnesPerKg,
            RegulationKind.AnnualMass => regulation.Limit / plant.DesignCapacityTonnesPerYear,
            _ when reference is null => null,
            RegulationKind.MassFlow => AtBaselineProduction(regulation.Limit * TonnesPerKg, reference),
            _ => AtBaselineFlow(regulation.Limit, reference),
        };

    private static double? AtBaselineFlow(double limitMgPerNm3, BaselineCampaign reference)
    {
        if (reference.FactorAt(lengthTonnes: null).Emissions is not { } emissions)
        {
            return null;
        }

        return AtBaselineProduction(Gas.N2oTonnes(limitMgPerNm3, emissions.Means.FlowNm3PerHour), reference);
    }

    private static double? AtBaselineProduction(double n2oTonnesPerHour, BaselineCampaign reference) =>
        Factors.Of(n2oTonnesPerHour * reference.Campaign.Hours.Count, reference.AcidTonnes);
}

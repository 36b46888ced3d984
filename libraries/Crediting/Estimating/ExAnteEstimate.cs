using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Results;
using Ostwald.Plants.Numbers;
using Ostwald.Plants.Settings;

namespace Ostwald.Crediting.Estimating;

/// <summary>The reductions that a design document expects, worked out as in section E of the ZAK plant's.</summary>
public static class ExAnteEstimate
{
    private const double LeastAcidTonnes = 1e-6;
    private const double TonnesPerGram = 1e-6;

    public static EstimateResult Of(EstimateInput input)
    {
        Check(input);
        var baseline = input.Baseline;
        var n2oTonnesPerHour = Gas.N2oTonnes(baseline.MeanConcentrationMgPerNm3, baseline.MeanFlowNm3PerHour);
        var baselineTonnes = n2oTonnesPerHour * baseline.OperatingHours;
        var baselineFactor = (1 - (input.UncertaintyPercent / 100)) * baselineTonnes / baseline.AcidTonnes;
        if (input.BaselineFactorDecimals is { } decimals)
        {
            baselineFactor = Math.Round(baselineFactor, decimals, MidpointRounding.AwayFromZero);
        }

        var unabatedShare = 1 - (input.AbatementPercent / 100);
        var projectTonnes = n2oTonnesPerHour * unabatedShare * input.ProjectCampaign.OperatingHours;
        var projectFactor = projectTonnes / input.ProjectCampaign.AcidTonnes;

        var years = new List<EstimatedYear>();
        foreach (var (year, acidTonnes) in input.AcidTonnesByYear.OrderBy(year => year.Key))
        {
            var baselineCo2e = TonnesCo2e(baselineFactor, acidTonnes, input);
            var projectCo2e = TonnesCo2e(projectFactor, acidTonnes, input);
            years.Add(new EstimatedYear(year, acidTonnes, baselineCo2e, projectCo2e, baselineCo2e - projectCo2e));
        }

        var shipping = input.CatalystShipping?.Select(EmissionOf).ToList();
        return new EstimateResult(
            baselineTonnes,
            baselineFactor,
            projectTonnes,
            projectFactor,
            years,
            years.Sum(year => year.ReductionTonnesCo2e),
            shipping,
            shipping?.Sum(leg => leg.TonnesCo2e)
        );
    }

    // A document that rounds its factor also prints each year's emissions in whole tonnes, and subtracts those.
    private static double TonnesCo2e(double factor, double acidTonnes, EstimateInput input)
    {
        var tonnes = factor * acidTonnes * input.Gwp;
        return input.BaselineFactorDecimals is null ? tonnes : Math.Round(tonnes, MidpointRounding.AwayFromZero);
    }

    private static ShippingEmission EmissionOf(ShippingLeg leg) =>
        new(leg.Name, leg.Tonnes * leg.Kilometres * leg.GramsCo2ePerTonneKm * TonnesPerGram);

    private static void Check(EstimateInput input)
    {
        var baselineRan = input.Baseline is { AcidTonnes: >= LeastAcidTonnes, OperatingHours: > 0 };
        var meansArePossible = input.Baseline is { MeanFlowNm3PerHour: >= 0, MeanConcentrationMgPerNm3: >= 0 };
        BadInputException.Unless(
            baselineRan && meansArePossible,
            "baseline",
            "Acid and hours must be above 0, and flow and concentration not below it."
        );
        BadInputException.Unless(
            input.ProjectCampaign is { AcidTonnes: >= LeastAcidTonnes, OperatingHours: > 0 },
            "projectCampaign",
            "Acid and hours must be above 0."
        );
        BadInputException.Unless(
            input.UncertaintyPercent is >= 0 and < 100,
            "uncertaintyPercent",
            "The uncertainty must be from 0 to under 100."
        );
        BadInputException.Unless(
            input.AbatementPercent is >= 0 and <= 100,
            "abatementPercent",
            "Abatement must be from 0 to 100."
        );
        BadInputException.Unless(input.Gwp > 0, "gwp", "The GWP must be above 0.");
        PossibleSettings.CheckGwp(input.Gwp);
        BadInputException.Unless(
            input.BaselineFactorDecimals is null or (>= 3 and <= 15),
            "baselineFactorDecimals",
            "Round to between 3 and 15 decimals."
        );
        BadInputException.Unless(
            input.AcidTonnesByYear.Values.All(tonnes => tonnes >= 0),
            "acidTonnesByYear",
            "Acid cannot be negative."
        );

        var legs = input.CatalystShipping ?? [];
        BadInputException.Unless(
            legs.All(leg => leg is { Tonnes: >= 0, Kilometres: >= 0, GramsCo2ePerTonneKm: >= 0 }),
            "catalystShipping",
            "Mass, distance and factor cannot be negative."
        );
    }
}

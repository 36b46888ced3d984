using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Results;
using Ostwald.Plants.Numbers;

namespace Ostwald.Crediting.Estimating;

/// <summary>The reductions that a design document expects, worked out as ZAK's section E does.</summary>
public static class ExAnteEstimate
{
    public static EstimateResult Of(EstimateInput input)
    {
        Check(input);
        var tonnesPerHour = Gas.N2oTonnes(input.Baseline.MeanConcentrationMgPerNm3, input.Baseline.MeanFlowNm3PerHour);
        var baselineTonnes = tonnesPerHour * input.Baseline.OperatingHours;
        var projectTonnes = tonnesPerHour * (1 - (input.AbatementPercent / 100)) * input.ProjectCampaign.OperatingHours;
        var projectFactor = projectTonnes / input.ProjectCampaign.AcidTonnes;

        // A document that rounds its factor also prints each year's emissions in whole tonnes, and subtracts those.
        double AsPrinted(double value, int decimals) =>
            input.BaselineFactorDecimals is null ? value : Math.Round(value, decimals, MidpointRounding.AwayFromZero);
        var baselineFactor = AsPrinted(
            (1 - (input.UncertaintyPercent / 100)) * baselineTonnes / input.Baseline.AcidTonnes,
            input.BaselineFactorDecimals ?? 0
        );
        var years = (
            from year in input.AcidTonnesByYear
            orderby year.Key
            let baseline = AsPrinted(baselineFactor * year.Value * input.Gwp, 0)
            let project = AsPrinted(projectFactor * year.Value * input.Gwp, 0)
            select new EstimatedYear(year.Key, year.Value, baseline, project, baseline - project)
        ).ToList();
        var legs = input
            .CatalystShipping?.Select(leg => new ShippingEmission(
                leg.Name,
                leg.Tonnes * leg.Kilometres * leg.GramsCo2ePerTonneKm * 1e-6
            ))
            .ToList();
        return new EstimateResult(
            baselineTonnes,
            baselineFactor,
            projectTonnes,
            projectFactor,
            years,
            years.Sum(year => year.ReductionTonnesCo2e),
            legs,
            legs?.Sum(leg => leg.TonnesCo2e)
        );
    }

    private static void Check(EstimateInput input)
    {
        BadInputException.Unless(
            input.Baseline
                is {
                    AcidTonnes: >= 1e-6,
                    OperatingHours: > 0,
                    MeanFlowNm3PerHour: >= 0,
                    MeanConcentrationMgPerNm3: >= 0
                },
            "baseline",
            "Acid and hours must be above 0, and flow and concentration not below it."
        );
        BadInputException.Unless(
            input.ProjectCampaign is { AcidTonnes: >= 1e-6, OperatingHours: > 0 },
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
        BadInputException.Unless(
            input.CatalystShipping?.All(leg => leg is { Tonnes: >= 0, Kilometres: >= 0, GramsCo2ePerTonneKm: >= 0 })
                != false,
            "catalystShipping",
            "Mass, distance and factor cannot be negative."
        );
    }
}

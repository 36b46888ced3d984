using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Results;
using Ostwald.Crediting.Means;
using Ostwald.Crediting.Monitoring;
using Ostwald.Plants.Methodologies;
using Ostwald.Plants.Numbers;

namespace Ostwald.Crediting.Explaining;

/// <summary>From the plain sum of hourly mass to a campaign's N2O, bringing in one rule at a time.</summary>
internal static class MassBridge
{
    public static IReadOnlyList<BridgeStep> Of(
        MonitoredCampaign campaign,
        CampaignEmissions? emissions,
        Methodology methodology
    )
    {
        if (emissions is null)
        {
            return [];
        }

        var bridge = new Bridge(methodology);
        var means = emissions.Means;
        var hours = emissions.MeasuredHours;
        var isBaseline = campaign.Run.Kind == CampaignKind.Baseline;
        var factorTopic = isBaseline ? Topic.BaselineFactor : Topic.ProjectFactor;

        var plainSum = campaign.Measured.Sum(hour => hour.MeasuredN2oTonnes);
        bridge.To(plainSum, "plainSum", Topic.Monitoring, $"Concentration × flow, added over {hours} measured hours");

        if (isBaseline || methodology.EnvelopeFiltersProject)
        {
            var meanHourInside = means.FlowSample.Average(hour => hour.MeasuredN2oTonnes);
            var outside = hours - means.FlowSample.Count;
            bridge.To(
                hours * meanHourInside,
                "envelope",
                Topic.Envelope,
                $"{outside} hours outside the envelope count as the mean hour inside"
            );
        }

        bridge.To(
            AtUnfilteredMeans(emissions, means.FlowSample),
            "productOfMeans",
            factorTopic,
            "Mean concentration × mean flow, in place of each hour's product"
        );

        if (isBaseline)
        {
            var pastLength = means.FlowSample.Count - means.ConcentrationSample.Count;
            bridge.To(
                AtUnfilteredMeans(emissions, means.ConcentrationSample),
                "campaignLength",
                Topic.CampaignLength,
                $"{pastLength} concentrations past the length are left out"
            );
        }

        AddOutlierFilter(bridge, emissions);

        if (methodology.FlowWeighted)
        {
            bridge.To(
                hours * means.N2oTonnesPerHour,
                "flowWeighting",
                factorTopic,
                "Concentrations are weighted by flow"
            );
        }

        var substituted = campaign.Hours.Count(hour => hour.Substitute is not null);
        bridge.By(
            emissions.SubstitutedTonnes,
            "downtime",
            Topic.Downtime,
            $"{substituted} hours of downtime are substituted"
        );
        return bridge.Steps;
    }

    private static double AtUnfilteredMeans(
        CampaignEmissions emissions,
        IReadOnlyList<MonitoredHour> concentrationSample
    )
    {
        var meanConcentration = concentrationSample.Average(hour => hour.MgPerNm3);
        var meanFlow = emissions.Means.FlowSample.Average(hour => hour.Nm3PerHour);
        return emissions.MeasuredHours * Gas.N2oTonnes(meanConcentration, meanFlow);
    }

    private static void AddOutlierFilter(Bridge bridge, CampaignEmissions emissions)
    {
        var means = emissions.Means;
        var kept = means
            .ConcentrationSample.Select(hour => hour.MgPerNm3)
            .Where(means.ConcentrationFilter.Keeps)
            .ToList();
        var droppedConcentrations = means.ConcentrationSample.Count - kept.Count;
        var droppedFlows = means.FlowSample.Count(hour => !means.FlowFilter.Keeps(hour.Nm3PerHour));
        bridge.To(
            emissions.MeasuredHours * Gas.N2oTonnes(kept.Average(), means.FlowNm3PerHour),
            "outlierFilter",
            Topic.OutlierFilter,
            $"{droppedConcentrations} concentrations and {droppedFlows} flows are outliers"
        );
    }
}

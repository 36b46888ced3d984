using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Results;
using Ostwald.Crediting.Means;
using Ostwald.Crediting.Monitoring;
using Ostwald.Plants.Methodologies;
using Ostwald.Plants.Numbers;

namespace Ostwald.Crediting.Explaining;

/// <summary>Collects steps by the total that each leads to, or by the change that it makes.</summary>
internal sealed class Bridge(Methodology methodology)
{
    public List<BridgeStep> Steps { get; } = [];

    private double Total => Steps.Count == 0 ? 0 : Steps[^1].Total;

    public void To(double total, string rule, Topic topic, string description) =>
        By(total - Total, rule, methodology.Cite(topic), description);

    public void By(double change, string rule, Topic topic, string description) =>
        By(change, rule, methodology.Cite(topic), description);

    public void By(double change, string rule, string clause, string description) =>
        Steps.Add(new BridgeStep(rule, description, change + 0.0, Total + change, clause));
}

/// <summary>From the plain sum of hourly mass to a campaign's N2O, bringing in one rule at a time.</summary>
internal static class MassBridge
{
    public static IReadOnlyList<BridgeStep> Of(
        MonitoredCampaign campaign,
        CampaignEmissions emissions,
        Methodology methodology
    )
    {
        var (bridge, means, hours) = (new Bridge(methodology), emissions.Means, emissions.MeasuredHours);
        var isBaseline = campaign.Run.Kind == CampaignKind.Baseline;
        double AtPlainMeans(IReadOnlyList<MonitoredHour> concentrations) =>
            hours
            * Gas.N2oTonnes(
                concentrations.Average(hour => hour.MgPerNm3),
                means.FlowSample.Average(hour => hour.Nm3PerHour)
            );

        bridge.To(
            campaign.Measured.Sum(hour => hour.MeasuredN2oTonnes),
            "plainSum",
            Topic.Monitoring,
            $"Concentration × flow, added over {hours} measured hours"
        );
        if (isBaseline || methodology.EnvelopeFiltersProject)
        {
            bridge.To(
                hours * means.FlowSample.Average(hour => hour.MeasuredN2oTonnes),
                "envelope",
                Topic.Envelope,
                $"{hours - means.FlowSample.Count} hours outside the envelope count as the mean hour inside"
            );
        }

        bridge.To(
            AtPlainMeans(means.FlowSample),
            "productOfMeans",
            isBaseline ? Topic.BaselineFactor : Topic.ProjectFactor,
            "Mean concentration × mean flow, in place of each hour's product"
        );
        if (isBaseline)
        {
            bridge.To(
                AtPlainMeans(means.ConcentrationSample),
                "campaignLength",
                Topic.CampaignLength,
                $"{means.FlowSample.Count - means.ConcentrationSample.Count} concentrations past the length are left out"
            );
        }

        var kept = means
            .ConcentrationSample.Select(hour => hour.MgPerNm3)
            .Where(means.ConcentrationFilter.Keeps)
            .ToList();
        var droppedFlows = means.FlowSample.Count(hour => !means.FlowFilter.Keeps(hour.Nm3PerHour));
        bridge.To(
            hours * Gas.N2oTonnes(kept.Average(), means.FlowNm3PerHour),
            "outlierFilter",
            Topic.OutlierFilter,
            $"{means.ConcentrationSample.Count - kept.Count} concentrations and {droppedFlows} flows are outliers"
        );
        if (methodology.FlowWeighted)
        {
            bridge.To(
                hours * means.N2oTonnesPerHour,
                "flowWeighting",
                isBaseline ? Topic.BaselineFactor : Topic.ProjectFactor,
                "Concentrations are weighted by flow"
            );
        }

        bridge.By(
            emissions.SubstitutedTonnes,
            "downtime",
            Topic.Downtime,
            $"{campaign.Hours.Count(hour => hour.Substitute is not null)} hours of downtime are substituted"
        );
        return bridge.Steps;
    }
}

using Ostwald.Contracts.Envelopes;
using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Results;
using Ostwald.Crediting.Explaining;
using Ostwald.Crediting.Findings;
using Ostwald.Crediting.Means;
using Ostwald.Crediting.Monitoring;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Methodologies;

namespace Ostwald.Crediting.Mass;

/// <summary>The way of AM0034 and Alberta: every measured hour counts at the campaign's filtered means.</summary>
internal sealed class MassAtMeans(MonitoredCampaign campaign, CampaignEmissions? emissions, Methodology methodology)
    : CampaignMass
{
    public override double? N2oTonnes => emissions?.N2oTonnes;

    public override CampaignMeans? Means => emissions?.Means;

    private HashSet<DateTimeOffset> WithinLength =>
        field ??= Means?.ConcentrationSample.Select(hour => hour.Start).ToHashSet() ?? [];

    public static MassAtMeans OfProject(MonitoredCampaign campaign, Methodology methodology)
    {
        var sample = campaign.Measured.Where(hour => hour.IsInside || !methodology.EnvelopeFiltersProject).ToList();
        var means = CampaignMeans.Of(sample, sample, methodology.FlowWeighted);
        return new MassAtMeans(campaign, CampaignEmissions.Of(campaign, means), methodology);
    }

    public override double? N2oTonnesOf(MonitoredHour hour) => emissions?.N2oTonnesOf(hour);

    internal override IReadOnlyList<BridgeStep> Bridge() => MassBridge.Of(campaign, emissions, methodology);

    internal override void Explain(FigureList figures) =>
        figures.AddEmissions(emissions, prefix: "", Topic.ProjectFactor);

    internal override IEnumerable<Finding> FindHidden(HiddenEmissions check) => check.ByFilters(Means!);

    internal override HourUse ExplainHour(MonitoredHour hour, Envelope envelope, List<string> reasons)
    {
        var envelopeFilters = campaign.Run.Kind == CampaignKind.Baseline || methodology.EnvelopeFiltersProject;
        if (!hour.IsInside)
        {
            var breaches = string.Join(", ", envelope.Breaches(hour.Operating.Hour));
            var consequence = envelopeFilters
                ? "so it enters neither mean, and counts at the means"
                : "which drops no project hour under this methodology";
            reasons.Add($"It is outside the envelope ({breaches}), {consequence}.");
        }

        if (Means is not { } means)
        {
            reasons.Add("The campaign has no means.");
            return HourUse.Dropped;
        }

        return envelopeFilters && !hour.IsInside ? HourUse.Dropped : ExplainFilters(hour, means, reasons);
    }

    private HourUse ExplainFilters(MonitoredHour hour, CampaignMeans means, List<string> reasons)
    {
        var keepsFlow = means.FlowFilter.Keeps(hour.Nm3PerHour);
        var whyDropped = WhyConcentrationIsDropped(hour, means, keepsFlow);
        var keepsConcentration = whyDropped is null;
        var flowRange = $"{means.FlowFilter.Low:0.#} to {means.FlowFilter.High:0.#} Nm3/h";
        reasons.Add(keepsConcentration ? "Its concentration enters NCSG." : $"Its concentration {whyDropped}.");
        reasons.Add(keepsFlow ? "Its flow enters VSG." : $"Its flow is an outlier, outside {flowRange}.");
        return (keepsFlow, keepsConcentration) switch
        {
            (true, true) => HourUse.Used,
            (false, false) => HourUse.Dropped,
            _ => HourUse.PartlyUsed,
        };
    }

    private string? WhyConcentrationIsDropped(MonitoredHour hour, CampaignMeans means, bool keepsFlow)
    {
        if (!WithinLength.Contains(hour.Start))
        {
            return "lies past the normal campaign length";
        }

        var filter = means.ConcentrationFilter;
        if (!filter.Keeps(hour.MgPerNm3))
        {
            return $"is an outlier, outside {filter.Low:0.##} to {filter.High:0.##} mg/Nm3";
        }

        return !keepsFlow && methodology.FlowWeighted ? "has no kept flow to be weighted by" : null;
    }
}

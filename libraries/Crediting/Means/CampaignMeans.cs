using Ostwald.Crediting.Monitoring;
using Ostwald.Plants.Numbers;

namespace Ostwald.Crediting.Means;

/// <summary>
/// VSG, the mean flow, and NCSG, the mean concentration (AM0034 v5, equations 3 and 6). Each has its own sample of
/// hours, and its own outlier filter.
/// </summary>
public sealed record CampaignMeans(
    double FlowNm3PerHour,
    double ConcentrationMgPerNm3,
    OutlierFilter FlowFilter,
    OutlierFilter ConcentrationFilter
)
{
    public required IReadOnlyList<MonitoredHour> FlowSample { get; init; }

    public required IReadOnlyList<MonitoredHour> ConcentrationSample { get; init; }

    /// <summary>The hours whose concentration entered NCSG.</summary>
    public required IReadOnlyList<MonitoredHour> KeptConcentrations { get; init; }

    public double N2oTonnesPerHour => Gas.N2oTonnes(ConcentrationMgPerNm3, FlowNm3PerHour);

    /// <summary>Null when a sample is empty, or has no flow to weight by.</summary>
    public static CampaignMeans? Of(
        IReadOnlyList<MonitoredHour> flowSample,
        IReadOnlyList<MonitoredHour> concentrationSample,
        bool flowWeighted
    )
    {
        if (flowSample.Count == 0 || concentrationSample.Count == 0)
        {
            return null;
        }

        var flows = flowSample.Select(hour => hour.Nm3PerHour).ToArray();
        var flowFilter = OutlierFilter.Over(flows);
        var meanFlow = flows.Where(flowFilter.Keeps).Average();

        var concentrations = concentrationSample.Select(hour => hour.MgPerNm3).ToArray();
        var concentrationFilter = OutlierFilter.Over(concentrations);
        var kept = concentrationSample.Where(hour => concentrationFilter.Keeps(hour.MgPerNm3)).ToList();
        if (flowWeighted)
        {
            // A flow that is an outlier cannot serve as a weight.
            kept.RemoveAll(hour => !flowFilter.Keeps(hour.Nm3PerHour));
        }

        var meanConcentration = flowWeighted ? WeightedByFlow(kept) : kept.Average(hour => hour.MgPerNm3);
        if (!double.IsFinite(meanConcentration))
        {
            return null;
        }

        return new CampaignMeans(meanFlow, meanConcentration, flowFilter, concentrationFilter)
        {
            FlowSample = flowSample,
            ConcentrationSample = concentrationSample,
            KeptConcentrations = kept,
        };
    }

    private static double WeightedByFlow(List<MonitoredHour> hours) =>
        hours.Sum(hour => hour.MgPerNm3 * hour.Nm3PerHour) / hours.Sum(hour => hour.Nm3PerHour);
}

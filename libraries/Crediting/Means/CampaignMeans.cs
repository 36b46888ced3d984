using Ostwald.Crediting.Monitoring;
using Ostwald.Plants.Numbers;

namespace Ostwald.Crediting.Means;

/// <summary>VSG and NCSG (AM0034 v5, equations 3 and 6). Flow and concentration are filtered separately.</summary>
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
        var (flowFilter, concentrationFilter) = (
            OutlierFilter.Over(flows),
            OutlierFilter.Over([.. concentrationSample.Select(hour => hour.MgPerNm3)])
        );
        var kept = concentrationSample
            .Where(hour =>
                concentrationFilter.Keeps(hour.MgPerNm3) && (!flowWeighted || flowFilter.Keeps(hour.Nm3PerHour))
            )
            .ToList();
        var concentration = flowWeighted
            ? kept.Sum(hour => hour.MgPerNm3 * hour.Nm3PerHour) / kept.Sum(hour => hour.Nm3PerHour)
            : kept.Average(hour => hour.MgPerNm3);
        return !double.IsFinite(concentration)
            ? null
            : new CampaignMeans(flows.Where(flowFilter.Keeps).Average(), concentration, flowFilter, concentrationFilter)
            {
                FlowSample = flowSample,
                ConcentrationSample = concentrationSample,
                KeptConcentrations = kept,
            };
    }
}

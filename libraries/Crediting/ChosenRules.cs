using Ostwald.Crediting.Baseline;
using Ostwald.Crediting.Mass;
using Ostwald.Crediting.Monitoring;
using Ostwald.Plants.Methodologies;

namespace Ostwald.Crediting;

/// <summary>
/// The baseline and the way to a project campaign's mass that a methodology names. This is the only place that asks
/// which: a new kind is a class of its own, and one line here.
/// </summary>
internal sealed record ChosenRules(IBaselineRule Baseline, Func<MonitoredCampaign, Methodology, CampaignMass> Mass)
{
    public static ChosenRules Of(Methodology methodology) =>
        new(BaselineOf(methodology.Baseline), MassOf(methodology.Mass));

    private static IBaselineRule BaselineOf(BaselineKind kind) =>
        kind switch
        {
            BaselineKind.MeasuredCampaign => new MeasuredBaselineRule(),
            BaselineKind.Stated => new StatedBaselineRule(),
            BaselineKind.None => new NoBaseline(),
            _ => throw new ArgumentOutOfRangeException(nameof(kind)),
        };

    private static Func<MonitoredCampaign, Methodology, CampaignMass> MassOf(MassKind kind) =>
        kind switch
        {
            MassKind.AtFilteredMeans => MassAtMeans.OfProject,
            MassKind.HourlySum => (campaign, methodology) => new HourlySum(campaign, methodology),
            _ => throw new ArgumentOutOfRangeException(nameof(kind)),
        };
}

using Ostwald.Contracts.Readings;
using Ostwald.Crediting.Monitoring;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Numbers;

namespace Ostwald.Crediting.Findings;

/// <summary>
/// The acid that an hour's ammonia would make: at the plant's stated efficiency, or else at its median yield.
/// </summary>
internal sealed class ExpectedAcid(PlantOperation operation)
{
    // For a plant that has no hour with both acid and ammonia.
    private const double TypicalAcidPerAmmonia = 0.95 * AcidProduction.AcidPerAmmonia;

    private readonly double acidPerAmmonia = YieldOf(operation);

    /// <summary>The expected tonnes of each hour. One without ammonia gets the campaign's median acid.</summary>
    public Func<MonitoredHour, double> In(MonitoredCampaign campaign)
    {
        var medianTonnes = new Lazy<double>(() => MedianAcidTonnes(campaign));
        return hour => AmmoniaTonnesOf(hour.Operating) * acidPerAmmonia ?? medianTonnes.Value;
    }

    private static double? AmmoniaTonnesOf(OperatingHour hour) =>
        hour.Hour[Channel.AmmoniaFlow] is > 0 and var tonnes ? tonnes : null;

    private static double YieldOf(PlantOperation operation)
    {
        if (operation.Plant.AmmoniaBalance is { } stated)
        {
            return stated.EfficiencyPercent / 100 * AcidProduction.AcidPerAmmonia;
        }

        var yields = operation
            .Campaigns.SelectMany(run => run.Hours)
            .Where(hour => hour.AcidTonnes > 0)
            .Select(hour => hour.AcidTonnes / AmmoniaTonnesOf(hour))
            .OfType<double>();
        return Sample.Median(yields.DefaultIfEmpty(TypicalAcidPerAmmonia));
    }

    private static double MedianAcidTonnes(MonitoredCampaign campaign)
    {
        var tonnes = campaign.Hours.Select(hour => hour.AcidTonnes).Where(acid => acid > 0);
        return Sample.Median(tonnes.DefaultIfEmpty(0));
    }
}

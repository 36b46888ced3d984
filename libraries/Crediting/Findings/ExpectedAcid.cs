using Ostwald.Contracts.Readings;
using Ostwald.Crediting.Monitoring;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Numbers;

namespace Ostwald.Crediting.Findings;

/// <summary>
/// The acid that an hour's ammonia would make: at the plant's stated efficiency, or else at its median yield.
/// </summary>
/// <param name="AcidPerAmmonia">The yield, in tonnes a tonne.</param>
internal sealed record ExpectedAcid(double AcidPerAmmonia)
{
    // For a plant that has no hour with both acid and ammonia.
    private const double TypicalAcidPerAmmonia = 0.95 * AcidProduction.AcidPerAmmonia;

    public static ExpectedAcid Of(PlantOperation operation)
    {
        if (operation.Plant.AmmoniaBalance is { } stated)
        {
            return new ExpectedAcid(stated.EfficiencyPercent / 100 * AcidProduction.AcidPerAmmonia);
        }

        var yields = operation.Campaigns.Select(run => run.Once("yields", SortedYieldsOf)).ToList();
        return new ExpectedAcid(SortedSamples.Median(yields) ?? TypicalAcidPerAmmonia);
    }

    /// <summary>Null for an hour without ammonia.</summary>
    public static double? AmmoniaTonnesOf(OperatingHour hour) =>
        hour.Hour[Channel.AmmoniaFlow] is > 0 and var tonnes ? tonnes : null;

    /// <summary>The expected tonnes of each hour. One without ammonia gets the campaign's median acid.</summary>
    public Func<MonitoredHour, double> In(MonitoredCampaign campaign)
    {
        var medianTonnes = new Lazy<double>(() => MedianAcidTonnes(campaign));
        return hour => (AmmoniaTonnesOf(hour.Operating) * AcidPerAmmonia) ?? medianTonnes.Value;
    }

    private static double[] SortedYieldsOf(CampaignRun run)
    {
        var producing = run.Hours.Where(hour => hour.AcidTonnes > 0);
        var yields = producing.Select(hour => hour.AcidTonnes / AmmoniaTonnesOf(hour)).OfType<double>().ToArray();
        Array.Sort(yields);
        return yields;
    }

    private static double MedianAcidTonnes(MonitoredCampaign campaign)
    {
        var tonnes = campaign.Hours.Select(hour => hour.AcidTonnes).Where(acid => acid > 0);
        return Sample.Median(tonnes.DefaultIfEmpty(0));
    }
}

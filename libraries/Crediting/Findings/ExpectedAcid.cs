using Ostwald.Contracts.Readings;
using Ostwald.Crediting.Monitoring;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Numbers;

namespace Ostwald.Crediting.Findings;

/// <summary>The acid that an hour's ammonia would make: at the plant's stated efficiency, else at its own usual yield.</summary>
internal sealed class ExpectedAcid(Ledger ledger)
{
    private const double UsualYield = 0.95 * AcidProduction.AcidPerAmmonia;

    private readonly double yield =
        ledger.Plant.AmmoniaBalance?.EfficiencyPercent / 100 * AcidProduction.AcidPerAmmonia
        ?? Sample.Median(
            ledger
                .Operation.Campaigns.SelectMany(run => run.Hours)
                .Where(hour => hour.AcidTonnes > 0 && hour.Hour[Channel.AmmoniaFlow] > 0)
                .Select(hour => hour.AcidTonnes / hour.Hour[Channel.AmmoniaFlow]!.Value)
                .DefaultIfEmpty(UsualYield)
        );

    /// <summary>An hour without ammonia gets the campaign's usual acid.</summary>
    public Func<MonitoredHour, double> In(MonitoredCampaign campaign)
    {
        double? usualTonnes = null;
        return hour =>
            hour.Operating.Hour[Channel.AmmoniaFlow] is > 0 and { } ammonia
                ? ammonia * yield
                : usualTonnes ??= Sample.Median(
                    campaign.Hours.Select(one => one.AcidTonnes).Where(tonnes => tonnes > 0).DefaultIfEmpty()
                );
    }
}

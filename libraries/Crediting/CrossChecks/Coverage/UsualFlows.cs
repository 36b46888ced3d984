using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Readings;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Numbers;

namespace Ostwald.Crediting.CrossChecks.Coverage;

/// <summary>What a plant takes and makes in an ordinary hour. It tells a running plant from a stopped one.</summary>
internal sealed record UsualFlows(double? AmmoniaTonnes, double? AcidTonnes)
{
    /// <summary>From the closed history and baselines, so that a new hour does not move it.</summary>
    public static UsualFlows Of(PlantOperation operation)
    {
        double? Usual(Func<UsualFlows, double?> flowOf)
        {
            IEnumerable<double> In(IEnumerable<CampaignRun> runs) =>
                runs.Select(run => flowOf(run.Once("usual flows", OfCampaign))).OfType<double>();

            var settled = operation.Campaigns.Where(run => run.Kind != CampaignKind.Project && !run.Campaign.Open);
            var medians = In(settled).ToList();
            return MedianOf(medians.Count > 0 ? medians : In(operation.Campaigns).Take(1));
        }

        return new UsualFlows(Usual(flows => flows.AmmoniaTonnes), Usual(flows => flows.AcidTonnes));
    }

    /// <summary>The hour's ammonia as a share of the usual. An hour without ammonia goes by its acid.</summary>
    public double LoadOf(Hour hour) =>
        (hour[Channel.AmmoniaFlow] / AmmoniaTonnes) ?? (hour[Channel.Acid] / AcidTonnes) ?? 0;

    private static UsualFlows OfCampaign(CampaignRun run)
    {
        // If no hour counts as operating, that may be the very fault that is being looked for.
        var hours = run.Hours.Count > 0 ? [.. run.Hours.Select(hour => hour.Hour)] : run.ClockHours;
        double? Usual(Channel channel) =>
            MedianOf(hours.Select(hour => hour[channel]).OfType<double>().Where(tonnes => tonnes > 0));

        return new UsualFlows(Usual(Channel.AmmoniaFlow), Usual(Channel.Acid));
    }

    private static double? MedianOf(IEnumerable<double> values) =>
        values.ToList() is { Count: > 0 } some ? Sample.Median(some) : null;
}

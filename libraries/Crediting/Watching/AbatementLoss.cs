using Ostwald.Contracts.Results;
using Ostwald.Crediting.Monitoring;

namespace Ostwald.Crediting.Watching;

/// <summary>
/// What a plant loses by abating less than it normally does. It is a guide to action, and no credited figure.
/// </summary>
internal static class AbatementLoss
{
    private const int RecentHours = 6;
    private const int NormalCampaigns = 3;
    private const int HoursPerDay = 24;

    /// <summary>Null without a day of measured hours with acid.</summary>
    public static LossWatch? Of(Ledger ledger, MonitoredCampaign open)
    {
        var hours = open.Measured.Where(hour => hour.AcidTonnes > 0).ToList();
        if (hours.Count < HoursPerDay)
        {
            return null;
        }

        // A catalyst that fails slowly drags its own campaign's median along, so earlier campaigns come first.
        var earlier = ledger
            .Creditings.Where(crediting => crediting.Monitoring.Run.Start < open.Run.Start)
            .Select(crediting => crediting.Figures.EmissionFactor)
            .OfType<double>()
            .TakeLast(NormalCampaigns)
            .ToList();
        var factors = earlier.Count > 0 ? earlier : hours.ConvertAll(hour => hour.MeasuredN2oTonnes / hour.AcidTonnes);
        var normal = factors.Order().ElementAt(factors.Count / 2);

        var recent = hours[^RecentHours..];
        var acidTonnes = recent.Sum(hour => hour.AcidTonnes);
        var factor = recent.Sum(hour => hour.MeasuredN2oTonnes) / acidTonnes;
        var acidTonnesPerDay = acidTonnes * HoursPerDay / RecentHours;
        var lost = Math.Max(0, factor - normal) * acidTonnesPerDay * ledger.Plant.Gwp;
        return new LossWatch(factor, normal, lost, recent[^1].Start.AddHours(1));
    }
}

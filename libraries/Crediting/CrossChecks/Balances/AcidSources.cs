using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Readings;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Methodologies;
using Ostwald.Plants.Numbers;

namespace Ostwald.Crediting.CrossChecks.Balances;

/// <summary>A plant that has both a production log and an acid meter must get the same from each.</summary>
internal static class AcidSources
{
    public const string Code = "acid-sources-disagree";

    private const double ToleratedPercent = 3;

    private static readonly CrossCheck Disagree = new(
        Code,
        Topic.Production,
        "Check the log's tonnes and strength, and the acid channel's unit and 'concentrationPercent'. "
            + "The figures use the log."
    );

    public static Finding? Of(CheckedHours campaign)
    {
        var withBoth = campaign
            .Hours.Select(hour => hour.Operating)
            .Where(hour => hour.AcidSource == AcidSource.ProductionLog && hour.Hour[Channel.Acid] is not null)
            .ToList();
        var loggedTonnes = withBoth.Sum(hour => hour.AcidTonnes);
        var meteredTonnes = withBoth.Sum(hour => hour.Hour[Channel.Acid]!.Value);
        if (Limit.AtMost(100 * Math.Abs(loggedTonnes - meteredTonnes), ToleratedPercent * meteredTonnes))
        {
            return null;
        }

        var message =
            $"The production log gives {loggedTonnes:N0} t of acid and the meter {meteredTonnes:N0} t "
            + $"for the same hours, and they may differ by {ToleratedPercent}%. "
            + "Is one of them weak acid counted as 100%, or in another unit?";
        return campaign.Raise(Disagree, message, new Quantity(loggedTonnes - meteredTonnes, "t apart"));
    }
}

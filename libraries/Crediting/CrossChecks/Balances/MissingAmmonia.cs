using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Readings;
using Ostwald.Plants.Methodologies;
using Ostwald.Plants.Numbers;

namespace Ostwald.Crediting.CrossChecks.Balances;

/// <summary>Without its ammonia, an hour's acid is checked against nothing.</summary>
internal static class MissingAmmonia
{
    public const string Code = "ammonia-missing";

    private const double ToleratedShare = 0.1;

    private static readonly CrossCheck Missing = new(
        Code,
        Topic.Production,
        "Map the 'ammoniaFlow' channel, and upload its readings for these hours."
    );

    public static Finding? Of(CheckedHours campaign)
    {
        // An operating plant burns ammonia, so a reading of zero is no reading.
        var measuredCount = campaign.Hours.Count(hour => hour.IsMeasured);
        var without = campaign
            .Hours.Where(hour => hour.IsMeasured && hour.Operating.Hour[Channel.AmmoniaFlow] is null or <= 0)
            .ToList();
        if (Limit.AtMost(without.Count, ToleratedShare * measuredCount))
        {
            return null;
        }

        var message =
            $"{without.Count} of {measuredCount} measured hours have no ammonia flow, which is over a tenth. "
            + "So their acid cannot be checked. Is the column empty, or outside the channel's 'min' and 'max'?";
        return campaign.Raise(Missing, message, without);
    }
}

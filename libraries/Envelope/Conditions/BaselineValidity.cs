using Ostwald.Contracts.Envelopes;
using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Plants;
using Ostwald.Plants.Methodologies;

namespace Ostwald.Envelopes.Conditions;

/// <summary>AM0034, Baseline emissions: a baseline with over half its hours outside the envelope is invalid.</summary>
internal static class BaselineValidity
{
    private const double NearLimitPercent = 40;

    /// <summary>How many more hours in a row may lie outside: the hours inside, less those outside.</summary>
    public static int HoursLeftOutside(int operatingHours, int hoursOutside) => operatingHours - (2 * hoursOutside);

    public static bool IsValid(CampaignConditions baseline) => baseline.HoursLeftOutside >= 0;

    /// <summary>Warns while the baseline still runs, and can be kept valid.</summary>
    public static IEnumerable<Finding> Findings(
        Campaign baseline,
        CampaignConditions conditions,
        Methodology methodology
    )
    {
        if (baseline.Open && IsValid(conditions) && conditions.OutsidePercent >= NearLimitPercent)
        {
            yield return methodology.Raise(
                "baseline-near-limit",
                Severity.Warning,
                Topic.BaselineFactor,
                $"{conditions.OutsidePercent:0.#}% of the baseline's hours so far are outside the envelope. "
                    + $"After {conditions.HoursLeftOutside + 1} more in a row it would be invalid.",
                baseline.Id
            );
        }
    }
}

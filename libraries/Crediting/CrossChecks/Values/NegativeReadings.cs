using Ostwald.Contracts.Findings;
using Ostwald.Plants.Methodologies;

namespace Ostwald.Crediting.CrossChecks.Values;

/// <summary>An analyser near zero reads below it now and then. One that often does has its zero wrong.</summary>
internal static class NegativeReadings
{
    public const string Code = "n2o-negative";

    private static readonly CrossCheck Negative = new(
        Code,
        Topic.Monitoring,
        "Check the analyser's zero, the calibration function's intercept, and the mapping's 'sentinels'."
    );

    public static IEnumerable<Finding> Of(CheckedHours campaign)
    {
        var meanCount = campaign.Hours.Count(hour => hour.Concentration.Value is not null);
        var negative = campaign.Hours.Where(hour => hour.Concentration.Value < 0).ToList();
        if (CheckedHours.AreTooMany(negative.Count, meanCount))
        {
            var message =
                $"{negative.Count} of {meanCount} hourly means of N2O are negative, which is over 1%. "
                + $"The lowest is {negative.Min(hour => hour.Concentration.Value):N1} mg/Nm3. "
                + "Most likely the analyser's zero or a calibration function's intercept is too low.";
            yield return campaign.Raise(Negative, message, negative);
        }
    }
}

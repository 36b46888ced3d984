using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Quality;
using Ostwald.Crediting.Findings;
using Ostwald.Plants.Methodologies;
using Ostwald.Plants.Numbers;
using Ostwald.Plants.Time;

namespace Ostwald.Crediting.CrossChecks.Values;

/// <summary>An analyser that needs a large correction is faulty, or the correction is.</summary>
internal static class CalibrationSlopes
{
    public const string Code = "calibration-slope-impossible";

    private const double LowestSlope = 0.8;
    private const double HighestSlope = 1.25;

    private static readonly CrossCheck Impossible = new(
        Code,
        Topic.AnalyserQuality,
        "Compare the slope with the laboratory's report, and the test's unit with the channel's."
    );

    public static IEnumerable<Finding> Of(CheckedHours campaign, IEnumerable<CalibrationFunction> functions)
    {
        foreach (var function in functions.Where(one => !Limit.Within(one.Slope, LowestSlope, HighestSlope)))
        {
            var hours = campaign
                .Hours.Where(hour => function.HoldsAt(hour.Start) && hour.Operating.Hour[function.Channel] is not null)
                .ToList();
            if (hours.Count == 0)
            {
                continue;
            }

            var message =
                $"Calibration {function.Test} multiplies {OstwaldJson.NameOf(function.Channel)} "
                + $"by a slope of {function.Slope:0.###}, and a sound analyser needs {LowestSlope} to {HighestSlope}. "
                + "Is the slope mistyped, or are the test and the readings in different units?";
            yield return Impossible.Raise(campaign.Methodology, campaign.Campaign, message).During(hours) with
            {
                Tests = [function.Test],
            };
        }
    }
}

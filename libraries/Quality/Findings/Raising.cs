using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Quality;
using Ostwald.Plants.Methodologies;
using Ostwald.Plants.Time;
using Ostwald.Quality.Analysers;

namespace Ostwald.Quality.Findings;

internal static class Raising
{
    /// <summary>One finding for each campaign in which some of <paramref name="tests"/> were made.</summary>
    public static IEnumerable<Finding> ForTests(
        this MonitoredAnalyser analyser,
        IEnumerable<TestResult> tests,
        string code,
        Severity severity,
        string clause,
        Func<int, string> message
    ) =>
        tests
            .GroupBy(test => analyser.CampaignAt(test.Time))
            .Select(made =>
                analyser.Raise(code, severity, clause, message(made.Count())) with
                {
                    Campaign = made.Key,
                    Hours = Periods.OfHours(made.Select(test => analyser.Operation.Clock.HourStart(test.Time))),
                    Tests = [.. made.Select(test => test.Id)],
                }
            );

    /// <summary>One finding for each campaign that has operating hours of the kind.</summary>
    public static IEnumerable<Finding> ForHours(
        this MonitoredAnalyser analyser,
        Func<DateTimeOffset, bool> concerns,
        string code,
        Severity severity,
        string clause,
        Func<int, string> message,
        string? test = null
    ) =>
        from campaign in analyser.Campaigns
        let hours = campaign.Hours.Select(hour => hour.Start).Where(concerns).ToList()
        where hours.Count > 0
        select analyser.Raise(code, severity, clause, message(hours.Count)) with
        {
            Campaign = campaign.Run.Id,
            Hours = Periods.OfHours(hours),
            Tests = test is null ? null : [test],
        };

    public static Finding Raise(
        this MonitoredAnalyser analyser,
        string code,
        Severity severity,
        string clause,
        string message
    ) => new(code, severity, message, $"{analyser.Operation.Methodology.Cite(Topic.AnalyserQuality)}; {clause}");
}

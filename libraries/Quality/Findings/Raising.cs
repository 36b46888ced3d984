using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Quality;
using Ostwald.Plants.Methodologies;
using Ostwald.Plants.Time;
using Ostwald.Quality.Analysers;

namespace Ostwald.Quality.Findings;

/// <summary>Makes findings about an analyser. A message is given the count of the tests or hours concerned.</summary>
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
    )
    {
        foreach (var inCampaign in tests.GroupBy(test => analyser.CampaignAt(test.Time)))
        {
            yield return analyser.Raise(code, severity, clause, message(inCampaign.Count())) with
            {
                Campaign = inCampaign.Key,
                Hours = Periods.OfHours(inCampaign.Select(test => analyser.Operation.Clock.HourStart(test.Time))),
                Tests = [.. inCampaign.Select(test => test.Id)],
            };
        }
    }

    /// <summary>
    /// One finding for each campaign of whose operating hours <paramref name="concerned"/> picks some.
    /// </summary>
    public static IEnumerable<Finding> ForHours(
        this MonitoredAnalyser analyser,
        Func<HourStarts, HourStarts> concerned,
        string code,
        Severity severity,
        string clause,
        Func<int, string> message,
        string? test = null
    )
    {
        foreach (var (run, hours) in analyser.Campaigns)
        {
            var starts = concerned(hours);
            if (starts.Count() > 0)
            {
                yield return analyser.Raise(code, severity, clause, message(starts.Count())) with
                {
                    Campaign = run.Id,
                    Hours = starts.ToPeriods(),
                    Tests = test is null ? null : [test],
                };
            }
        }
    }

    public static Finding Raise(
        this MonitoredAnalyser analyser,
        string code,
        Severity severity,
        string clause,
        string message
    )
    {
        var methodology = analyser.Operation.Methodology;
        var finding = new Finding(code, severity, message, $"{methodology.Cite(Topic.AnalyserQuality)}; {clause}");
        return finding.WithRemedy(methodology);
    }
}

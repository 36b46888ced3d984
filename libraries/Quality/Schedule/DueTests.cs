using Ostwald.Contracts.Quality;
using Ostwald.Quality.Analysers;

namespace Ostwald.Quality.Schedule;

/// <summary>
/// What an analyser in service must have next: by the meter code's Table 6 in Alberta, and by EN 14181 elsewhere or
/// once it has a QAL2.
/// </summary>
public static class DueTests
{
    public static IReadOnlyList<DueTest> Of(MonitoredAnalyser analyser, DateTimeOffset asOf)
    {
        var wasReplaced = analyser.Tenure.To <= asOf;
        if (!analyser.IsMain || wasReplaced)
        {
            return [];
        }

        var inService = InServiceSince(analyser);
        var due = En14181Schedule.Due(analyser, inService).ToList();
        if (analyser.Operation.Methodology.IsAlberta)
        {
            due.AddRange(MeterCodeSchedule.Due(analyser, inService));
        }

        return due.Select(test => test with { Overdue = test.Due < asOf })
            .OrderBy(test => test.Due ?? DateTimeOffset.MaxValue)
            .ToList();
    }

    private static DateTimeOffset? InServiceSince(MonitoredAnalyser analyser) =>
        analyser.Tenure.Analyser is { } registered
            ? analyser.Operation.Clock.Resolve(registered.Installed)
            : analyser.Campaigns.ElementAtOrDefault(0)?.Hours.Stretches[0].First;
}

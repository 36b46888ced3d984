using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Readings;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Time;
using Ostwald.Quality.Analysers;
using Ostwald.Quality.Consequences;

namespace Ostwald.Quality.Schedule;

/// <summary>What an analyser in service must have next: by the meter code's Table 6 in Alberta, and by EN 14181 elsewhere or once it has a QAL2.</summary>
public static class DueTests
{
    public static IReadOnlyList<DueTest> Of(MonitoredAnalyser analyser, DateTimeOffset asOf)
    {
        if (!analyser.IsMain || analyser.Tenure.To <= asOf)
        {
            return [];
        }

        var inService = analyser.Tenure.Analyser is { } known
            ? analyser.Operation.Clock.Resolve(known.Installed)
            : analyser.Hours.FirstOrDefault()?.Start;
        var due = En14181(analyser, inService)
            .Concat(analyser.Operation.Methodology.IsAlberta ? MeterCode(analyser, inService) : []);
        return
        [
            .. due.Select(test => test with { Overdue = test.Due < asOf })
                .OrderBy(test => test.Due ?? DateTimeOffset.MaxValue),
        ];
    }

    /// <summary>Table 6: a RATA of each channel, and a gas audit of N2O, in every campaign.</summary>
    public static IEnumerable<string> MissingAudits(MonitoredAnalyser analyser, CampaignRun run)
    {
        var held = analyser
            .Results.Where(result => result.Time >= run.Start && (result.Time < run.End || run.Campaign.Open))
            .ToList();
        return new[]
        {
            held.Any(result => result is RataResult) ? null : "rata",
            held.Any(result => result is LinearityResult) || analyser.Tenure.Channel != Channel.N2o ? null : "gasAudit",
        }.OfType<string>();
    }

    private static IEnumerable<DueTest> En14181(MonitoredAnalyser analyser, DateTimeOffset? inService)
    {
        var latest = analyser.Results.LastOrDefault(result => CalibrationFunctions.YieldOf(result) is not null);
        var isAlberta = analyser.Operation.Methodology.IsAlberta;
        var due = LateTests
            .Deadlines(analyser.Tests)
            .Where(deadline => deadline.Done is null)
            .Select(deadline => new DueTest(
                deadline.Type,
                deadline.Due,
                false,
                deadline.Type == "ast" ? "Every year" : "Every three years"
            ))
            .ToList();
        if (latest is null && !isAlberta)
        {
            due.Add(new DueTest("qal2", inService, false, "None has been passed"));
        }

        if (
            analyser.Results.LastOrDefault(result => result is SurveillanceResult) is { Verdict: Verdict.Fail } failed
            && !(latest?.Time > failed.Time)
        )
        {
            due.Add(new DueTest("qal2", failed.Time, false, $"AST {failed.Id} failed"));
        }

        if (
            RangeCheck
                .Of(analyser)
                .FirstOrDefault(week => week.Qal2Due && week.Week.AddDays(7) > latest?.Time.LocalDate()) is
            { } beyond
        )
        {
            due.Add(
                new DueTest(
                    "qal2",
                    analyser.Operation.Clock.Midnight(beyond.Week.AddDays(7)),
                    false,
                    $"Readings left the valid range in the week of {beyond.Week:yyyy-MM-dd}"
                )
            );
        }

        if (!isAlberta && analyser.Tenure.Channel == Channel.N2o)
        {
            due.Add(
                new DueTest(
                    "qal3",
                    (
                        analyser.Results.LastOrDefault(result => result is Qal3Result or DriftResult)?.Time ?? inService
                    )?.AddDays(7),
                    false,
                    "Every week"
                )
            );
        }

        return due.OrderBy(test => test.Due).DistinctBy(test => test.Type);
    }

    private static IEnumerable<DueTest> MeterCode(MonitoredAnalyser analyser, DateTimeOffset? inService)
    {
        if (analyser.Certified is null)
        {
            yield return new DueTest(
                "operational",
                inService?.AddMonths(Certification.MonthsAllowed),
                false,
                "Certification, within six months of installation"
            );
        }

        if (analyser.Tenure.Channel == Channel.N2o)
        {
            yield return new DueTest(
                "drift",
                analyser.Results.LastOrDefault(result => result is DriftResult)?.Time.AddDays(1) ?? inService,
                false,
                "Every day"
            );
        }

        var notBefore = AuditTiming.Audits(analyser).LastOrDefault() is { Verdict: not Verdict.Fail } last
            ? last.Time.AddMonths(1)
            : (DateTimeOffset?)null;
        foreach (var (run, _) in analyser.Campaigns.TakeLast(1))
        {
            foreach (var type in MissingAudits(analyser, run))
            {
                yield return new DueTest(
                    type,
                    run.Campaign.End is { } end ? analyser.Operation.Clock.Resolve(end) : null,
                    false,
                    "Once in each campaign",
                    run.Id,
                    notBefore
                );
            }
        }
    }
}

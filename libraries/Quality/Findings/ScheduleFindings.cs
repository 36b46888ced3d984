using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Readings;
using Ostwald.Plants.Time;
using Ostwald.Quality.Analysers;
using Ostwald.Quality.Consequences;
using Ostwald.Quality.Schedule;

namespace Ostwald.Quality.Findings;

/// <summary>Tests that were late, missed, or made under the wrong conditions.</summary>
internal static class ScheduleFindings
{
    private const string Missed = "qa-test-missed";

    public static IEnumerable<Finding> Of(MonitoredAnalyser analyser) =>
        [
            .. LateTests
                .Deadlines(analyser.Tests)
                .Where(deadline => deadline.WasMissed)
                .SelectMany(deadline => Overdue(analyser, deadline).Concat(Understated(analyser, deadline))),
            .. OutOfRange(analyser),
            .. !analyser.IsMain ? []
            : analyser.Operation.Methodology.IsAlberta ? MeterCode(analyser)
            : En14181(analyser),
        ];

    private static IEnumerable<Finding> Overdue(MonitoredAnalyser analyser, Deadline deadline)
    {
        var fact =
            $"The {deadline.Type.ToUpperInvariant()} of {analyser.Tenure.Title} was due on {deadline.Due:yyyy-MM-dd}";
        return analyser.ForHours(
            start => start >= deadline.Due && !(start >= deadline.Done?.Time),
            deadline.ErrorPercent is null ? "qa-test-overdue" : "late-test-corrected",
            deadline.ErrorPercent is null ? Severity.Blocking : Severity.Note,
            "EN 14181",
            hours =>
                deadline.ErrorPercent is { } error
                    ? $"{fact}. The {hours} overdue hours are corrected against the project by {error}%, the error of test {deadline.Done!.Id}."
                    : $"{fact}, and {hours} operating hours followed without it. Record the late test with its 'errorPercent'.",
            deadline.Done?.Id
        );
    }

    // The stated error decides the correction, so a failed test must not be able to state none.
    private static IEnumerable<Finding> Understated(MonitoredAnalyser analyser, Deadline deadline) =>
        deadline
            is {
                ErrorPercent: { } stated,
                Done: SurveillanceResult { Verdict: Verdict.Fail, Test: ParallelTest test } failed
            }
        && 100 * Math.Abs(failed.MeanDifference / test.Pairs.Average(pair => pair.Reference)) is var shown
        && stated < shown / 2
            ? analyser.ForHours(
                start => start >= deadline.Due && start < failed.Time,
                "late-test-error-understated",
                Severity.Blocking,
                "EN 14181, AST",
                hours =>
                    $"The late AST {failed.Id} failed, and its pairs differ by {shown:0.#}%, but {hours} overdue hours are corrected by only the {stated}% that it states.",
                failed.Id
            )
            : [];

    private static IEnumerable<Finding> OutOfRange(MonitoredAnalyser analyser) =>
        RangeCheck.Of(analyser).Where(week => week.Qal2Due).ToList() is { Count: > 0 } weeks
            ? analyser.ForHours(
                start => weeks.Any(week => start.LocalDate().DayNumber - week.Week.DayNumber is >= 0 and < 7),
                "outside-calibration-range",
                Severity.Warning,
                "EN 14181, QAL2",
                _ =>
                    $"Readings of {analyser.Tenure.Title} lay outside the calibration function's valid range so often that a new QAL2 is due."
            )
            : [];

    private static IEnumerable<Finding> En14181(MonitoredAnalyser analyser)
    {
        if (analyser.Campaigns.Count > 0 && !CalibrationFunctions.Of(analyser.Tests).Any())
        {
            yield return analyser.Raise(
                Missed,
                Severity.Warning,
                "EN 14181, QAL2",
                $"No QAL2 or calibration function is recorded for {analyser.Tenure.Title}."
            );
        }

        foreach (
            var finding in Unchecked(
                analyser,
                result => result is Qal3Result or DriftResult,
                days: 7,
                "ZAK design document, Annex 3",
                "weekly"
            )
        )
        {
            yield return finding;
        }
    }

    private static IEnumerable<Finding> MeterCode(MonitoredAnalyser analyser)
    {
        var name = analyser.Tenure.Title;
        var conditions = AuditTiming.Of(analyser).Zip(AuditTiming.Audits(analyser)).ToList();
        var lowMonths = Availability.Of(analyser).Where(month => !month.Met).Select(month => month.Month).ToHashSet();
        return
        [
            .. Unchecked(analyser, result => result is DriftResult, days: 1, "meter code, Table 6", "daily"),
            .. from campaign in analyser.Campaigns
            where !campaign.Run.Campaign.Open && !(analyser.Tenure.To < campaign.Run.End)
            from type in DueTests.MissingAudits(analyser, campaign.Run)
            select analyser.Raise(
                Missed,
                Severity.Warning,
                "meter code, Table 6",
                $"The campaign has no {(type == "rata" ? "RATA" : "cylinder gas audit")} of {name}."
            ) with
            {
                Campaign = campaign.Run.Id,
            },
            .. analyser.ForTests(
                conditions.Where(audit => !audit.First.MonthElapsed).Select(audit => audit.Second),
                "audits-too-close",
                Severity.Warning,
                "meter code 5.2.4",
                count => $"{count} audits of {name} came less than a month after the one before."
            ),
            .. analyser.ForTests(
                conditions.Where(audit => audit.First.ProductionMet == false).Select(audit => audit.Second),
                "audit-at-low-production",
                Severity.Warning,
                "meter code 5.2.4",
                count =>
                    $"{count} audits of {name} were made below {AuditTiming.RequiredProductionPercent}% of the previous month's production rate."
            ),
            .. analyser.ForHours(
                start => lowMonths.Count > 0 && lowMonths.Contains($"{start:yyyy-MM}"),
                "low-availability",
                Severity.Warning,
                "meter code 4.4.1",
                _ =>
                    $"In these months {name} gave valid data for under {Availability.RequiredPercent}% of the operating hours."
            ),
        ];
    }

    // An operating day is covered by a check on it, or by one within the interval before it or the campaign's start.
    private static IEnumerable<Finding> Unchecked(
        MonitoredAnalyser analyser,
        Func<TestResult, bool> isCheck,
        int days,
        string clause,
        string rhythm
    )
    {
        var checkDays = analyser
            .Results.Where(isCheck)
            .Select(check => check.Time.LocalDate().DayNumber)
            .Concat(
                analyser.Campaigns.Where(_ => days > 1).Select(campaign => campaign.Run.Start.LocalDate().DayNumber)
            );
        var covered = checkDays.SelectMany(day => Enumerable.Range(day, days)).ToHashSet();

        // A day that is not over may still get its check.
        var today = analyser.Operation.Hours.End?.AddTicks(-1).LocalDate().DayNumber;
        return analyser.Tenure.Channel != Channel.N2o
            ? []
            : analyser.ForHours(
                start => start.LocalDate().DayNumber is var day && day != today && !covered.Contains(day),
                Missed,
                Severity.Warning,
                clause,
                hours => $"{hours} operating hours lack the {rhythm} zero and span check of {analyser.Tenure.Title}."
            );
    }
}

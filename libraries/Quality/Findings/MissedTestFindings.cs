using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Readings;
using Ostwald.Plants.Time;
using Ostwald.Quality.Analysers;
using Ostwald.Quality.Consequences;
using Ostwald.Quality.Schedule;

namespace Ostwald.Quality.Findings;

/// <summary>Tests that the schedule asks for, and that were never made.</summary>
internal static class MissedTestFindings
{
    private const string Code = "qa-test-missed";

    /// <summary>EN 14181: a QAL2, and a zero and span check every week.</summary>
    public static IEnumerable<Finding> UnderEn14181(MonitoredAnalyser analyser) =>
        [.. NoQal2(analyser), .. NoWeeklyCheck(analyser)];

    /// <summary>Meter code, Table 6: a zero and span check every day, and audits in every campaign.</summary>
    public static IEnumerable<Finding> UnderMeterCode(MonitoredAnalyser analyser) =>
        [.. NoDailyCheck(analyser), .. NoAudit(analyser)];

    private static IEnumerable<Finding> NoQal2(MonitoredAnalyser analyser)
    {
        // A cross-check blocks for the N2O analyser.
        var isCrossChecked = analyser.Operation.Methodology.HasCrossChecks && analyser.Tenure.Channel == Channel.N2o;
        if (!isCrossChecked && analyser.Campaigns.Count > 0 && !CalibrationFunctions.Of(analyser.Tests).Any())
        {
            yield return analyser.Raise(
                Code,
                Severity.Warning,
                "EN 14181, QAL2",
                $"No QAL2 or calibration function is recorded for {analyser.Tenure.Title}."
            );
        }
    }

    // A check covers the interval that starts on its day. A campaign's first interval needs none.
    private static IEnumerable<Finding> NoWeeklyCheck(MonitoredAnalyser analyser)
    {
        var checkDays = analyser.Results.Where(En14181Schedule.CountsAsQal3).Select(check => DayOf(check.Time));
        var startDays = analyser.Campaigns.Select(campaign => DayOf(campaign.Run.Start));
        var intervalDays = En14181Schedule.DaysBetweenQal3Checks(analyser);
        var coveredDays = checkDays.Concat(startDays).SelectMany(day => Enumerable.Range(day, intervalDays));
        var frequency = intervalDays == En14181Schedule.UsualQal3Days ? "weekly" : $"{intervalDays}-daily";
        return Unchecked(analyser, [.. coveredDays], "ZAK design document, Annex 3", frequency);
    }

    private static IEnumerable<Finding> NoDailyCheck(MonitoredAnalyser analyser)
    {
        var coveredDays = analyser.Results.OfType<DriftResult>().Select(check => DayOf(check.Time));
        return Unchecked(analyser, [.. coveredDays], "meter code, Table 6", "daily");
    }

    private static IEnumerable<Finding> Unchecked(
        MonitoredAnalyser analyser,
        HashSet<int> coveredDays,
        string clause,
        string frequency
    )
    {
        if (analyser.Tenure.Channel != Channel.N2o)
        {
            return [];
        }

        // The day of the latest reading may still get its check.
        if (analyser.Operation.Hours.End is { } endOfReadings)
        {
            coveredDays.Add(DayOf(endOfReadings.AddTicks(-1)));
        }

        return analyser.ForHours(
            hours => hours.OnDays(day => !coveredDays.Contains(day.DayNumber)),
            Code,
            Severity.Warning,
            clause,
            hours => $"{hours} operating hours lack the {frequency} zero and span check of {analyser.Tenure.Title}."
        );
    }

    private static IEnumerable<Finding> NoAudit(MonitoredAnalyser analyser)
    {
        foreach (var (run, _) in analyser.Campaigns)
        {
            var wasReplacedDuringIt = analyser.Tenure.To < run.End;
            if (run.Campaign.Open || wasReplacedDuringIt)
            {
                continue;
            }

            foreach (var type in MeterCodeSchedule.MissingAudits(analyser, run))
            {
                var audit = type == "rata" ? "RATA" : "cylinder gas audit";
                var message = $"The campaign has no {audit} of {analyser.Tenure.Title}.";
                var finding = analyser.Raise(Code, Severity.Warning, "meter code, Table 6", message);
                yield return finding with
                {
                    Campaign = run.Id,
                };
            }
        }
    }

    private static int DayOf(DateTimeOffset time) => time.LocalDate().DayNumber;
}

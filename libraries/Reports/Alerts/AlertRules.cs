using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Results;
using Ostwald.Crediting;
using Ostwald.Crediting.Downtime;
using Ostwald.Crediting.Monitoring;
using Ostwald.Crediting.Results;
using Ostwald.Plants.Methodologies;
using static Ostwald.Reports.Readable;

namespace Ostwald.Reports.Alerts;

/// <summary>
/// What an operator should act on while a campaign is open. The thresholds are Ostwald's own, and change no figure.
/// </summary>
public static class AlertRules
{
    public const int StaleHours = 3;

    // The envelope leaves out 5% of historic hours, so a single hour outside it is to be expected.
    private const int ExcursionHours = 3;
    private const int RecentHours = 24;
    private const double MostTimesMedian = 1.5;
    private const double MostShareOfBaseline = 0.5;
    private const int NoticeDays = 14;
    private const int SubstitutionWarningHours = RecentMeanSubstitution.AllowedHours * 4 / 5;

    /// <summary>The end of the last hour that has a reading of any channel.</summary>
    public static DateTimeOffset? LatestHourEnd(PlantInputs inputs)
    {
        var last = inputs.Readings.Hours.LastOrDefault(hour => hour.Counts.Any(count => count > 0));
        return last is null ? null : DateTimeOffset.FromUnixTimeSeconds(last.StartUnixSeconds).AddHours(1);
    }

    public static List<Condition> Of(PlantInputs inputs, DateTimeOffset now)
    {
        var ledger = inputs.Calculate();
        var open = ledger.Operation.Campaigns.LastOrDefault(run => run.Campaign.Open && run.Start <= now);
        if (open is null)
        {
            return [];
        }

        var readingsEnd = LatestHourEnd(inputs);
        var latest = readingsEnd > open.Start ? readingsEnd.Value : open.Start;
        var hours = ledger.Monitored.FirstOrDefault(campaign => campaign.Id == open.Id)?.Hours ?? [];
        Condition?[] conditions =
        [
            StaleData(open.Id, ledger.Operation.Clock.At(latest), now),
            Excursion(ledger, open.Id, latest),
            FailingAbatement(ledger.Result(), open.Id, hours),
            .. AnalysersOutOfControl(ledger, inputs, now),
            .. TestsDue(inputs.Schedule(now), now),
            SubstitutionRunningOut(ledger, open.Id, hours),
        ];
        return [.. conditions.OfType<Condition>()];
    }

    private static Condition? StaleData(string campaign, DateTimeOffset latest, DateTimeOffset now)
    {
        if (now - latest <= TimeSpan.FromHours(StaleHours))
        {
            return null;
        }

        var message =
            $"Campaign {campaign} is open, and has no reading since {Time(latest)}. "
            + "Check the logger, or close the campaign.";
        return new Condition(AlertKind.StaleData, campaign, Severity.Warning, message);
    }

    private static Condition? Excursion(Ledger ledger, string campaign, DateTimeOffset latest)
    {
        var recentFrom = latest.AddHours(-RecentHours);
        var excursion = ledger
            .Conditions.Campaigns.Where(conditions => conditions.Id == campaign)
            .SelectMany(conditions => conditions.Excursions)
            .LastOrDefault(one => (one.To - one.From).TotalHours >= ExcursionHours && one.To > recentFrom);
        if (excursion is null)
        {
            return null;
        }

        var hours = (excursion.To - excursion.From).TotalHours;
        var causes = string.Join(", ", excursion.Causes);
        var message = $"The plant ran outside its envelope for {hours:N0} hours from {Time(excursion.From)}: {causes}.";
        return new Condition(AlertKind.Excursion, campaign, Severity.Warning, message);
    }

    private static Condition? FailingAbatement(PlantResult result, string campaign, IEnumerable<MonitoredHour> hours)
    {
        var measured = hours.Where(hour => hour.IsMeasured).Select(hour => hour.MgPerNm3).ToList();
        if (result.Campaign(campaign) is not ProjectResult || measured.Count < RecentHours)
        {
            return null;
        }

        var recentMean = measured.TakeLast(RecentHours).Average();
        var median = measured.Order().ElementAt(measured.Count / 2);
        var reference = result.Campaigns.OfType<BaselineResult>().FirstOrDefault(baseline => baseline.Reference);
        var baselineMean = reference?.MeanConcentrationMgPerNm3;
        var isFailing = recentMean > MostTimesMedian * median || recentMean > MostShareOfBaseline * baselineMean;
        if (!isFailing)
        {
            return null;
        }

        var message =
            $"N2O averaged {recentMean:N0} mg/Nm3 in the last {RecentHours} measured hours. "
            + $"The campaign's median is {median:N0}, and the baseline's mean {Shown.Number(baselineMean)}. "
            + "Check the catalyst.";
        return new Condition(AlertKind.FailingAbatement, campaign, Severity.Warning, message);
    }

    // One for each channel that is in an out-of-control period, or whose latest QAL3 check failed.
    private static IEnumerable<Condition> AnalysersOutOfControl(Ledger ledger, PlantInputs inputs, DateTimeOffset now)
    {
        var inPeriods = ledger
            .Quality.OutOfControl.Where(period => period.HoldsAt(now))
            .Select(period => OutOfControl(period.Channel, period.Test));
        var byControlCharts = inputs
            .Quality.Judge(ledger.Operation.Clock)
            .Results.OfType<Qal3Result>()
            .GroupBy(check => check.Channel)
            .Select(checks => checks.MaxBy(check => check.Time)!)
            .Where(check => check.Verdict == Verdict.Fail)
            .Select(check => OutOfControl(check.Channel, check.Id));
        return inPeriods.Concat(byControlCharts).DistinctBy(condition => condition.Subject);
    }

    private static Condition OutOfControl(Channel channel, string test)
    {
        var message =
            $"{Words(channel)} analyser: out of control by test {test}. Mend it, and record a check that passes.";
        return new Condition(AlertKind.AnalyserOutOfControl, OstwaldJson.NameOf(channel), Severity.Blocking, message);
    }

    private static IEnumerable<Condition> TestsDue(QualitySchedule schedule, DateTimeOffset now)
    {
        foreach (var analyser in schedule.Analysers.Where(one => one.Replaced is null || one.Replaced > now))
        {
            foreach (var test in analyser.Due.Where(test => test.Overdue || IsDueSoon(test, now)))
            {
                yield return TestDue(analyser.Channel, test);
            }
        }
    }

    // A daily or weekly check is always nearly due, so it counts only once it is late.
    private static bool IsDueSoon(DueTest test, DateTimeOffset now) =>
        test.Type is not ("drift" or "qal3") && test.Due < now.AddDays(NoticeDays);

    private static Condition TestDue(Channel channel, DueTest test)
    {
        var urgency = test.Overdue ? "overdue" : "soon";
        var verb = test.Overdue ? "was" : "is";
        return new Condition(
            AlertKind.TestDue,
            $"{OstwaldJson.NameOf(channel)}/{test.Type}/{urgency}",
            test.Overdue ? Severity.Warning : Severity.Note,
            $"{Words(channel)} analyser: {Words(test.Type)} {verb} due on {Date(test.Due)}."
        );
    }

    // Meter code 2.4.4 allows 120 hours in one episode, and 120 in one month.
    private static Condition? SubstitutionRunningOut(Ledger ledger, string campaign, IReadOnlyList<MonitoredHour> hours)
    {
        const int AllowedHours = RecentMeanSubstitution.AllowedHours;
        if (ledger.Methodology.Downtime == DowntimeRule.Conservative || hours.Count == 0)
        {
            return null;
        }

        var latest = hours[^1].Start;
        var monthHours = ledger
            .Monitored.SelectMany(monitored => monitored.Hours)
            .Where(hour => hour.Start.Year == latest.Year && hour.Start.Month == latest.Month)
            .Count(hour => hour.Substitute is not null);
        var episodeHours = hours.Reverse().TakeWhile(hour => !hour.IsMeasured).Count();
        var usedHours = Math.Max(monthHours, episodeHours);
        if (usedHours < SubstitutionWarningHours)
        {
            return null;
        }

        var hoursLeft = Math.Max(0, AllowedHours - usedHours);
        var severity = hoursLeft == 0 ? Severity.Blocking : Severity.Warning;
        var message =
            $"{hoursLeft} of {AllowedHours} hours of substitution are left in {latest:MMMM yyyy}. "
            + "Downtime past them earns nothing.";
        return new Condition(AlertKind.SubstitutionRunningOut, campaign, severity, message);
    }
}

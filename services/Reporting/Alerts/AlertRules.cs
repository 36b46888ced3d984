using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Results;
using Ostwald.Crediting;
using Ostwald.Crediting.Downtime;
using Ostwald.Crediting.Monitoring;
using Ostwald.Crediting.Results;
using Ostwald.Plants.Methodologies;
using Ostwald.Reporting.Console;

namespace Ostwald.Reporting.Alerts;

/// <summary>What an operator should act on while a campaign is open. The thresholds are Ostwald's own, and change no figure.</summary>
internal static class AlertRules
{
    public const int StaleHours = 3;

    // The envelope leaves out 5% of historic hours, so a single hour outside it is no news.
    private const int ExcursionHours = 3;
    private const int RecentHours = 24;
    private const double AbatementRise = 1.5;
    private const double ShareOfBaseline = 0.5;
    private const int NoticeDays = 14;
    private const int SubstitutedHours = RecentMeanSubstitution.AllowedHours * 4 / 5;

    public static DateTimeOffset? LatestHourEnd(PlantInputs inputs) =>
        inputs.Readings.Hours.LastOrDefault(hour => hour.Counts.Any(count => count > 0)) is { } last
            ? DateTimeOffset.FromUnixTimeSeconds(last.StartUnixSeconds).AddHours(1)
            : null;

    public static List<Condition> Of(PlantInputs inputs, DateTimeOffset now)
    {
        var ledger = inputs.Calculate();
        if (ledger.Operation.Campaigns.LastOrDefault(run => run.Campaign.Open && run.Start <= now) is not { } open)
        {
            return [];
        }

        var latest = LatestHourEnd(inputs) is { } end && end > open.Start ? end : open.Start;
        var hours = ledger.Monitored.FirstOrDefault(campaign => campaign.Id == open.Id)?.Hours ?? [];
        return
        [
            .. Stale(ledger.Operation.Clock.At(latest), now, open.Id),
            .. Excursion(ledger, open.Id, latest),
            .. Abatement(ledger.Result(), open.Id, hours),
            .. OutOfControl(ledger, inputs, now),
            .. Due(inputs.Schedule(now), now),
            .. Substitution(ledger, open.Id, hours),
        ];
    }

    private static IEnumerable<Condition> Stale(DateTimeOffset latest, DateTimeOffset now, string campaign) =>
        now - latest > TimeSpan.FromHours(StaleHours)
            ?
            [
                new(
                    AlertKind.StaleData,
                    campaign,
                    Severity.Warning,
                    $"Campaign {campaign} is open, and has no reading since {Shown.Time(latest)}. Check the logger, or close the campaign."
                ),
            ]
            : [];

    private static IEnumerable<Condition> Excursion(Ledger ledger, string campaign, DateTimeOffset latest) =>
        from conditions in ledger.Conditions.Campaigns
        where conditions.Id == campaign
        from excursion in conditions
            .Excursions.Where(one =>
                (one.To - one.From).TotalHours >= ExcursionHours && one.To > latest.AddHours(-RecentHours)
            )
            .TakeLast(1)
        select new Condition(
            AlertKind.Excursion,
            campaign,
            Severity.Warning,
            $"The plant ran outside its envelope for {(excursion.To - excursion.From).TotalHours:N0} hours from {Shown.Time(excursion.From)}: {string.Join(", ", excursion.Causes)}."
        );

    private static IEnumerable<Condition> Abatement(
        PlantResult result,
        string campaign,
        IEnumerable<MonitoredHour> hours
    )
    {
        var measured = hours.Where(hour => hour.IsMeasured).Select(hour => hour.MgPerNm3).ToList();
        if (result.Campaign(campaign) is not ProjectResult || measured.Count < RecentHours)
        {
            return [];
        }

        var (recent, median) = (
            measured.TakeLast(RecentHours).Average(),
            measured.Order().ElementAt(measured.Count / 2)
        );
        var baseline = result
            .Campaigns.OfType<BaselineResult>()
            .FirstOrDefault(one => one.Reference)
            ?.MeanConcentrationMgPerNm3;
        return recent > AbatementRise * median || recent > ShareOfBaseline * baseline
            ?
            [
                new(
                    AlertKind.FailingAbatement,
                    campaign,
                    Severity.Warning,
                    $"N2O averaged {recent:N0} mg/Nm3 in the last {RecentHours} measured hours. The campaign's median is {median:N0}, and the baseline's mean {Shown.Number(baseline)}. Check the catalyst."
                ),
            ]
            : [];
    }

    private static IEnumerable<Condition> OutOfControl(Ledger ledger, PlantInputs inputs, DateTimeOffset now)
    {
        var periods = ledger
            .Quality.OutOfControl.Where(period => period.HoldsAt(now))
            .Select(period => (period.Channel, period.Test));
        var charts = inputs
            .Quality.Judge(ledger.Operation.Clock)
            .Results.OfType<Qal3Result>()
            .GroupBy(check => check.Channel)
            .Select(checks => checks.MaxBy(check => check.Time)!)
            .Where(check => check.Verdict == Verdict.Fail)
            .Select(check => (check.Channel, Test: check.Id));
        return periods
            .Concat(charts)
            .DistinctBy(failed => failed.Channel)
            .Select(failed => new Condition(
                AlertKind.AnalyserOutOfControl,
                OstwaldJson.NameOf(failed.Channel),
                Severity.Blocking,
                $"{Shown.Words(failed.Channel)} analyser: out of control by test {failed.Test}. Mend it, and record a check that passes."
            ));
    }

    // A daily or weekly check is always nearly due, so it counts only once it is late.
    private static IEnumerable<Condition> Due(QualitySchedule schedule, DateTimeOffset now) =>
        from analyser in schedule.Analysers
        where !(analyser.Replaced <= now)
        from test in analyser.Due
        where test.Overdue || (test.Type is not ("drift" or "qal3") && test.Due < now.AddDays(NoticeDays))
        select new Condition(
            AlertKind.TestDue,
            $"{OstwaldJson.NameOf(analyser.Channel)}/{test.Type}/{(test.Overdue ? "overdue" : "soon")}",
            test.Overdue ? Severity.Warning : Severity.Note,
            $"{Shown.Words(analyser.Channel)} analyser: {Shown.Words(test.Type)} {(test.Overdue ? "was" : "is")} due on {Shown.Date(test.Due)}."
        );

    // Meter code 2.4.4 allows 120 hours in one episode, and 120 in one month.
    private static IEnumerable<Condition> Substitution(
        Ledger ledger,
        string campaign,
        IReadOnlyList<MonitoredHour> hours
    )
    {
        if (ledger.Methodology.Downtime == DowntimeRule.Conservative || hours is not [.., { Start: var last }])
        {
            return [];
        }

        var inMonth = ledger
            .Monitored.SelectMany(one => one.Hours)
            .Count(hour =>
                hour.Substitute is not null && (hour.Start.Year, hour.Start.Month) == (last.Year, last.Month)
            );
        var left = Math.Max(
            0,
            RecentMeanSubstitution.AllowedHours
                - Math.Max(inMonth, hours.Reverse().TakeWhile(hour => !hour.IsMeasured).Count())
        );
        return RecentMeanSubstitution.AllowedHours - left >= SubstitutedHours
            ?
            [
                new(
                    AlertKind.SubstitutionRunningOut,
                    campaign,
                    left == 0 ? Severity.Blocking : Severity.Warning,
                    $"{left} of {RecentMeanSubstitution.AllowedHours} hours of substitution are left in {last:MMMM yyyy}. Downtime past them earns nothing."
                ),
            ]
            : [];
    }
}

using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Quality;
using Ostwald.Plants.Time;
using Ostwald.Quality.Analysers;

namespace Ostwald.Quality.Findings;

/// <summary>Whether a registered analyser is fit for the job.</summary>
internal static class AnalyserFindings
{
    public static IEnumerable<Finding> Of(MonitoredAnalyser analyser)
    {
        if (analyser.Tenure.Analyser is not { } registered)
        {
            return [];
        }

        var installed = analyser.Operation.Clock.Resolve(registered.Installed);
        var approval = analyser.Operation.Methodology.IsAlberta
            ? NotCertified(analyser, registered, installed)
            : NoQal1(analyser, registered, installed);
        return MissedDesignLimits(analyser, registered).Concat(approval);
    }

    private static IEnumerable<Finding> MissedDesignLimits(MonitoredAnalyser analyser, Analyser registered)
    {
        var criteria = DesignLimits.Judge(analyser.Tenure, analyser.Operation);
        foreach (var missed in criteria.Where(criterion => !criterion.Met))
        {
            yield return analyser.Raise(
                "analyser-design-limit",
                analyser.Operation.Methodology.IsAlberta ? Severity.Blocking : Severity.Warning,
                "meter code, Table 1",
                $"Analyser {registered.Id} misses a design limit: "
                    + $"{missed.Name} is {missed.Value:0.##}, and the limit is {missed.Limit:0.##}."
            );
        }
    }

    private static IEnumerable<Finding> NoQal1(
        MonitoredAnalyser analyser,
        Analyser registered,
        DateTimeOffset installed
    )
    {
        if (registered.Qal1 is null || registered.Qal1.ValidUntil < installed.LocalDate())
        {
            yield return analyser.Raise(
                "qal1-missing",
                Severity.Warning,
                "EN 14181, QAL1",
                $"Analyser {registered.Id} has no QAL1 certificate that was valid when it was installed."
            );
        }
    }

    private static IEnumerable<Finding> NotCertified(
        MonitoredAnalyser analyser,
        Analyser registered,
        DateTimeOffset installed
    )
    {
        var deadline = installed.AddMonths(Certification.MonthsAllowed);
        var wasCertifiedInTime = analyser.Certified <= deadline;
        var servedPastDeadline = analyser.Campaigns.Any(campaign => campaign.Hours.Between(deadline, null).Count() > 0);
        if (analyser.IsMain && !wasCertifiedInTime && servedPastDeadline)
        {
            yield return analyser.Raise(
                "analyser-not-certified",
                Severity.Warning,
                "meter code 4.1.1",
                $"Analyser {registered.Id} was not certified within six months of its installation."
            );
        }
    }
}

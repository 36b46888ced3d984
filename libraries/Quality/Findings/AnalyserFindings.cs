using Ostwald.Contracts.Findings;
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
            yield break;
        }

        var isAlberta = analyser.Operation.Methodology.IsAlberta;
        foreach (
            var missed in DesignLimits.Judge(analyser.Tenure, analyser.Operation).Where(criterion => !criterion.Met)
        )
        {
            yield return analyser.Raise(
                "analyser-design-limit",
                isAlberta ? Severity.Blocking : Severity.Warning,
                "meter code, Table 1",
                $"Analyser {registered.Id} misses a design limit: {missed.Name} is {missed.Value:0.##}, and the limit is {missed.Limit:0.##}."
            );
        }

        if (
            !isAlberta
            && (
                registered.Qal1 is null
                || registered.Qal1.ValidUntil < analyser.Operation.Clock.Resolve(registered.Installed).LocalDate()
            )
        )
        {
            yield return analyser.Raise(
                "qal1-missing",
                Severity.Warning,
                "EN 14181, QAL1",
                $"Analyser {registered.Id} has no QAL1 certificate that was valid when it was installed."
            );
        }

        var deadline = analyser.Operation.Clock.Resolve(registered.Installed).AddMonths(Certification.MonthsAllowed);
        if (
            isAlberta
            && analyser.IsMain
            && !(analyser.Certified <= deadline)
            && analyser.Hours.Any(hour => hour.Start >= deadline)
        )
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

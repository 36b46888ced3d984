using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Plants;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Methodologies;
using Ostwald.Plants.Time;

namespace Ostwald.Crediting.Findings.Presenting;

/// <summary>
/// Turns what the checks found into what a reader is shown: one finding to a cause, each with its dates.
/// </summary>
internal static class Presentation
{
    public static List<Finding> Of(Ledger ledger, List<Finding> findings)
    {
        var runs = ledger.Operation.Campaigns.ToDictionary(run => run.Id);
        var weighed = findings.ConvertAll(finding => WarnIfNothingRestsOn(finding, ledger, runs));
        var causes = Consequences.Fold(weighed, ledger.Terms.ReferenceRun?.Id, campaign =>
            campaign is null ? 0 : runs[campaign].Starts.Count()
        );
        var joined = SharedCauses.Join(causes, campaign => !ledger.IsProvisional(runs[campaign]));
        return joined.ConvertAll(finding => Completed(finding, DatesOf(finding, runs)));
    }

    public static List<Finding> OfYear(List<Finding> findings, int year, int hours) =>
        Consequences
            .Fold(findings, reference: null, hoursOf: _ => hours)
            .ConvertAll(finding => Completed(finding, DatesOf(finding.Hours) ?? $"{year}"));

    // Only the last five historic campaigns are used. One that is out of place is in doubt for just that reason.
    private static Finding WarnIfNothingRestsOn(Finding finding, Ledger ledger, Dictionary<string, CampaignRun> runs)
    {
        var isOfUnusedHistory =
            finding is { Severity: Severity.Blocking, Campaign: { } campaign, Campaigns: null }
            && runs[campaign] is { Kind: CampaignKind.Historic } run
            && !ledger.IsFoundation(run)
            && !(run.Start > ledger.Terms.ReferenceRun?.Start);
        return isOfUnusedHistory && CrossCheck.Raised(finding) ? finding with { Severity = Severity.Warning } : finding;
    }

    private static Finding Completed(Finding finding, string? dates)
    {
        var explains = finding.Explains is { } codes ? $" It also accounts for {string.Join(", ", codes)}." : "";
        var when = dates is null ? "" : $" Dates: {dates}.";
        return finding with { Message = $"{finding.Message}{explains}{when}" };
    }

    private static string? DatesOf(Finding finding, Dictionary<string, CampaignRun> runs)
    {
        var ids = finding.Campaigns ?? (finding.Campaign is null ? [] : [finding.Campaign]);
        if (finding.Hours.Count > 0 || ids.Count == 0)
        {
            return DatesOf(finding.Hours);
        }

        var concerned = ids.Select(id => runs[id]).OrderBy(run => run.Start).ToList();
        return concerned[^1].Campaign.Open
            ? $"since {concerned[0].Start:yyyy-MM-dd}"
            : DatesOf([new Period(concerned[0].Start, concerned[^1].End)]);
    }

    private static string? DatesOf(IReadOnlyList<Period> hours)
    {
        if (hours.Count == 0)
        {
            return null;
        }

        var first = hours[0].From.LocalDate();
        var last = hours[^1].To.AddTicks(-1).LocalDate();
        return first >= last ? $"{first:O}" : $"{first:O} to {last:O}";
    }
}

using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Results;
using Ostwald.Contracts.Statements;
using Ostwald.Crediting.MonitoringPeriods;

namespace Ostwald.Reports.Monitoring;

/// <summary>What a monitoring report is about: a campaign, a monitoring period, or the plant's whole life.</summary>
/// <param name="Subject">The id of the campaign or period. Null for the whole plant.</param>
/// <param name="Parts">The hours of each project campaign in it.</param>
internal sealed record ReportScope(
    string? Subject,
    Period Span,
    IReadOnlyList<CampaignResult> Campaigns,
    IReadOnlyList<PeriodPart> Parts
)
{
    public double? ReductionTonnesCo2e => Shown.Total(Parts.Select(part => part.ReductionTonnesCo2e));

    public static ReportScope Of(PlantEvidence evidence, string? subject)
    {
        var ledger = evidence.Ledger;
        if (subject is not null && MonitoringPeriod.IsId(subject, out var period))
        {
            var parts = ledger.Period(period).Campaigns;
            var touched = parts.Select(part => evidence.Result.Campaign(part.Id));
            return new ReportScope(subject, ledger.SpanOf(period), [.. touched], parts);
        }

        List<CampaignResult> campaigns = subject is null
            ? [.. evidence.Result.Campaigns.OfType<MeasuredResult>()]
            : [evidence.Result.Campaign(subject)];
        var runs = campaigns.ConvertAll(campaign => ledger.Run(campaign.Id));
        var nothing = ledger.Operation.Clock.Midnight(ledger.Plant.CreditingStart);
        var span = runs.Count == 0 ? new Period(nothing, nothing) : new Period(runs[0].Start, runs[^1].End);
        var whole = runs.Select(run => ledger.PartOf(run.Id, span)).OfType<PeriodPart>();
        return new ReportScope(subject, span, campaigns, [.. whole]);
    }

    /// <summary>The latest statement of the subject, or of each subject of the plant.</summary>
    public List<SignedStatement> StatementsIn(PlantEvidence evidence) =>
        [.. evidence.Statements.Where(signed => signed.Status != StatementStatus.Superseded && IsAbout(signed))];

    public bool IsAbout(SignedStatement signed) => Subject is null || signed.Statement.Campaign == Subject;
}

using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Results;
using Ostwald.Crediting.Baseline;
using Ostwald.Crediting.CrossChecks.Balances;
using Ostwald.Crediting.Downtime;
using Ostwald.Crediting.Findings;
using Ostwald.Crediting.Results;
using Ostwald.Events.Keeping;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Methodologies;
using Ostwald.Plants.Time;

namespace Ostwald.Crediting.Monitoring;

/// <summary>
/// The first half of a baseline or project campaign's calculation: from its hours to their concentration, flow and
/// substitutes. It follows from its four inputs alone.
/// </summary>
internal sealed class CampaignMonitoring : IFingerprinted
{
    private readonly Lazy<(MonitoredCampaign Campaign, SubstitutedHours Closing)> working;
    private readonly Lazy<Summary> summary;
    private readonly Lazy<string> fingerprint;

    /// <param name="opening">What earlier campaigns have used of the monthly allowance of substituted hours.</param>
    public CampaignMonitoring(
        CampaignRun run,
        MonitoringTerms terms,
        QualityAssessment quality,
        SubstitutedHours opening
    )
    {
        Run = run;
        Terms = terms;

        // Tests that touch none of the campaign's hours are left out, so that a new one does not count as a change.
        Quality = new QualityAssessment(
            quality.Functions.During(run.Start, run.End),
            quality.OutOfControl.During(run.Start, run.End),
            quality.LateCorrections.During(run.Start, run.End),
            quality.Backups.During(run.Start, run.End),
            Uncertainty: null,
            Findings: []
        )
        {
            Ranges = quality.Ranges?.During(run.Start, run.End),
        };
        working = new(() => Monitor(opening));
        summary = new(() => Once("monitoring", static monitoring => monitoring.Summarise()));
        fingerprint = new(() => Fingerprints.Of((run, terms, Quality, opening)));
    }

    public CampaignRun Run { get; }

    public MonitoringTerms Terms { get; }

    public QualityAssessment Quality { get; }

    /// <summary>This reads the campaign's hours.</summary>
    public MonitoredCampaign Campaign => working.Value.Campaign;

    public SubstitutedHours Closing => summary.Value.Closing;

    public bool IsValidBaseline => summary.Value.IsValidBaseline;

    /// <summary>For a baseline campaign only.</summary>
    public BaselineResult BaselineFigures => field ??= Once("baseline figures", CampaignFigures.OfBaseline);

    public Reconciliation Reconciliation =>
        field ??= Once("reconciliation", static own => Reconciling.Of(own.Campaign.Hours, own.Run.ClockHours.Count));

    public string Fingerprint => fingerprint.Value;

    public BaselineCampaign AsBaseline() => new(Campaign, Terms.Methodology.FlowWeighted, Terms.UncertaintyPercent);

    /// <summary>Does some work on this campaign. See <see cref="Memo.Of"/>.</summary>
    public TOutcome Once<TOutcome>(string step, Func<CampaignMonitoring, TOutcome> work) =>
        Run.Memo.Of(step, this, work);

    private (MonitoredCampaign, SubstitutedHours) Monitor(SubstitutedHours opening)
    {
        var methodology = Terms.Methodology;
        var stack = new StackReadings(Quality, methodology.OutOfControlVoids, methodology.AboveFullScaleVoids);
        var campaign = stack.Monitor(Run, Terms.Envelope);
        if (methodology.Downtime == DowntimeRule.Conservative)
        {
            return (ConservativeSubstitution.Apply(campaign), opening);
        }

        var stableHoursOnly = methodology.Downtime == DowntimeRule.RecentStableMean;
        return RecentMeanSubstitution.Apply(campaign, stableHoursOnly, opening);
    }

    private Summary Summarise() =>
        new(working.Value.Closing, Run.Kind == CampaignKind.Baseline && AsBaseline().IsValid);

    private sealed record Summary(SubstitutedHours Closing, bool IsValidBaseline);
}

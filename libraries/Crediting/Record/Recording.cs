using Ostwald.Contracts.Envelopes;
using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Messages;
using Ostwald.Contracts.Results;
using Ostwald.Contracts.Streams;
using Ostwald.Crediting.Results;
using Ostwald.Events;
using Ostwald.Events.Keeping;

namespace Ostwald.Crediting.Record;

/// <summary>
/// When a result becomes an event. Events are kept for ever, so only what someone may rely on is recorded: the
/// settings, and the figures and findings that are not provisional.
/// </summary>
public static class Recording
{
    public static bool ChangesWhatIsSettled(PlantResult? recorded, PlantResult present)
    {
        if (recorded is null || recorded.RulesVersion != present.RulesVersion)
        {
            return true;
        }

        var isSamePlant = recorded.Inputs!.RestsOn(present.Inputs!.Of(StreamKinds.Plant));
        return !isSamePlant || Fingerprints.Of(SettledPartOf(recorded)) != Fingerprints.Of(SettledPartOf(present));
    }

    /// <summary>
    /// A recorded result pins what Calibration and OperatingEnvelope have recorded, and a replay checks it against
    /// those. So it waits until they have come to the same.
    /// </summary>
    public static bool Agrees(
        Ledger ledger,
        AssessmentPublished quality,
        EnvelopePublished conditions,
        IReadOnlyList<Position> inputs
    )
    {
        var rulesVersion = ledger.Methodology.RulesVersion;
        return conditions.RulesVersion == rulesVersion
            && conditions.Inputs.RestsOn(inputs.Of(StreamKinds.Plant))
            && inputs.Covers([.. quality.Inputs, .. conditions.Inputs])
            && OstwaldJson.Same(quality.Assessment with { Findings = [] }, ledger.Quality with { Findings = [] })
            && OstwaldJson.Same(conditions.Assessment.Envelope, ledger.Envelope)
            && CountsSameHours(ledger, conditions.Assessment);
    }

    private static bool CountsSameHours(Ledger ledger, EnvelopeAssessment assessment)
    {
        var figures = ledger.CampaignResults().OfType<MeasuredResult>().ToDictionary(campaign => campaign.Id);
        var closed = assessment.Campaigns.Where(campaign => !ledger.Operation.IsOpen(campaign.Id));
        return closed.All(campaign =>
            figures[campaign.Id].OperatingHours == campaign.OperatingHours
            && figures[campaign.Id].HoursOutsideEnvelope == campaign.HoursOutsideEnvelope
        );
    }

    private static SettledPart SettledPartOf(PlantResult result)
    {
        var provisional = result.Campaigns.Where(campaign => campaign.Provisional).ToList();
        var isEnvelopeSettled = !provisional.Exists(campaign => campaign is HistoricResult);
        var findings = result.Findings.Where(finding =>
            !provisional.Exists(campaign => campaign.Id == finding.Campaign)
        );

        // Tonnes at stake move a little with every hour of a later campaign, and so does a message that gives them.
        var subjects = findings.Select(finding =>
            finding with
            {
                Message = finding.TonnesCo2eAtStake is null ? finding.Message : "",
                TonnesCo2eAtStake = null,
                Hours = [],
                Tests = null,
            }
        );
        return new SettledPart(
            result.Uncertainty,
            isEnvelopeSettled ? result.Envelope : null,
            [.. result.Campaigns.Where(campaign => !campaign.Provisional)],
            [.. subjects]
        );
    }

    private sealed record SettledPart(
        Uncertainty? Uncertainty,
        Envelope? Envelope,
        List<CampaignResult> Campaigns,
        List<Finding> Findings
    );
}

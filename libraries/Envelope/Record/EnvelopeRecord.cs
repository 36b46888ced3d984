using Ostwald.Contracts.Envelopes;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Streams;
using Ostwald.Events;
using Ostwald.Events.Snapshots;
using Ostwald.Plants.Hours;

namespace Ostwald.Envelopes.Record;

/// <summary>An assessment, stored as its difference from the one before.</summary>
/// <param name="Summary">The assessment without its campaigns.</param>
public sealed record EnvelopeAssessed(
    IReadOnlyList<Position> Inputs,
    string RulesVersion,
    EnvelopeAssessment Summary,
    CampaignChanges<CampaignConditions> Campaigns
);

/// <summary>A plant's envelope stream, folded.</summary>
public sealed record EnvelopeRecord(IReadOnlyList<Position> Inputs, string RulesVersion, EnvelopeAssessment Assessment)
    : IDerivedRecord
{
    public static StreamDefinition<EnvelopeRecord> Stream { get; } =
        new(
            StreamKinds.Envelope,
            new EnvelopeRecord([], "", new EnvelopeAssessment(new Envelope(), [], [], [])),
            (record, change) => record.Apply((EnvelopeAssessed)change),
            new Dictionary<string, Type> { ["envelope_assessed"] = typeof(EnvelopeAssessed) }
        )
        {
            Snapshot = SnapshotFormat.Json<EnvelopeRecord>(version: 1),
        };

    /// <summary>
    /// Records each change of the plant, of the limits, or of how a closed campaign stands against them. An open
    /// campaign's excursions are not a reason: they follow from its hours, and are worked out when asked for.
    /// </summary>
    public IEnumerable<object> Decide(
        IReadOnlyList<Position> inputs,
        PlantOperation operation,
        EnvelopeAssessment assessment
    )
    {
        var rulesVersion = operation.Methodology.RulesVersion;
        if (!Derived.IsDue(Inputs, RulesVersion, inputs, rulesVersion))
        {
            return [];
        }

        var isSamePlant = RulesVersion == rulesVersion && Inputs.RestsOn(inputs.Of(StreamKinds.Plant));
        if (isSamePlant && OstwaldJson.Same(Settled(Assessment, operation), Settled(assessment, operation)))
        {
            return [];
        }

        var changes = CampaignChanges.Between(Assessment.Campaigns, assessment.Campaigns, campaign => campaign.Id);
        return [new EnvelopeAssessed(inputs, rulesVersion, assessment with { Campaigns = [] }, changes)];
    }

    private static EnvelopeAssessment Settled(EnvelopeAssessment assessment, PlantOperation operation) =>
        assessment with
        {
            Campaigns = [.. assessment.Campaigns.Where(campaign => !operation.IsOpen(campaign.Id))],
            Findings = [.. assessment.Findings.Where(finding => !operation.IsOpen(finding.Campaign))],
        };

    private EnvelopeRecord Apply(EnvelopeAssessed assessed)
    {
        var campaigns = assessed.Campaigns.ApplyTo(Assessment.Campaigns, campaign => campaign.Id);
        var assessment = assessed.Summary with { Campaigns = campaigns };
        return new EnvelopeRecord(assessed.Inputs, assessed.RulesVersion, assessment);
    }
}

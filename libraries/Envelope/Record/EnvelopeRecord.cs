using Ostwald.Contracts.Envelopes;
using Ostwald.Contracts.Streams;
using Ostwald.Events;
using Ostwald.Plants.Hours;

namespace Ostwald.Envelopes.Record;

/// <summary><paramref name="Summary"/> is the assessment without its campaigns.</summary>
public sealed record EnvelopeAssessed(
    IReadOnlyList<Position> Inputs,
    string RulesVersion,
    EnvelopeAssessment Summary,
    CampaignChanges<CampaignConditions> Campaigns
);

/// <summary>A plant's envelope stream, folded.</summary>
public sealed record EnvelopeRecord(IReadOnlyList<Position> Inputs, string RulesVersion, EnvelopeAssessment Assessment)
{
    public static StreamDefinition<EnvelopeRecord> Stream { get; } =
        new(
            StreamKinds.Envelope,
            new([], "", new(new Envelope(), [], [], [])),
            (record, change) => record.Apply((EnvelopeAssessed)change),
            new Dictionary<string, Type> { ["envelope_assessed"] = typeof(EnvelopeAssessed) }
        );

    public EnvelopeAssessed Next(IReadOnlyList<Position> inputs, EnvelopeAssessment assessment) =>
        new(
            inputs,
            Plants.RulesVersion.Current,
            assessment with
            {
                Campaigns = [],
            },
            CampaignChanges.Between(Assessment.Campaigns, assessment.Campaigns, campaign => campaign.Id)
        );

    private EnvelopeRecord Apply(EnvelopeAssessed assessed) =>
        new(
            assessed.Inputs,
            assessed.RulesVersion,
            assessed.Summary with
            {
                Campaigns = assessed.Campaigns.ApplyTo(Assessment.Campaigns, campaign => campaign.Id),
            }
        );
}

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
            new EnvelopeRecord([], "", new EnvelopeAssessment(new Envelope(), [], [], [])),
            (record, change) => record.Apply((EnvelopeAssessed)change),
            new Dictionary<string, Type> { ["envelope_assessed"] = typeof(EnvelopeAssessed) }
        );

    /// <summary>The event that records a new assessment. It holds only the campaigns that changed.</summary>
    public EnvelopeAssessed Next(IReadOnlyList<Position> inputs, EnvelopeAssessment assessment)
    {
        var summary = assessment with { Campaigns = [] };
        var changes = CampaignChanges.Between(Assessment.Campaigns, assessment.Campaigns, campaign => campaign.Id);
        return new EnvelopeAssessed(inputs, Plants.RulesVersion.Current, summary, changes);
    }

    private EnvelopeRecord Apply(EnvelopeAssessed assessed)
    {
        var campaigns = assessed.Campaigns.ApplyTo(Assessment.Campaigns, campaign => campaign.Id);
        var assessment = assessed.Summary with { Campaigns = campaigns };
        return new EnvelopeRecord(assessed.Inputs, assessed.RulesVersion, assessment);
    }
}

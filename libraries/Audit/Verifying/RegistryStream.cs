using Ostwald.Audit.Issuing;
using Ostwald.Contracts.Statements;
using Ostwald.Contracts.Streams;
using Ostwald.Events;

namespace Ostwald.Audit.Verifying;

/// <summary>The one stream that holds all plants' verification: how it folds, and what it tells buyers.</summary>
public static class RegistryStream
{
    public static StreamDefinition<Registry> Stream { get; } =
        new(
            StreamKinds.Registry,
            Registry.Empty,
            Evolve,
            new Dictionary<string, Type>
            {
                ["campaign_submitted"] = typeof(CampaignSubmitted),
                ["finding_accepted"] = typeof(FindingAccepted),
                ["campaign_returned"] = typeof(CampaignReturned),
                ["signing_key_used"] = typeof(SigningKeyUsed),
                ["statement_signed"] = typeof(StatementSigned),
                ["restatement_marked"] = typeof(RestatementMarked),
                ["submission_approved"] = typeof(SubmissionApproved),
                ["credits_recorded"] = typeof(CreditsRecorded),
            }
        );

    /// <summary>The event as an entry in the buyers' feed. Null if it is none of their concern.</summary>
    public static StatementChange? ChangeOf(StoredEvent stored, object change)
    {
        if (JwsOf(change) is not { } jws)
        {
            return null;
        }

        var statement = Jws.PayloadOf(jws);
        if (statement.Emissions is not null)
        {
            return null;
        }

        var kind = change switch
        {
            RestatementMarked { Required: true } => StatementChangeKind.RestatementRequired,
            RestatementMarked { Required: false } => StatementChangeKind.RestatementWithdrawn,
            _ when statement.Replaces is null => StatementChangeKind.Verified,
            _ => StatementChangeKind.Restated,
        };
        var reason = change is RestatementMarked mark ? mark.Reason : statement.RevocationReason;
        return new StatementChange(stored.Version, stored.Time(), kind, statement, jws) { Reason = reason };
    }

    /// <summary>Null for an event that concerns no one plant.</summary>
    public static string? PlantOf(object change) =>
        change switch
        {
            CampaignSubmitted submitted => submitted.Plant,
            FindingAccepted accepted => accepted.Plant,
            CampaignReturned returned => returned.Plant,
            SubmissionApproved approved => approved.Plant,
            CreditsRecorded recorded => recorded.Plant,
            _ => JwsOf(change) is { } jws ? Jws.PayloadOf(jws).Plant : null,
        };

    private static string? JwsOf(object change) =>
        change switch
        {
            StatementSigned signed => signed.Jws,
            RestatementMarked marked => marked.Jws,
            _ => null,
        };

    private static Registry Evolve(Registry registry, object change) =>
        change switch
        {
            SigningKeyUsed used => registry with { Keys = registry.Keys.Add(used.Key) },
            CampaignSubmitted submitted => registry.WithFile(submitted.Plant, submitted.Figures.Id, file =>
                file.Submitted(submitted)
            ),
            FindingAccepted accepted => registry.WithFile(accepted.Plant, accepted.Campaign, file =>
                file.WithAccepted(accepted)
            ),
            SubmissionApproved approved => registry.WithFile(approved.Plant, approved.Campaign, file =>
                file.Approved(approved.ApprovedBy)
            ),
            CreditsRecorded recorded => registry.WithEntry(recorded.Plant, recorded.Entry),
            CampaignReturned returned => registry.WithFile(returned.Plant, returned.Campaign, file =>
                file.Returned(returned.Comments)
            ),
            StatementSigned signed => Apply(registry, signed),
            RestatementMarked marked => Apply(registry, marked),
            _ => throw new ArgumentOutOfRangeException(nameof(change)),
        };

    private static Registry Apply(Registry registry, StatementSigned signed)
    {
        var statement = Jws.PayloadOf(signed.Jws);
        var earlier = registry.StatementsOf(statement.Plant).Select(other => other.Statement);
        var entry = new SignedStatement(statement, signed.Jws, StatementStatus.Verified)
        {
            Serials = statement.Serials ?? Serials.Next(earlier, statement),
        };
        return registry.WithFile(statement.Plant, statement.Campaign, file => file.Signed(entry));
    }

    private static Registry Apply(Registry registry, RestatementMarked marked)
    {
        var statement = Jws.PayloadOf(marked.Jws);
        return registry.WithFile(statement.Plant, statement.Campaign, file => file.Marked(marked));
    }
}

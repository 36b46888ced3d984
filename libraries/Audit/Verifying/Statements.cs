using Ostwald.Audit.Issuing;
using Ostwald.Contracts.Results;
using Ostwald.Contracts.Statements;
using Ostwald.Crediting.Annual;

namespace Ostwald.Audit.Verifying;

/// <summary>What a statement says, before it is signed.</summary>
public static class Statements
{
    /// <summary>A statement rounds down to whole tonnes, in each vintage. Nothing else is ever rounded.</summary>
    public static SortedDictionary<int, long> WholeTonnes(CampaignResult figures)
    {
        var vintages = figures is ProjectResult project ? project.Vintages : [];
        return new(vintages.ToDictionary(year => year.Key, year => (long)Math.Floor(year.Value)));
    }

    /// <summary>What it vouches for, in words.</summary>
    public static string Headline(this Statement statement) =>
        statement.Emissions?.Headline() ?? $"{statement.TonnesCo2e:N0} t CO2e";

    internal static string NextId(Registry registry, string plant, string subject) =>
        $"{plant}~{subject}~{registry.FileOf(plant, subject).Statements.Count + 1}";

    /// <summary>Of a submission that its verifier has approved.</summary>
    internal static Statement Draft(Registry registry, CampaignFile file, DateTimeOffset now)
    {
        var submission = file.Submission!;
        var vintages = WholeTonnes(submission.Figures);
        if (!Claim.Of(submission).HasFigure)
        {
            vintages = Zeros(file.Current!.Statement);
        }

        var statement = new Statement
        {
            Id = NextId(registry, submission.Plant, submission.Figures.Id),
            Plant = submission.Plant,
            Campaign = submission.Figures.Id,
            Synthetic = submission.Synthetic,
            Methodology = submission.Methodology,
            RulesVersion = submission.RulesVersion,
            Vintages = vintages,
            TonnesCo2e = vintages.Values.Sum(),
            Figures = submission.Figures,
            Period = submission.Period,
            Emissions = submission.Emissions,
            Inputs = submission.Inputs,
            AcceptedFindings = AcceptedFindingsOf(file, submission),
            SubmittedBy = submission.SubmittedBy,
            VerifiedBy = file.ApprovedBy!,
            SignedAt = now,
        };
        return Placed(statement, registry);
    }

    /// <summary>It keeps the inputs of the statement that it takes back, so that it has the same evidence.</summary>
    internal static Statement Revocation(
        Registry registry,
        Statement revoked,
        string verifier,
        string reason,
        DateTimeOffset now
    )
    {
        var nothing = Claim.Of(revoked).Zeroed();
        var statement = revoked with
        {
            Id = NextId(registry, revoked.Plant, revoked.Campaign),
            Vintages = Zeros(revoked),
            TonnesCo2e = 0,
            Figures = nothing.Figures,
            Period = nothing.Period,
            Emissions = nothing.Emissions,
            VerifiedBy = verifier,
            SignedAt = now,
            RevocationReason = reason,
            RestatedWith = null,
        };
        return Placed(statement, registry);
    }

    // A buyer who keeps tonnes by vintage must be told that each of them is now zero.
    private static SortedDictionary<int, long> Zeros(Statement replaced) =>
        new(replaced.Vintages.Keys.ToDictionary(year => year, _ => 0L));

    // With what follows from the statements and issuances before it.
    private static Statement Placed(Statement statement, Registry registry)
    {
        var replaced = registry.FileOf(statement.Plant, statement.Campaign).Current?.Statement;
        var overIssued = new CreditBook(registry, statement.Plant).OverIssued(statement);
        return statement with
        {
            Replaces = replaced?.Id,
            Difference = replaced is null ? null : Difference(statement.Vintages, replaced.Vintages),
            Serials = Serials.Next(
                registry.StatementsOf(statement.Plant).Select(signed => signed.Statement),
                statement
            ),
            OverIssued = overIssued.Count == 0 ? null : overIssued,
        };
    }

    private static List<AcceptedFinding> AcceptedFindingsOf(CampaignFile file, CampaignSubmitted submission)
    {
        var findings = new List<AcceptedFinding>();
        foreach (var accepted in file.Accepted.OrderBy(acceptance => acceptance.Number))
        {
            var finding = submission.BlockingFindings[accepted.Number - 1];
            findings.Add(
                new AcceptedFinding(
                    finding.Code,
                    finding.Campaign,
                    finding.Message,
                    accepted.Reason,
                    accepted.AcceptedBy
                )
            );
        }

        return findings;
    }

    private static SortedDictionary<int, long> Difference(
        SortedDictionary<int, long> now,
        SortedDictionary<int, long> before
    )
    {
        var years = now.Keys.Union(before.Keys);
        return new(
            years.ToDictionary(year => year, year => now.GetValueOrDefault(year) - before.GetValueOrDefault(year))
        );
    }
}

using Ostwald.Contracts.Results;
using Ostwald.Contracts.Statements;

namespace Ostwald.Audit.Verifying;

/// <summary>What a statement says, before it is signed.</summary>
internal static class Statements
{
    /// <summary>A statement rounds down to whole tonnes, in each vintage. Nothing else is ever rounded.</summary>
    public static SortedDictionary<int, long> WholeTonnes(CampaignResult figures)
    {
        var vintages = figures is ProjectResult project ? project.Vintages : [];
        return new(vintages.ToDictionary(year => year.Key, year => (long)Math.Floor(year.Value)));
    }

    public static Statement Draft(CampaignFile file, CampaignSubmitted submission, string verifier, DateTimeOffset now)
    {
        var vintages = WholeTonnes(submission.Figures);
        var replaced = file.Current?.Statement;
        return new Statement
        {
            Id = $"{submission.Plant}~{submission.Figures.Id}~{file.Statements.Count + 1}",
            Plant = submission.Plant,
            Campaign = submission.Figures.Id,
            Synthetic = submission.Synthetic,
            Methodology = submission.Methodology,
            RulesVersion = submission.RulesVersion,
            Vintages = vintages,
            TonnesCo2e = vintages.Values.Sum(),
            Figures = submission.Figures,
            Inputs = submission.Inputs,
            AcceptedFindings = AcceptedFindingsOf(file, submission),
            SubmittedBy = submission.SubmittedBy,
            VerifiedBy = verifier,
            SignedAt = now,
            Replaces = replaced?.Id,
            Difference = replaced is null ? null : Difference(vintages, replaced.Vintages),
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

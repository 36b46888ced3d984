using Ostwald.Contracts.Emissions;
using Ostwald.Contracts.Statements;
using Ostwald.Crediting.Annual;
using Ostwald.Reports.Documents;
using static Ostwald.Reports.Readable;
using static Ostwald.Reports.Shown;

namespace Ostwald.Reports.Monitoring.Chapters;

/// <summary>Who submitted the figures and who signed them, as the statements say.</summary>
internal static class SignOffChapter
{
    public static Block[] Of(PlantEvidence evidence, ReportScope scope)
    {
        var statements = scope.StatementsIn(evidence);
        var chapter = new Heading("Sign-off", IsChapter: true);
        return statements.Count == 0
            ? [chapter, new Paragraph($"{Missing}: no verifier has signed these figures.")]
            : [chapter, .. statements.SelectMany(signed => Of(signed, evidence.Supports(signed)))];
    }

    /// <summary>Only the report in a year's bundle knows its statements.</summary>
    public static Block[] OfYear(PlantEvidence evidence, ReportingYear year) =>
        evidence.Statements.LastOrDefault(signed => signed.Statement.Campaign == year.Id) is { } latest
            ? [new Heading("Sign-off", IsChapter: true), .. Of(latest, evidence.Supports(latest))]
            : [];

    private static Block[] Of(SignedStatement signed, bool isSupported)
    {
        var statement = signed.Statement;
        var serials = signed.Serials.Select(range => $"{range.Vintage}: {range.First} to {range.Last}");
        var status = statement.RevocationReason is { } reason ? $"A revocation: {reason}" : Words(signed.Status);
        if (!isSupported && statement.RevocationReason is null)
        {
            status = $"It does not vouch for the figures in this report. {signed.Reason}";
        }

        string[][] vouched = statement.Emissions is { } emissions
            ?
            [
                ["Emissions", emissions.Headline()],
            ]
            :
            [
                ["Whole tonnes of CO2e", Number(statement.TonnesCo2e)],
                ["Serials", string.Join("; ", serials.DefaultIfEmpty("none"))],
            ];
        string[][] rows =
        [
            ["Status", status],
            .. vouched,
            ["Submitted by", statement.SubmittedBy],
            [statement.RevocationReason is null ? "Verified by" : "Revoked by", statement.VerifiedBy],
            ["Signed", $"{Time(statement.SignedAt.ToUniversalTime())} UTC"],
            ["Replaces", statement.Replaces ?? "none"],
        ];
        return
        [
            new Heading($"Statement {statement.Id}"),
            new Table(["Item", "Entry"], rows),
            Table.Of(
                ["Blocking finding", "Why it was accepted", "By"],
                statement.AcceptedFindings.Select(finding =>
                    new[] { finding.Message, finding.Reason, finding.AcceptedBy }
                ),
                "No blocking finding had to be accepted."
            ),
        ];
    }
}

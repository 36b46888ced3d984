using Ostwald.Audit.Verifying;
using Ostwald.Reports.Documents;

namespace Ostwald.Reports.Monitoring;

/// <summary>The page in a bundle that tells whoever receives it how to check it.</summary>
public static class VerifyingGuide
{
    public static Document Of(PlantEvidence evidence, string subject)
    {
        string[][] steps =
        [
            [
                "Get the public keys",
                "Ask the verifier for them, or fetch /.well-known/jwks.json from the operator's system. "
                    + "A key that came with this bundle shows only that the bundle agrees with itself.",
            ],
            [
                "Recompute the figures",
                "Run: ostwald verify BUNDLE.zip --key jwks.json. It needs no server. It checks every file, link and "
                    + "signature, reads the original files again, and exits with 0 only if every figure comes out.",
            ],
            [
                "Check it without Ostwald",
                "Unpack the zip, and run: sha256sum --check manifest.sha256. The manifest gives the SHA-256 of every "
                    + "other file. Any JOSE library checks statement.jws and documents.jws (ES256).",
            ],
            ["Follow the calculation", "Open workbook.xlsx. Its formulas lead from the hourly means to the tonnes."],
            [
                "Ask whether the statement still stands",
                "A bundle cannot know of a later restatement or revocation. "
                    + $"GET /api/v1/plants/{evidence.Result.Plant}/statements/ID on the operator's system says.",
            ],
        ];
        string[][] contents =
        [
            ["documents/", "The monitoring report, the workbook and this page. documents.jws seals them."],
            ["statement.jws, keys.json", "The signed statement and its key. An unsigned bundle has neither."],
            ["campaign.json", "The figures. A monitoring period also has period.json, and a year emissions.json."],
            ["events/", "All that was entered and calculated, each event linked to the one before by its hash."],
            ["originals/, blocks/, reports/", "The files as they were sent, the readings, and laboratories' reports."],
        ];
        return new Document(
            $"How to verify {Claim.NameOf(subject)} of {evidence.Name}",
            evidence.Description,
            Provisional: null,
            [
                new Heading("Steps", IsChapter: true),
                new Table(["Step", "How"], steps),
                new Heading("What is in the bundle", IsChapter: true),
                new Table(["Path", "Content"], contents),
                new Paragraph("Hashes show that nothing changed after it arrived. They cannot show that it was true."),
            ]
        );
    }
}

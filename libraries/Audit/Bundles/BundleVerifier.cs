using System.Diagnostics.CodeAnalysis;
using System.Text;
using Ostwald.Audit.History;
using Ostwald.Audit.Replaying;
using Ostwald.Audit.Verifying;
using Ostwald.Contracts.Auditing;
using Ostwald.Contracts.Emissions;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Results;
using Ostwald.Contracts.Statements;
using Ostwald.Contracts.Streams;
using Ostwald.Crediting.Annual;
using Ostwald.Crediting.Explaining;
using Ostwald.Plants.Methodologies;
using Ostwald.Tables.Files;

namespace Ostwald.Audit.Bundles;

/// <summary>
/// Checks a bundle with nothing but itself and, if given, the user's key. It stops at the first thing that differs.
/// </summary>
/// <remarks>
/// Each step vouches for the next. The signature covers the statement, and the statement names the hash of each stream.
/// Those hashes cover the events, and the events name the hash of each original file. From those files the figures
/// are calculated again.
/// </remarks>
public sealed class BundleVerifier
{
    private readonly BundleArchive archive;
    private readonly KeySet? userKeys;
    private readonly RulesCatalogue rules;
    private readonly List<string> passedChecks = [];
    private BundleVerdict verdict;

    private BundleVerifier(BundleArchive archive, KeySet? userKeys, RulesCatalogue rules)
    {
        this.archive = archive;
        this.userKeys = userKeys;
        this.rules = rules;
        verdict = new BundleVerdict(Verified: false, Failure: null, passedChecks);
    }

    /// <param name="rules">By default, those of this release.</param>
    public static BundleVerdict Verify(
        InputFile file,
        KeySet? userKeys,
        Func<FileStream> openScratch,
        RulesCatalogue? rules = null
    )
    {
        using var archive = new BundleArchive(file);
        var verifier = new BundleVerifier(archive, userKeys, rules ?? RulesCatalogue.Released);
        try
        {
            var manifest = verifier.CheckFiles();
            using var history = new PlantHistory(manifest.Plant, openScratch);
            foreach (var kind in StreamKinds.OfPlant)
            {
                verifier.ReadEvents(Manifest.PathOf(kind), history.Of(kind));
            }

            return history.Examine(() => verifier.CheckRecord(manifest, history, openScratch));
        }
        catch (Exception fault) when (PlantHistory.IsDamage(fault))
        {
            return verifier.verdict with { Failure = Quoted.Printable(fault.Message) };
        }
    }

    private static void Require([DoesNotReturnIf(false)] bool holds, string failure)
    {
        if (!holds)
        {
            throw new InvalidDataException(failure);
        }
    }

    private static void RequireNone(IEnumerable<string> failures)
    {
        if (failures.FirstOrDefault() is { } first)
        {
            throw new InvalidDataException(first);
        }
    }

    private static void CheckStatementFits(Statement statement, Manifest manifest, PlantResult result, Claim claim)
    {
        var isForThisCampaign = statement.Plant == manifest.Plant && statement.Campaign == manifest.Campaign;
        Require(
            isForThisCampaign && statement.Inputs.SequenceEqual(manifest.Inputs),
            "The statement was signed for another campaign, or for other events, than these."
        );

        var signed = statement.RevocationReason is null ? claim : claim.Zeroed();
        RequireNone(FieldDifferences.Between("statement", statement.Figures, signed.Figures, "signed", "recorded"));
        RequireNone(FieldDifferences.Between("period", statement.Period, signed.Period, "signed", "recorded"));
        RequireNone(
            FieldDifferences.Between(
                "emissions",
                statement.Emissions,
                signed.Emissions?.WithoutFindings(),
                "signed",
                "recorded"
            )
        );

        // A restatement to zero lists the vintages of the statement that it replaces.
        var hasRightVintages =
            statement.Replaces is not null
            && (statement.RevocationReason is not null || claim.ReductionTonnesCo2e is null)
                ? statement.Vintages.Values.All(tonnes => tonnes == 0)
                : statement.Vintages.SequenceEqual(Statements.WholeTonnes(claim.Figures));
        var hasRightTotal = statement.TonnesCo2e == statement.Vintages.Values.Sum();
        Require(
            hasRightVintages && hasRightTotal && statement.Methodology == claim.MethodologyIn(result),
            "The statement's whole tonnes or methodology do not follow from the recorded figures."
        );
        Require(
            statement.RulesVersion == result.RulesVersion,
            "The statement names another version of the rules than the recorded result does."
        );
        var accepted = statement.AcceptedFindings.Count(finding => !BlockingFindings.IsOfReviewOnly(finding.Code));
        Require(
            accepted == BlockingFindings.Of(result, claim).Count,
            "The statement does not accept every blocking finding."
        );
    }

    /// <summary>The zip holds exactly the files that its manifest lists, unchanged.</summary>
    private Manifest CheckFiles()
    {
        var json = archive.Read(Manifest.Path);
        var statedHash = Encoding.ASCII.GetString(archive.Read(Manifest.HashPath));
        Require(
            statedHash == Manifest.HashLine(archive.HashOf(Manifest.Path)),
            $"{Manifest.Path} does not match {Manifest.HashPath}."
        );

        // The format is read first, since a later one may have other fields.
        var format = OstwaldJson.Read<AnyManifest>(json).Format;
        Require(
            format == Manifest.CurrentFormat,
            $"The bundle has format {format}, which only a later release of Ostwald can read."
        );

        var manifest = EvidenceJson.Read<Manifest>(json);
        var unlisted = archive.Paths.Except([Manifest.Path, Manifest.HashPath, .. manifest.Files.Keys]);
        RequireNone(unlisted.Select(path => $"{path} is not in the manifest."));
        foreach (var (path, sha256) in manifest.Files)
        {
            Require(archive.HashOf(path) == sha256, $"{path} does not match its hash in the manifest.");
        }

        passedChecks.Add($"{manifest.Files.Count:N0} files match the manifest.");
        return manifest;
    }

    private void ReadEvents(string path, EventFile events)
    {
        foreach (var line in archive.Lines(path).Where(line => !line.IsEmpty))
        {
            var stored = EvidenceJson.Read<StoredEvent>(line.Span);
            Require(stored.Stream == events.Stream, $"{path} holds events of another stream.");
            events.Add(stored);
        }
    }

    private BundleVerdict CheckRecord(Manifest manifest, PlantHistory history, Func<FileStream> openScratch)
    {
        var recorded = CheckEvents(manifest, history);
        rules.CheckHas(recorded.Result.RulesVersion);
        var claim = CheckFigures(manifest, recorded.Result);
        CheckBlobs(manifest, history.BlobsUpTo(recorded.Inputs));
        CheckStatement(manifest, recorded.Result, claim);
        CheckDocuments(manifest);

        var raw = new RawReadings(archive, openScratch);
        CheckReplay(Replay.Of(history, ReplayBasis.Of(recorded), manifest.Campaign, raw, rules, claim));
        return verdict with { Verified = true };
    }

    /// <summary>Each stream links up to the position that the result pins, and ends there.</summary>
    private RecordedResult CheckEvents(Manifest manifest, PlantHistory history)
    {
        RequireNone(history.Breaks(manifest.Inputs, "the manifest"));

        var recorded = history.ResultAt(manifest.Inputs.Of(StreamKinds.Result).Version);
        Require(
            recorded.Inputs.SequenceEqual(manifest.Inputs),
            "The manifest pins other inputs than the recorded result does."
        );
        foreach (var kind in StreamKinds.OfPlant)
        {
            Require(
                history.Of(kind).Count == manifest.Inputs.Of(kind).Version,
                "There are events past the pinned versions."
            );
        }

        passedChecks.Add($"{manifest.Inputs.Sum(input => input.Version):N0} events link up to the pinned hashes.");
        return recorded;
    }

    /// <summary>
    /// The file that a person reads shows the recorded figures. Those of a period or year are checked by the replay.
    /// </summary>
    private Claim CheckFigures(Manifest manifest, PlantResult result)
    {
        var shown = EvidenceJson.Read<CampaignResult>(archive.Read(Manifest.FiguresPath));
        var claim = manifest.Campaign switch
        {
            var id when Claim.IsCampaign(id) => new Claim(result.Campaign(id)),
            var id when Claim.IsYear(id) => new Claim(shown)
            {
                Emissions = EvidenceJson.Read<YearEmissions>(archive.Read(Manifest.EmissionsPath)),
            },
            _ => new Claim(shown, EvidenceJson.Read<PeriodResult>(archive.Read(Manifest.PeriodPath))),
        };
        verdict = verdict with
        {
            Plant = manifest.Plant,
            Campaign = claim.Figures,
            Period = claim.Period,
            Emissions = claim.Emissions,
        };
        Require(OstwaldJson.Same(shown, claim.Figures), $"{Manifest.FiguresPath} is not the recorded campaign.");
        Require(
            Claim.IsCampaign(manifest.Campaign) || shown is ProjectResult,
            $"{Manifest.FiguresPath} is not a period's or a year's."
        );
        return claim;
    }

    /// <summary>The report and the workbook are those that the installation wrote. Release 0.1.0 wrote none.</summary>
    private void CheckDocuments(Manifest manifest)
    {
        if (archive.Has(DocumentSeal.Path))
        {
            passedChecks.Add(SealOf(manifest).CheckIn(archive, userKeys));
        }
    }

    private DocumentSeal SealOf(Manifest manifest) =>
        DocumentSeal.Of(
            manifest.Campaign,
            manifest.Inputs.Of(StreamKinds.Result),
            verdict.Statement?.Id,
            manifest.Files
        );

    /// <summary>The manifest is not signed, so it must list just the files that the events name.</summary>
    private void CheckBlobs(Manifest manifest, IReadOnlyList<BlobReference> blobs)
    {
        var expected = new List<string> { Manifest.FiguresPath };
        expected.AddRange(StreamKinds.OfPlant.Select(Manifest.PathOf));
        if (verdict.Period is not null)
        {
            expected.Add(Manifest.PeriodPath);
        }

        if (verdict.Emissions is not null)
        {
            expected.Add(Manifest.EmissionsPath);
        }

        if (archive.Has(DocumentSeal.Path))
        {
            expected.AddRange([DocumentSeal.Path, DocumentSeal.KeyPath, .. SealOf(manifest).Files.Keys]);
        }

        if (archive.Has(Manifest.StatementPath))
        {
            expected.AddRange(Manifest.StatementPath, Manifest.KeysPath);
        }

        foreach (var blob in blobs)
        {
            var path = Manifest.PathOf(blob);
            Require(
                manifest.Files.GetValueOrDefault(path) == blob.Sha256,
                $"{path} is missing, or is not the file that the events name."
            );
            expected.Add(path);
        }

        RequireNone(manifest.Files.Keys.Except(expected).Select(path => $"No event names {path}."));
    }

    /// <summary>The statement is signed, and is for these events and these figures.</summary>
    private void CheckStatement(Manifest manifest, PlantResult result, Claim claim)
    {
        if (!archive.Has(Manifest.StatementPath))
        {
            Require(userKeys is null, "A key was given, but the bundle has no signed statement.");
            passedChecks.Add("There is no statement: the bundle agrees with itself, but no one has signed for it.");
            return;
        }

        var jws = Encoding.ASCII.GetString(archive.Read(Manifest.StatementPath));
        var signer = CheckSignature(jws);
        var statement = Jws.PayloadOf(jws);
        CheckStatementFits(statement, manifest, result, claim);
        verdict = verdict with { Statement = statement };

        const string Caution =
            "That does not show who signed: get the key from the operator by another way, and pass --key.";
        var origin = userKeys is null ? $"which merely came in the bundle. {Caution}" : "which you gave.";
        passedChecks.Add($"The signature matches key {signer.Kid}, {origin}");
    }

    private PublicKey CheckSignature(string jws)
    {
        var bundledKeys = EvidenceJson.Read<KeySet>(archive.Read(Manifest.KeysPath));
        verdict = verdict with { KeySource = userKeys is null ? KeySource.Bundle : KeySource.User };

        var found = Jws.SignerOf(jws, (userKeys ?? bundledKeys).Keys);
        var triedKey = userKeys is null ? "the key in the bundle" : "the key that you gave";
        Require(found is not null, $"The signature in {Manifest.StatementPath} was not made by {triedKey}.");

        var signer = Jws.WithThumbprint(found);
        Require(
            bundledKeys.Keys.SequenceEqual([signer]),
            $"{Manifest.KeysPath} does not hold just the key that signed."
        );
        return signer;
    }

    /// <summary>The original files give the recorded hours, and the hours give the recorded figures.</summary>
    private void CheckReplay(ReplayResult replay)
    {
        RequireNone(replay.Differences);
        verdict = verdict with { UnderTodaysRules = replay.UnderTodaysRules };
        passedChecks.Add("Recomputed from the original files, the hours and every figure are exactly as recorded.");
    }

    private sealed record AnyManifest(int Format);
}

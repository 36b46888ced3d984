using System.Text;
using Ostwald.Audit.History;
using Ostwald.Audit.Replaying;
using Ostwald.Audit.Verifying;
using Ostwald.Contracts.Auditing;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Results;
using Ostwald.Contracts.Statements;
using Ostwald.Contracts.Streams;
using Ostwald.Tables.Files;

namespace Ostwald.Audit.Bundles;

/// <summary>Checks a bundle with nothing but itself and, if given, the user's key. It stops at the first thing that differs.</summary>
public sealed class BundleVerifier
{
    private readonly BundleArchive archive;
    private readonly List<string> checks = [];
    private BundleVerdict verdict;

    private BundleVerifier(BundleArchive archive) =>
        (this.archive, verdict) = (archive, new BundleVerdict(false, null, checks));

    public static BundleVerdict Verify(InputFile file, KeySet? userKeys, Func<FileStream> openScratch)
    {
        using var archive = new BundleArchive(file);
        var verifier = new BundleVerifier(archive);
        try
        {
            verifier.Check(userKeys, openScratch);
            return verifier.verdict with { Verified = true };
        }
        catch (Exception fault) when (PlantHistory.IsDamage(fault))
        {
            return verifier.verdict with { Failure = Quoted.Printable(fault.Message) };
        }
    }

    private static void Require([System.Diagnostics.CodeAnalysis.DoesNotReturnIf(false)] bool holds, string failure)
    {
        if (!holds)
        {
            throw new InvalidDataException(failure);
        }
    }

    private static void RequireNone(IEnumerable<string> failures) =>
        Require(failures.FirstOrDefault() is var first && first is null, first ?? "");

    private void Check(KeySet? userKeys, Func<FileStream> openScratch)
    {
        var manifest = CheckFiles();
        var history = new PlantHistory(manifest.Plant, StreamKinds.OfPlant.SelectMany(EventsOf));
        RequireNone(history.Breaks(manifest.Inputs, "the manifest"));
        var recorded = history.ResultAt(manifest.Inputs.Of(StreamKinds.Result).Version);
        Require(
            recorded.Inputs.SequenceEqual(manifest.Inputs),
            "The manifest pins other inputs than the recorded result does."
        );
        Require(
            StreamKinds.OfPlant.All(kind => history.Of(kind).Count == manifest.Inputs.Of(kind).Version),
            "There are events past the pinned versions."
        );
        checks.Add($"{manifest.Inputs.Sum(input => input.Version):N0} events link up to the pinned hashes.");

        var figures = recorded.Result.Campaign(manifest.Campaign);
        verdict = verdict with { Plant = manifest.Plant, Campaign = figures };
        Require(
            OstwaldJson.Same(OstwaldJson.Read<CampaignResult>(archive.Read(Manifest.FiguresPath)), figures),
            $"{Manifest.FiguresPath} is not the recorded campaign."
        );
        CheckContents(manifest, history.BlobsUpTo(recorded.Inputs));
        CheckStatement(manifest, recorded, figures, userKeys);

        var replay = Replay.Of(history, recorded, manifest.Campaign, new RawReadings(archive, openScratch));
        RequireNone(
            replay.Differences.Select(difference =>
                replay.RulesChanged
                    ? $"{difference} (recorded under version {replay.RecordedRulesVersion} of the rules; this is version {replay.RulesVersion})"
                    : difference
            )
        );
        checks.Add("Recomputed from the original files, the hours and every figure are exactly as recorded.");
    }

    private Manifest CheckFiles()
    {
        var json = archive.Read(Manifest.Path);
        Require(
            Encoding.ASCII.GetString(archive.Read(Manifest.HashPath))
                == $"{archive.HashOf(Manifest.Path)}  {Manifest.Path}\n",
            $"{Manifest.Path} does not match {Manifest.HashPath}."
        );
        var manifest = OstwaldJson.Read<Manifest>(json);
        Require(
            manifest.Format == Manifest.CurrentFormat,
            $"The bundle has format {manifest.Format}, which only a later release of Ostwald can read."
        );
        RequireNone(
            archive
                .Paths.Where(path =>
                    path is not (Manifest.Path or Manifest.HashPath) && !manifest.Files.ContainsKey(path)
                )
                .Select(path => $"{path} is not in the manifest.")
        );
        RequireNone(
            manifest
                .Files.Select(file =>
                    !archive.Has(file.Key) ? $"{file.Key} is missing."
                    : archive.HashOf(file.Key) != file.Value ? $"{file.Key} does not match its hash in the manifest."
                    : null
                )
                .OfType<string>()
        );
        checks.Add($"{manifest.Files.Count:N0} files match the manifest.");
        return manifest;
    }

    // The manifest is not signed, so it may list only what the events themselves vouch for.
    private void CheckContents(Manifest manifest, IReadOnlyList<BlobReference> blobs)
    {
        RequireNone(
            blobs
                .Where(blob => manifest.Files.GetValueOrDefault(Manifest.PathOf(blob)) != blob.Sha256)
                .Select(blob => $"{Manifest.PathOf(blob)} is missing, or is not the file that the events name.")
        );
        string[] signed = archive.Has(Manifest.StatementPath) ? [Manifest.StatementPath, Manifest.KeysPath] : [];
        RequireNone(
            manifest
                .Files.Keys.Except([
                    Manifest.FiguresPath,
                    .. signed,
                    .. StreamKinds.OfPlant.Select(Manifest.PathOf),
                    .. blobs.Select(Manifest.PathOf),
                ])
                .Select(path => $"No event names {path}.")
        );
    }

    private void CheckStatement(Manifest manifest, RecordedResult recorded, CampaignResult figures, KeySet? userKeys)
    {
        if (!archive.Has(Manifest.StatementPath))
        {
            Require(userKeys is null, "A key was given, but the bundle has no signed statement.");
            checks.Add("There is no statement: the bundle agrees with itself, but no one has signed for it.");
            return;
        }

        var jws = Encoding.ASCII.GetString(archive.Read(Manifest.StatementPath));
        var bundled = OstwaldJson.Read<KeySet>(archive.Read(Manifest.KeysPath));
        verdict = verdict with { KeySource = userKeys is null ? KeySource.Bundle : KeySource.User };
        var signer = Jws.SignerOf(jws, (userKeys ?? bundled).Keys);
        Require(
            signer is not null,
            $"The signature in {Manifest.StatementPath} was not made by {(userKeys is null ? "the key in the bundle" : "the key that you gave")}."
        );
        Require(
            bundled.Keys is [var only] && only == Jws.Described(signer),
            $"{Manifest.KeysPath} does not hold just the key that signed."
        );

        var statement = Jws.PayloadOf(jws);
        Require(
            (statement.Plant, statement.Campaign) == (manifest.Plant, manifest.Campaign)
                && statement.Inputs.SequenceEqual(manifest.Inputs),
            "The statement was signed for another campaign, or for other events, than these."
        );
        RequireNone(Replay.Differences("statement", statement.Figures, figures, "signed", "recorded"));
        Require(
            statement.Vintages.SequenceEqual(Reviewing.WholeTonnes(figures))
                && statement.TonnesCo2e == statement.Vintages.Values.Sum()
                && statement.Methodology == recorded.Result.Methodology,
            "The statement's whole tonnes or methodology do not follow from the recorded figures."
        );
        Require(
            statement.AcceptedFindings.Count == Submitting.BlockingFindings(recorded.Result, figures).Count,
            "The statement does not accept every blocking finding."
        );
        verdict = verdict with { Statement = statement };
        checks.Add(
            userKeys is null
                ? $"The signature matches key {Jws.Described(signer).Kid}, which merely came in the bundle. That does not show who signed: get the key from the operator by another way, and pass --key."
                : $"The signature matches key {Jws.Described(signer).Kid}, which you gave."
        );
    }

    private List<StoredEvent> EventsOf(string kind)
    {
        var (content, events) = (archive.Read(Manifest.PathOf(kind)), new List<StoredEvent>());
        foreach (var line in content.AsSpan().Split((byte)'\n'))
        {
            events.AddRange(content.AsSpan(line).IsEmpty ? [] : [OstwaldJson.Read<StoredEvent>(content.AsSpan(line))]);
        }

        Require(
            events.DistinctBy(stored => stored.Stream).Count() <= 1
                && events.All(stored => StreamKinds.KindOf(stored.Stream) == kind),
            $"{Manifest.PathOf(kind)} holds events of another stream."
        );
        return events;
    }
}

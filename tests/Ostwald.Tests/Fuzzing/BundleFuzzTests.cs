using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Ostwald.Audit.Bundles;
using Ostwald.Audit.Verifying;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Streams;
using Ostwald.Tables.Files;
using Ostwald.Tests.Auditing;

namespace Ostwald.Tests.Fuzzing;

public sealed partial class BundleFuzzTests
{
    private static readonly string[] OddValues =
    [
        "null",
        "0",
        "-1",
        "1e308",
        "2147483647",
        "\"\"",
        "\"x\"",
        "[]",
        "{}",
        "true",
        "\"0001-01-01T00:00:00+00:00\"",
        "\"9999-12-31T23:00\"",
    ];

    [Fact]
    public void A_damaged_or_forged_bundle_gets_a_verdict_and_never_a_crash()
    {
        var zip = SoundBundle();
        var original = Fuzzer.Unzip(zip);
        Fuzzer.Run(rounds: 60, onceFailed: [192879940, 192880072, 192880572, 192881542, 192882254, 192883874], random =>
        {
            var files = new Dictionary<string, byte[]>(original);
            var damaged = random.Next(8) switch
            {
                0 => random.Damage(zip),
                1 or 2 => WithManifestMended(WithFileDamaged(files, random)),
                _ => WithManifestMended(WithEventForged(files, random)),
            };
            try
            {
                return BundleVerifier
                    .Verify(InputFile.Of("bundle.zip", damaged), userKeys: null, TestRecord.Scratch)
                    .Verified;
            }
            catch (BadInputException)
            {
                return false;
            }
        });
    }

    private static byte[] SoundBundle()
    {
        var record = new TestRecord();
        record.Hours(30);
        record.Close();
        record.RecordResult();
        using var history = record.History();
        using var zip = new MemoryStream();
        var recorded = history.ResultAsOf(record.Now);
        BundleWriter.Write(zip, history, recorded, new Claim(recorded.Result.Campaign("P1")), record, signed: null);
        return zip.ToArray();
    }

    private static string HashOf(byte[] content) => Convert.ToHexStringLower(SHA256.HashData(content));

    private static IEnumerable<JsonNode> NodesIn(JsonNode node) =>
        node switch
        {
            JsonObject fields => fields
                .Select(field => field.Value)
                .OfType<JsonNode>()
                .SelectMany(NodesIn)
                .Prepend(node),
            JsonArray items => items.Take(3).OfType<JsonNode>().SelectMany(NodesIn).Prepend(node),
            _ => [node],
        };

    private static Dictionary<string, byte[]> WithFileDamaged(Dictionary<string, byte[]> files, Random random)
    {
        var name = random.Pick([.. files.Keys.Where(path => !path.StartsWith("blocks/", StringComparison.Ordinal))]);
        files[name] = random.Damage(files[name]);
        return files;
    }

    // Every later hash is made again, so that only the recalculation can tell.
    private static Dictionary<string, byte[]> WithEventForged(Dictionary<string, byte[]> files, Random random)
    {
        var forgedKind = random.Pick(StreamKinds.OfPlant);
        var newHashes = new Dictionary<string, string>();
        string Rehashed(string text) =>
            Hash().Replace(text, hash => newHashes.GetValueOrDefault(hash.Value, hash.Value));
        foreach (var kind in StreamKinds.OfPlant)
        {
            var lines = Encoding
                .UTF8.GetString(files[Manifest.PathOf(kind)])
                .Split('\n', StringSplitOptions.RemoveEmptyEntries);

            // A stream's first events and its last are the least like the others.
            var forgedLine = kind == forgedKind ? random.Pick([0, 1, lines.Length - 1, random.Next(lines.Length)]) : -1;
            for (var line = 0; line < lines.Length; line++)
            {
                var json = JsonNode.Parse(Rehashed(lines[line]))!;
                if (line == forgedLine)
                {
                    random
                        .Pick([.. NodesIn(json["data"]!).Skip(1)])
                        .ReplaceWith(JsonNode.Parse(random.Pick(OddValues)));
                }

                var stored = json.Deserialize<StoredEvent>(OstwaldJson.Options)!;
                newHashes[stored.Link.Hash] = stored.ComputeHash();
                lines[line] = Rehashed(json.ToJsonString());
            }

            files[Manifest.PathOf(kind)] = Encoding.UTF8.GetBytes(string.Concat(lines.Select(line => $"{line}\n")));
        }

        files[Manifest.Path] = Encoding.UTF8.GetBytes(Rehashed(Encoding.UTF8.GetString(files[Manifest.Path])));
        return files;
    }

    private static byte[] WithManifestMended(Dictionary<string, byte[]> files)
    {
        if (Record.Exception(() => JsonNode.Parse(files[Manifest.Path])!["files"]!.AsObject().Count) is null)
        {
            var manifest = JsonNode.Parse(files[Manifest.Path])!;
            var listed = files.Where(file => file.Key is not (Manifest.Path or Manifest.HashPath));
            manifest["files"] = new JsonObject(
                listed.Select(file => KeyValuePair.Create(file.Key, (JsonNode?)HashOf(file.Value)))
            );
            files[Manifest.Path] = JsonSerializer.SerializeToUtf8Bytes(manifest);
        }

        files[Manifest.HashPath] = Encoding.ASCII.GetBytes(Manifest.HashLine(HashOf(files[Manifest.Path])));
        return Fuzzer.Zip(files);
    }

    [GeneratedRegex("[0-9a-f]{64}")]
    private static partial Regex Hash();
}

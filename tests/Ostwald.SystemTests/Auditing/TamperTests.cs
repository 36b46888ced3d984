using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using Npgsql;
using Ostwald.Audit.Bundles;
using Ostwald.Contracts.Refusals;
using Ostwald.LocalSystem;
using Ostwald.Tables.Files;

namespace Ostwald.SystemTests.Auditing;

public sealed class TamperTests(RunningSystem system)
{
    private Api Admin => system.Admin;

    [Fact]
    public async Task A_bundle_verifies_offline_and_a_change_to_any_file_fails_it()
    {
        using var folder = Folder.Of("plain");
        await Admin.LoadAsync(folder);
        await Admin.PostAsync($"plants/{folder.Id}/production", "date,tonnes\n2008-12-12,500\n");
        await Admin.PostAsync(
            $"plants/{folder.Id}/tests/table?type=rata&time=2008-11-20&name=runs.csv",
            File.ReadAllText(Repository.At("samples/rata-runs.csv"))
        );
        await system.VerifyAsync(folder.Id, "P2");
        var bundle = folder["bundle.zip"];
        await Admin.Cli.JsonAsync("export", folder.Id, "P2", "--bundle", bundle);
        var withOwnKey = await Command.Offline.JsonAsync("verify", bundle);
        Assert.Equal("bundle", (string?)withOwnKey["keySource"]);

        var operatorsKey = folder.Write("jwks.json", $"{await Admin.GetAsync("jwks")}");
        var withOperatorsKey = await Command.Offline.JsonAsync("verify", bundle, "--key", operatorsKey);
        Assert.Equal("user", (string?)withOperatorsKey["keySource"]);

        using var stranger = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var strangersKey = folder.Write("other.pem", stranger.ExportSubjectPublicKeyInfoPem());
        var withStrangersKey = await Command.Offline.JsonAsync(1, "verify", bundle, "--key", strangersKey);
        Assert.Contains("key that you gave", (string?)withStrangersKey["failure"], StringComparison.Ordinal);

        // There are thousands of blocks, all of one kind, so the first stands for them all.
        var files = Unzip(bundle);
        var paths = files
            .Keys.GroupBy(path => path.StartsWith("blocks/", StringComparison.Ordinal) ? "" : path)
            .Select(kind => kind.First())
            .ToList();
        Assert.Equal(26, paths.Count);
        foreach (var path in paths)
        {
            var changed = new Dictionary<string, byte[]>(files) { [path] = WithOneDigitChanged(files[path]) };
            Assert.Contains(Path.GetFileName(path), Failure(changed), StringComparison.Ordinal);
            Assert.NotNull(Failure(files.Where(file => file.Key != path).ToDictionary()));

            // A forger would mend the manifest too.
            if (!path.StartsWith("manifest", StringComparison.Ordinal))
            {
                Assert.True(Failure(WithManifestMended(changed, path)) is not null, path);
            }
        }

        Assert.Contains("not in the manifest", Failure(new(files) { ["note.txt"] = [1] }), StringComparison.Ordinal);
        Assert.Null(Failure(files));
    }

    [Theory]
    [InlineData("../escape", 1, "escape")]
    [InlineData("/etc/escape", 1, "escape")]
    [InlineData("events/plant.jsonl", 40 << 20, "expands past")]
    public void A_zip_that_escapes_or_expands_too_far_is_refused(string path, int bytes, string cause) =>
        Assert.Contains(
            cause,
            Assert.ThrowsAny<BadInputException>(() => Failure(new() { [path] = new byte[bytes] })).Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("update mt_events set type = type")]
    [InlineData("delete from mt_events")]
    [InlineData("truncate mt_events")]
    [InlineData("delete from mt_streams")]
    [InlineData("update blobs set part = part")]
    public async Task No_services_role_can_change_the_record(string sql)
    {
        foreach (var service in Installation.Services.Except(["Reporting"]))
        {
            var refusal = await Assert.ThrowsAsync<PostgresException>(() =>
                system.SqlAsync(service, sql, asService: true)
            );
            Assert.Equal(PostgresErrorCodes.InsufficientPrivilege, refusal.SqlState);
        }
    }

    [Fact]
    public async Task What_a_superuser_does_to_the_record_fails_the_audit()
    {
        using var folder = Folder.Of("plain");
        await Admin.LoadAsync(folder);
        var held = folder.Write("P1.jws", (string)(await system.VerifyAsync(folder.Id, "P1"))["jws"]!);
        var readings = $"stream_id = 'readings/{folder.Id}'";
        var plant = $"stream_id = 'plant/{folder.Id}'";
        (string Service, string Table, string Rows, string Edit, string Problem)[] attacks =
        [
            (
                "Acquisition",
                "mt_events",
                $"{readings} and version = 3",
                "update mt_events set data = jsonb_set(data, '{hours,channels,n2o,means,5}', '9999')",
                "@3 does not match its hash"
            ),
            (
                "CampaignLedger",
                "mt_events",
                $"{plant} and version = 1",
                "update mt_events set headers = jsonb_set(headers, '{author}', '\"someone\"')",
                "@1 does not match its hash"
            ),
            ("Acquisition", "mt_events", $"{readings} and version = 4", "delete from mt_events", "@4 is missing"),
            (
                "CampaignLedger",
                "mt_events",
                $"{plant} and version in (2, 4)",
                // Swaps versions 2 and 4, by way of 1004 and 1002, since versions must stay unique.
                "update mt_events set version = 1006 - version where ROWS; "
                    + "update mt_events set version = version - 1000",
                "reordered"
            ),
            (
                "Acquisition",
                "mt_events",
                $"{readings} and version > 13",
                "delete from mt_events",
                "cut short: it has 13 events, and statement"
            ),
            (
                "CampaignLedger",
                "mt_events",
                "stream_id = 'registry/*' and version = (select version from mt_streams where id = 'registry/*')",
                "delete from mt_events",
                "no longer in the record"
            ),
            (
                "Acquisition",
                "blobs",
                $"plant = '{folder.Id}' and not zstd",
                "update blobs set content = content || '\\x00'",
                "block of readings"
            ),
        ];
        string[] audit = ["audit", folder.Id, "--deep", "--statement", held];
        var untouched = await Admin.Cli.JsonAsync(audit);
        Assert.True((bool)untouched["clean"]!);
        foreach (var (service, table, rows, edit, problem) in attacks)
        {
            var edited = rows.Replace("version in (2, 4)", "version % 1000 in (2, 4)", StringComparison.Ordinal);
            var editSql = edit.Replace("ROWS", edited, StringComparison.Ordinal);
            await system.SqlAsync(
                service,
                $"create table kept as select * from {table} where {rows}; {editSql} where {edited}"
            );
            try
            {
                var tampered = await Admin.Cli.JsonAsync(1, audit);
                Assert.Contains(problem, $"{tampered["problems"]}", StringComparison.Ordinal);

                // The edit of an hour's mean also changes the figures.
                if (rows.Contains("version = 3", StringComparison.Ordinal))
                {
                    var replay = await Admin.Cli.JsonAsync(1, "replay", folder.Id, "P1");
                    Assert.False((bool)replay["matches"]!);
                }
            }
            finally
            {
                await system.SqlAsync(
                    service,
                    $"delete from {table} where {edited}; insert into {table} select * from kept; drop table kept"
                );
            }
        }
    }

    private static string? Failure(Dictionary<string, byte[]> files)
    {
        using var zip = new MemoryStream();
        using (var archive = new ZipArchive(zip, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (var (path, content) in files)
            {
                var level = content.Length > 1 << 24 ? CompressionLevel.Optimal : CompressionLevel.NoCompression;
                using var entry = archive.CreateEntry(path, level).Open();
                entry.Write(content);
            }
        }

        return BundleVerifier.Verify(InputFile.Of("bundle.zip", zip.ToArray()), null, ScratchFile).Failure;
    }

    private static FileStream ScratchFile() =>
        new(
            Path.GetTempFileName(),
            FileMode.Open,
            FileAccess.ReadWrite,
            FileShare.ReadWrite,
            bufferSize: 0,
            FileOptions.DeleteOnClose
        );

    private static Dictionary<string, byte[]> Unzip(string file)
    {
        using var archive = ZipFile.OpenRead(file);
        return archive.Entries.ToDictionary(
            entry => entry.FullName,
            entry =>
            {
                using var content = new BinaryReader(entry.Open());
                return content.ReadBytes((int)entry.Length);
            }
        );
    }

    // The first digit from 2 to 9, so that text stays text and a number keeps its length.
    private static byte[] WithOneDigitChanged(byte[] content)
    {
        var changed = content.ToArray();
        changed[Math.Max(0, content.AsSpan().IndexOfAnyInRange((byte)'2', (byte)'9'))] ^= 1;
        return changed;
    }

    private static Dictionary<string, byte[]> WithManifestMended(Dictionary<string, byte[]> files, string path)
    {
        var manifest = JsonNode.Parse(files[Manifest.Path])!;
        manifest["files"]![path] = Convert.ToHexStringLower(SHA256.HashData(files[path]));
        var bytes = Encoding.UTF8.GetBytes(manifest.ToJsonString());
        return new(files)
        {
            [Manifest.Path] = bytes,
            [Manifest.HashPath] = Encoding.ASCII.GetBytes(
                $"{Convert.ToHexStringLower(SHA256.HashData(bytes))}  manifest.json\n"
            ),
        };
    }
}

using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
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
        await Admin.Cli.JsonAsync("export", folder.Id, "P2", "--bundle", folder["bundle.zip"]);
        using var stranger = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        Assert.Equal("bundle", (string?)(await Command.Offline.JsonAsync("verify", folder["bundle.zip"]))["keySource"]);
        Assert.Equal(
            "user",
            (string?)
                (
                    await Command.Offline.JsonAsync(
                        "verify",
                        folder["bundle.zip"],
                        "--key",
                        folder.Write("jwks.json", $"{await Admin.GetAsync("jwks")}")
                    )
                )["keySource"]
        );
        Assert.Contains(
            "key that you gave",
            (string?)
                (
                    await Command.Offline.JsonAsync(
                        1,
                        "verify",
                        folder["bundle.zip"],
                        "--key",
                        folder.Write("other.pem", stranger.ExportSubjectPublicKeyInfoPem())
                    )
                )["failure"],
            StringComparison.Ordinal
        );

        // Blocks are thousands of a kind, so one stands for them.
        var files = Unzip(folder["bundle.zip"]);
        var paths = files
            .Keys.GroupBy(path => path.StartsWith("blocks/", StringComparison.Ordinal) ? "" : path)
            .Select(kind => kind.First())
            .ToList();
        Assert.Equal(21, paths.Count);
        foreach (var path in paths)
        {
            var changed = new Dictionary<string, byte[]>(files) { [path] = WithOneDigitChanged(files[path]) };
            Assert.Contains(Path.GetFileName(path), Failure(changed), StringComparison.Ordinal);
            Assert.NotNull(Failure(files.Where(file => file.Key != path).ToDictionary()));

            // A forger would mend the manifest too.
            Assert.True(
                path.StartsWith("manifest", StringComparison.Ordinal)
                    || Failure(WithManifestMended(changed, path)) is not null,
                path
            );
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
            Assert.Equal(
                "42501",
                (
                    await Assert.ThrowsAsync<Npgsql.PostgresException>(() =>
                        system.SqlAsync(service, sql, asService: true)
                    )
                ).SqlState
            );
        }
    }

    [Fact]
    public async Task What_a_superuser_does_to_the_record_fails_the_audit()
    {
        using var folder = Folder.Of("plain");
        await Admin.LoadAsync(folder);
        var held = folder.Write("P1.jws", (string)(await system.VerifyAsync(folder.Id, "P1"))["jws"]!);
        var (readings, plant) = ($"stream_id = 'readings/{folder.Id}'", $"stream_id = 'plant/{folder.Id}'");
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
                "update mt_events set version = 1006 - version where ROWS; update mt_events set version = version - 1000",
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
        Assert.True((bool)(await Admin.Cli.JsonAsync("audit", folder.Id, "--deep", "--statement", held))["clean"]!);
        foreach (var (service, table, rows, edit, problem) in attacks)
        {
            var edited = rows.Replace("version in (2, 4)", "version % 1000 in (2, 4)", StringComparison.Ordinal);
            await system.SqlAsync(
                service,
                $"create table kept as select * from {table} where {rows}; {edit.Replace("ROWS", edited, StringComparison.Ordinal)} where {edited}"
            );
            try
            {
                Assert.Contains(
                    problem,
                    $"{(await Admin.Cli.JsonAsync(1, "audit", folder.Id, "--deep", "--statement", held))["problems"]}",
                    StringComparison.Ordinal
                );
                Assert.True(
                    !rows.Contains("version = 3", StringComparison.Ordinal)
                        || !(bool)(await Admin.Cli.JsonAsync(1, "replay", folder.Id, "P1"))["matches"]!
                );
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
                using var entry = archive
                    .CreateEntry(
                        path,
                        content.Length > 1 << 24 ? CompressionLevel.Optimal : CompressionLevel.NoCompression
                    )
                    .Open();
                entry.Write(content);
            }
        }

        return BundleVerifier
            .Verify(InputFile.Of("bundle.zip", zip.ToArray()), null, () =>
                new FileStream(
                    Path.GetTempFileName(),
                    FileMode.Open,
                    FileAccess.ReadWrite,
                    FileShare.ReadWrite,
                    0,
                    FileOptions.DeleteOnClose
                )
            )
            .Failure;
    }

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

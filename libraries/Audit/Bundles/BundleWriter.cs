using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using Ostwald.Audit.History;
using Ostwald.Audit.Replaying;
using Ostwald.Audit.Verifying;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Statements;
using Ostwald.Contracts.Streams;

namespace Ostwald.Audit.Bundles;

/// <summary>Writes the plant's whole record up to one result, since history, baselines and earlier campaigns all bear on a campaign.</summary>
public static class BundleWriter
{
    public static void Write(
        Stream target,
        PlantHistory history,
        RecordedResult recorded,
        string campaign,
        IBlobSource blobs,
        (string Jws, KeySet Keys)? signed
    )
    {
        var figures = recorded.Result.Campaign(campaign);
        using var zip = new ZipArchive(target, ZipArchiveMode.Create, leaveOpen: true);
        var files = new SortedDictionary<string, string>(StringComparer.Ordinal);
        void Add(string path, Action<Stream> write, CompressionLevel level = CompressionLevel.Fastest)
        {
            using var sha256 = SHA256.Create();
            using (var content = new CryptoStream(zip.CreateEntry(path, level).Open(), sha256, CryptoStreamMode.Write))
            {
                write(content);
            }

            files[path] = Convert.ToHexStringLower(sha256.Hash!);
        }

        Add(Manifest.FiguresPath, file => file.Write(OstwaldJson.WriteIndented(figures)));
        if (signed is var (jws, keys))
        {
            Add(Manifest.StatementPath, file => file.Write(Encoding.ASCII.GetBytes(jws)));
            Add(Manifest.KeysPath, file =>
                file.Write(
                    OstwaldJson.WriteIndented(
                        new KeySet([
                            Jws.SignerOf(jws, keys.Keys)
                                ?? throw Damaged("No recorded key made the statement's signature."),
                        ])
                    )
                )
            );
        }

        foreach (var position in recorded.Inputs)
        {
            Add(Manifest.PathOf(StreamKinds.KindOf(position.Stream)), file =>
                history
                    .UpTo(position)
                    .ToList()
                    .ForEach(stored => file.Write([.. OstwaldJson.Write(stored), (byte)'\n']))
            );
        }

        foreach (var blob in history.BlobsUpTo(recorded.Inputs))
        {
            Add(
                Manifest.PathOf(blob),
                file =>
                    _ = blobs.CopyTo(blob.Sha256, file)
                        ? true
                        : throw Damaged($"The raw data with the hash {blob.Sha256} is missing."),
                blob.Name is null ? CompressionLevel.NoCompression : CompressionLevel.Fastest
            );
        }

        var manifest = OstwaldJson.WriteIndented(
            new Manifest(Manifest.CurrentFormat, history.Plant, campaign, recorded.Inputs, files)
        );
        Add(Manifest.Path, file => file.Write(manifest));
        Add(Manifest.HashPath, file =>
            file.Write(Encoding.ASCII.GetBytes($"{files[Manifest.Path]}  {Manifest.Path}\n"))
        );
    }

    private static ConflictException Damaged(string cause) => new($"{cause} Run 'ostwald audit --deep'.");
}

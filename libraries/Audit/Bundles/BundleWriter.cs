using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Ostwald.Audit.History;
using Ostwald.Audit.Replaying;
using Ostwald.Audit.Verifying;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Statements;
using Ostwald.Contracts.Streams;

namespace Ostwald.Audit.Bundles;

/// <summary>
/// Writes a plant's whole record up to one result, since history, baselines and earlier campaigns all bear on a
/// campaign.
/// </summary>
public sealed class BundleWriter
{
    private const int BufferBytes = 64 << 10;

    private static readonly JsonSerializerOptions Indented = new(OstwaldJson.Options)
    {
        WriteIndented = true,
        NewLine = "\n",
    };

    private readonly ZipArchive zip;
    private readonly SortedDictionary<string, string> hashesByPath = new(StringComparer.Ordinal);

    private BundleWriter(ZipArchive zip) => this.zip = zip;

    /// <param name="claim">The figures of the campaign or period, as that result gives them.</param>
    /// <param name="signed">Its statement, and the keys of which one signed it.</param>
    /// <param name="documents">What is made for people, and the key that seals it.</param>
    public static void Write(
        Stream target,
        PlantHistory history,
        RecordedResult recorded,
        Claim claim,
        IBlobSource blobs,
        (string Jws, KeySet Keys)? signed,
        (IReadOnlyList<BundleDocument> Files, ECDsa Key)? documents = null
    )
    {
        using var zip = new ZipArchive(target, ZipArchiveMode.Create, leaveOpen: true);
        var writer = new BundleWriter(zip);
        writer.Add(Manifest.FiguresPath, OstwaldJson.WriteIndented(claim.Figures));
        if (claim.Period is not null)
        {
            writer.Add(Manifest.PeriodPath, OstwaldJson.WriteIndented(claim.Period));
        }

        if (claim.Emissions is not null)
        {
            writer.Add(Manifest.EmissionsPath, OstwaldJson.WriteIndented(claim.Emissions));
        }

        if (documents is var (files, key))
        {
            var statement = signed is null ? null : Jws.PayloadOf(signed.Value.Jws).Id;
            writer.AddDocuments(files, key, claim.Subject, recorded.Inputs.Of(StreamKinds.Result), statement);
        }

        if (signed is var (jws, keys))
        {
            writer.AddStatement(jws, keys);
        }

        foreach (var position in recorded.Inputs)
        {
            writer.AddEvents(history, position);
        }

        foreach (var blob in history.BlobsUpTo(recorded.Inputs))
        {
            writer.AddBlob(blob, blobs);
        }

        writer.AddManifest(history.Plant, claim.Subject, recorded.Inputs);
    }

    private static ConflictException Damaged(string cause) => new($"{cause} Run 'ostwald audit --deep'.");

    // It lists a block for every hour of the plant's life, so it goes out as it is written.
    private static void WriteIndented(Stream file, Manifest manifest)
    {
        JsonSerializer.Serialize(file, manifest, Indented);
        file.WriteByte((byte)'\n');
    }

    private void AddStatement(string jws, KeySet keys)
    {
        var signer = Jws.SignerOf(jws, keys.Keys) ?? throw Damaged("No recorded key made the statement's signature.");
        Add(Manifest.StatementPath, Encoding.ASCII.GetBytes(jws));
        Add(Manifest.KeysPath, OstwaldJson.WriteIndented(new KeySet([signer])));
    }

    private void AddDocuments(
        IReadOnlyList<BundleDocument> files,
        ECDsa key,
        string subject,
        Position result,
        string? statement
    )
    {
        foreach (var file in files)
        {
            Add(file.Path, CompressionLevel.Fastest, file.Write);
        }

        var seal = DocumentSeal.Of(subject, result, statement, hashesByPath);
        Add(DocumentSeal.Path, Encoding.ASCII.GetBytes(Jws.Sign(seal, key)));
        Add(DocumentSeal.KeyPath, OstwaldJson.WriteIndented(new KeySet([Jws.PublicKeyOf(key)])));
    }

    private void AddEvents(PlantHistory history, Position upTo)
    {
        var kind = StreamKinds.KindOf(upTo.Stream);
        var events = history.Of(kind);
        var lines = events.Map(0, events.CountUpTo(upTo.Version), raw => OstwaldJson.Write(raw.Parse()));
        Add(Manifest.PathOf(kind), CompressionLevel.Fastest, WriteLines);

        void WriteLines(Stream file)
        {
            var buffered = new BufferedStream(file, BufferBytes);
            foreach (var line in lines)
            {
                buffered.Write(line);
                buffered.WriteByte((byte)'\n');
            }

            buffered.Flush();
        }
    }

    private void AddBlob(BlobReference blob, IBlobSource blobs)
    {
        // A blob without a name is a block of readings, which is compressed already.
        var level = blob.Name is null ? CompressionLevel.NoCompression : CompressionLevel.Fastest;
        Add(Manifest.PathOf(blob), level, Copy);

        void Copy(Stream file)
        {
            if (!blobs.CopyTo(blob.Sha256, file))
            {
                throw Damaged($"The raw data with the hash {blob.Sha256} is missing.");
            }
        }
    }

    private void AddManifest(string plant, string campaign, IReadOnlyList<Position> inputs)
    {
        var manifest = new Manifest(Manifest.CurrentFormat, plant, campaign, inputs, hashesByPath);
        Add(Manifest.Path, CompressionLevel.Fastest, file => WriteIndented(file, manifest));
        Add(Manifest.HashPath, Encoding.ASCII.GetBytes(Manifest.HashLine(hashesByPath[Manifest.Path])));
    }

    private void Add(string path, byte[] content) => Add(path, CompressionLevel.Fastest, file => file.Write(content));

    private void Add(string path, CompressionLevel level, Action<Stream> write)
    {
        using var sha256 = SHA256.Create();
        using (var hashing = new CryptoStream(zip.CreateEntry(path, level).Open(), sha256, CryptoStreamMode.Write))
        {
            write(hashing);
        }

        hashesByPath[path] = Convert.ToHexStringLower(sha256.Hash!);
    }
}

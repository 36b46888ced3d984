using System.Text;
using Ostwald.Audit.Verifying;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Statements;
using Ostwald.Contracts.Streams;

namespace Ostwald.Audit.Bundles;

/// <summary>
/// A file of a bundle that is made for people: the report, the workbook, or the page on how to verify.
/// </summary>
public sealed record BundleDocument(string Name, Action<Stream> Write)
{
    internal string Path => $"{DocumentSeal.Folder}/{Name}";
}

/// <summary>
/// What the installation signs when it writes a bundle's documents. A later release lays them out differently, so they
/// cannot be checked by making them again.
/// </summary>
/// <param name="Result">The recorded result that they show.</param>
/// <param name="Statement">The id of the statement in the bundle, if it has one.</param>
/// <param name="Files">The SHA-256 of each, by its path.</param>
internal sealed record DocumentSeal(
    string Subject,
    Position Result,
    string? Statement,
    SortedDictionary<string, string> Files
)
{
    public const string Folder = "documents";
    public const string Path = "documents.jws";
    public const string KeyPath = "documents-key.json";

    public static DocumentSeal Of(string subject, Position result, string? statement, IDictionary<string, string> files)
    {
        var documents = files.Where(file => file.Key.StartsWith($"{Folder}/", StringComparison.Ordinal));
        return new DocumentSeal(subject, result, statement, new(documents.ToDictionary(), StringComparer.Ordinal));
    }

    /// <summary>Gives what was checked, as a sentence.</summary>
    public string CheckIn(BundleArchive archive, KeySet? userKeys)
    {
        var jws = Encoding.ASCII.GetString(archive.Read(Path));
        var bundledKeys = EvidenceJson.Read<KeySet>(archive.Read(KeyPath));
        var signer = Jws.SignerOf(jws, bundledKeys.Keys);
        var isSealed = signer is not null && bundledKeys.Keys.SequenceEqual([Jws.WithThumbprint(signer)]);
        if (!isSealed || !OstwaldJson.Same(Jws.PayloadOf<DocumentSeal>(jws), this))
        {
            throw new InvalidDataException($"The files in {Folder}/ are not those that were sealed in {Path}.");
        }

        if (userKeys is null)
        {
            return $"The files in {Folder}/ match a seal by a key that came in the bundle.";
        }

        return Jws.SignerOf(jws, userKeys.Keys) is null
            ? $"The figures are checked, but do NOT rely on the files in {Folder}/: none of your keys sealed them. "
                + "If the operator has changed keys since the signature, ask for the whole key set."
            : $"The files in {Folder}/ are sealed by a key that you gave.";
    }
}

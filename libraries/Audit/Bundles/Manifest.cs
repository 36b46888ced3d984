using Ostwald.Audit.History;
using Ostwald.Contracts.Streams;

namespace Ostwald.Audit.Bundles;

/// <summary>A bundle's table of contents: what it is evidence for, and the SHA-256 of every other file in it.</summary>
public sealed record Manifest(
    int Format,
    string Plant,
    string Campaign,
    IReadOnlyList<Position> Inputs,
    SortedDictionary<string, string> Files
)
{
    public const int CurrentFormat = 1;
    public const string Path = "manifest.json";
    public const string HashPath = "manifest.sha256";
    public const string FiguresPath = "campaign.json";
    public const string PeriodPath = "period.json";
    public const string EmissionsPath = "emissions.json";
    public const string StatementPath = "statement.jws";
    public const string KeysPath = "keys.json";

    /// <summary>The content of <see cref="HashPath"/>, in the form that <c>sha256sum --check</c> reads.</summary>
    public static string HashLine(string manifestSha256) => $"{manifestSha256}  {Path}\n";

    public static string PathOf(string kind) => $"events/{kind}.jsonl";

    /// <summary>
    /// An original keeps its extension so that it opens, and nothing else of the name that a user chose.
    /// </summary>
    public static string PathOf(BlobReference blob)
    {
        var extension = System.IO.Path.GetExtension(blob.Name) ?? "";
        var isPlain = extension.Length is > 1 and <= 6 && extension[1..].All(char.IsAsciiLetterOrDigit);
        return isPlain ? $"{blob.Folder}/{blob.Sha256}{extension}" : $"{blob.Folder}/{blob.Sha256}";
    }
}

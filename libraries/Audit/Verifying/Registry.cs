using System.Collections.Immutable;
using System.Security.Cryptography;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Statements;

namespace Ostwald.Audit.Verifying;

/// <summary>Every plant's submissions, statements and issuances: the state of the registry stream.</summary>
/// <param name="Plants">The files of each plant, by the id of the campaign or period.</param>
/// <param name="Keys">Every public key that has signed.</param>
public sealed record Registry(
    ImmutableDictionary<string, ImmutableSortedDictionary<string, CampaignFile>> Plants,
    ImmutableList<PublicKey> Keys
)
{
    private static readonly ImmutableSortedDictionary<string, CampaignFile> NoFiles = ImmutableSortedDictionary.Create<
        string,
        CampaignFile
    >(StringComparer.Ordinal);

    public static Registry Empty { get; } = new(Plants: [], Keys: []);

    private ImmutableDictionary<string, ImmutableList<CreditEntry>> Entries { get; init; } = [];

    public CampaignFile FileOf(string plant, string subject) =>
        FilesOf(plant).GetValueOrDefault(subject, CampaignFile.Empty);

    public ImmutableSortedDictionary<string, CampaignFile> FilesOf(string plant) =>
        Plants.GetValueOrDefault(plant, NoFiles);

    public IEnumerable<SignedStatement> StatementsOf(string plant) =>
        FilesOf(plant).Values.SelectMany(file => file.Statements);

    public SignedStatement StatementOf(string plant, string id) =>
        StatementsOf(plant).FirstOrDefault(signed => signed.Statement.Id == id)
        ?? throw new NotFoundException($"Plant {Quoted.Text(plant)} has no statement {Quoted.Text(id)}.");

    /// <summary>The latest statement of each campaign and period. Those of years hold no reduction.</summary>
    public IEnumerable<SignedStatement> CurrentOf(string plant) =>
        ReductionFilesOf(plant).Select(file => file.Current).OfType<SignedStatement>();

    /// <summary>The same, without the revocations.</summary>
    public IEnumerable<Statement> StandingOf(string plant) =>
        ReductionFilesOf(plant).Select(file => file.Standing).OfType<Statement>();

    /// <summary>The plant's issuances and cancellations, oldest first.</summary>
    public ImmutableList<CreditEntry> EntriesOf(string plant) => Entries.GetValueOrDefault(plant, []);

    /// <summary>The event that keeps a key, if this is its first signature.</summary>
    public IEnumerable<object> Using(ECDsa key)
    {
        var publicKey = Jws.PublicKeyOf(key);
        return Keys.Contains(publicKey) ? [] : [new SigningKeyUsed(publicKey)];
    }

    internal Registry WithFile(string plant, string subject, Func<CampaignFile, CampaignFile> change)
    {
        var files = FilesOf(plant).SetItem(subject, change(FileOf(plant, subject)));
        return this with { Plants = Plants.SetItem(plant, files) };
    }

    internal Registry WithEntry(string plant, CreditEntry entry) =>
        this with
        {
            Entries = Entries.SetItem(plant, EntriesOf(plant).Add(entry)),
        };

    private IEnumerable<CampaignFile> ReductionFilesOf(string plant) =>
        FilesOf(plant).Where(file => !Claim.IsYear(file.Key)).Select(file => file.Value);
}

using System.Collections.Immutable;
using Ostwald.Contracts.Statements;

namespace Ostwald.Audit.Verifying;

/// <summary>Every plant's submissions and statements: the state of the registry stream.</summary>
/// <param name="Plants">The files of each plant, by campaign.</param>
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

    public CampaignFile FileOf(string plant, string campaign) =>
        FilesOf(plant).GetValueOrDefault(campaign, CampaignFile.Empty);

    public IEnumerable<SignedStatement> StatementsOf(string plant) =>
        FilesOf(plant).Values.SelectMany(file => file.Statements);

    /// <summary>The statement that stands for each of the plant's signed campaigns.</summary>
    public IEnumerable<SignedStatement> CurrentOf(string plant) =>
        FilesOf(plant).Values.Select(file => file.Current).OfType<SignedStatement>();

    internal Registry WithFile(string plant, string campaign, Func<CampaignFile, CampaignFile> change)
    {
        var files = FilesOf(plant).SetItem(campaign, change(FileOf(plant, campaign)));
        return this with { Plants = Plants.SetItem(plant, files) };
    }

    private ImmutableSortedDictionary<string, CampaignFile> FilesOf(string plant) =>
        Plants.GetValueOrDefault(plant, NoFiles);
}

using Ostwald.Events.Keeping;
using Ostwald.Plants.Hours;

namespace Ostwald.Crediting.CrossChecks.Coverage;

/// <summary>The time between a campaign's end and the next one's start, or the last reading.</summary>
internal sealed class Gap(PlantOperation operation, CampaignRun before, DateTimeOffset end) : IFingerprinted
{
    // Enough to find any fault, and it keeps the work bounded for a plant that sends readings and starts no campaign.
    private static readonly TimeSpan LongestLastGap = TimeSpan.FromDays(366);

    public CampaignRun Before => before;

    public DateTimeOffset Start => before.End;

    public DateTimeOffset End => end;

    /// <summary>The campaign before it may have been cut short, and each later one averages the earlier ones.</summary>
    public IReadOnlyList<string> Concerned =>
        [.. operation.Campaigns.SkipWhile(run => run != before).Select(run => run.Id)];

    public string Fingerprint =>
        field ??= Fingerprints.Of((Start, End, operation.Hours.FingerprintBetween(Start, End, operation.Memo)));

    public static List<Gap> BetweenCampaigns(PlantOperation operation) =>
        operation
            .Campaigns.Zip(operation.Campaigns.Skip(1), (before, after) => new Gap(operation, before, after.Start))
            .Where(gap => gap.Start < gap.End)
            .ToList();

    public static Gap? AfterLastCampaign(PlantOperation operation)
    {
        if (operation.Campaigns is not [.., var last] || operation.Hours.End is not { } end || end <= last.End)
        {
            return null;
        }

        return new Gap(operation, last, end < last.End + LongestLastGap ? end : last.End + LongestLastGap);
    }

    public List<Hour> ReadHours() => operation.Hours.Between(Start, End);
}

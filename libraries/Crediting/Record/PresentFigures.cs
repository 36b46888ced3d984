using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Messages;
using Ostwald.Contracts.Results;
using Ostwald.Contracts.Streams;
using Ostwald.Events.Keeping;

namespace Ostwald.Crediting.Record;

/// <summary>
/// A plant's present result is its last recorded one, and the difference that the hours since then have made. The
/// difference is as small as the open campaign, however old the plant is.
/// </summary>
public static class PresentFigures
{
    private const string WholePlant = "";

    /// <param name="present">Of the same settings and campaigns as <paramref name="recorded"/>.</param>
    public static FiguresPublished Between(
        PlantResult recorded,
        Position recordedAt,
        PlantResult present,
        PlantWatch? watch
    )
    {
        var campaigns = present.Campaigns.Where(campaign =>
            !OstwaldJson.Write(recorded.Campaign(campaign.Id)).SequenceEqual(OstwaldJson.Write(campaign))
        );
        var recordedFindings = recorded.Findings.ToLookup(SubjectOf);
        var presentFindings = present.Findings.ToLookup(SubjectOf);
        var changed = SubjectsOf(present).Where(id => !AreSame(recordedFindings[id], presentFindings[id])).ToList();
        var changes = present with
        {
            Campaigns = [.. campaigns],
            Findings = [.. changed.SelectMany(id => presentFindings[id])],
        };

        Position[] inputs = [.. StreamKinds.Entered.Select(kind => present.Inputs!.Of(kind)), recordedAt];
        var stream = StreamKinds.Name(StreamKinds.Figures, present.Plant);
        var position = new Position(stream, inputs.Sum(input => input.Version), Fingerprints.Of(inputs));
        return new FiguresPublished(position, recordedAt, changes, changed, watch);
    }

    /// <summary>
    /// The present result. While the figures belong to another recorded result than this one, it is the recorded one,
    /// whose inputs then show how far it reaches.
    /// </summary>
    public static PlantResult? Of(PlantResult? recorded, Position recordedAt, FiguresPublished? figures)
    {
        if (recorded is null || figures?.Recorded != recordedAt)
        {
            return recorded;
        }

        var changedCampaigns = figures.Changes.Campaigns.ToDictionary(campaign => campaign.Id);
        var recordedFindings = recorded.Findings.ToLookup(SubjectOf);
        var changedFindings = figures.Changes.Findings.ToLookup(SubjectOf);
        IEnumerable<Finding> FindingsOf(string id) =>
            figures.ChangedFindings.Contains(id) ? changedFindings[id] : recordedFindings[id];

        return figures.Changes with
        {
            Campaigns =
            [
                .. recorded.Campaigns.Select(campaign => changedCampaigns.GetValueOrDefault(campaign.Id, campaign)),
            ],
            Findings = [.. SubjectsOf(recorded).SelectMany(FindingsOf)],
        };
    }

    private static string SubjectOf(Finding finding) => finding.Campaign ?? WholePlant;

    private static IEnumerable<string> SubjectsOf(PlantResult result) =>
        result.Campaigns.Select(campaign => campaign.Id).Prepend(WholePlant);

    private static bool AreSame(IEnumerable<Finding> left, IEnumerable<Finding> right) =>
        left.Count() == right.Count() && left.Zip(right).All(pair => AreSame(pair.First, pair.Second));

    // A record compares its lists by reference, and its JSON would take too long for ten years of findings.
    private static bool AreSame(Finding left, Finding right) =>
        left with
        {
            Hours = right.Hours,
            Tests = right.Tests,
            Campaigns = right.Campaigns,
            Explains = right.Explains,
        } == right
        && (left.Campaigns ?? []).SequenceEqual(right.Campaigns ?? [])
        && (left.Explains ?? []).SequenceEqual(right.Explains ?? [])
        && left.Hours.SequenceEqual(right.Hours)
        && (left.Tests ?? []).SequenceEqual(right.Tests ?? []);
}

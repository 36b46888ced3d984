using Microsoft.AspNetCore.Mvc;
using Ostwald.Contracts.Auditing;
using Ostwald.Contracts.Plants;
using Ostwald.Reporting.Console;

namespace Ostwald.Reporting.Pages.Plants;

public sealed class HistoryModel : PlantPage
{
    public const int EntriesShown = 2000;

    private const int ChangesShown = 3;

    [FromQuery]
    public string? From { get; set; }

    [FromQuery]
    public string? To { get; set; }

    [FromQuery]
    public string? Campaign { get; set; }

    [FromQuery]
    public int Skip { get; set; }

    public List<HistoryEntry> Entries { get; private set; } = [];

    public Diff? Diff { get; private set; }

    /// <summary>A link gives an instant, which a field for a local time would show as empty.</summary>
    public string? LocalFrom =>
        Diff is null ? From : $"{Clock.At(Clock.Resolve(PlantTime.Parse(From!))):yyyy-MM-ddTHH:mm}";

    public IEnumerable<string> ProjectIds =>
        Plant.Campaigns.Where(one => one.Kind == CampaignKind.Project).Select(one => one.Id);

    public static string ChangesOf(HistoryEntry entry)
    {
        var shown = string.Join("; ", entry.Changes.Take(ChangesShown));
        var more = entry.Changes.Count - ChangesShown;
        return more > 0 ? $"{shown}; and {Shown.Number(more)} more" : shown;
    }

    protected override async Task LoadAsync()
    {
        await base.LoadAsync();
        Entries = await Api.GetAsync<List<HistoryEntry>>($"{PlantRoute}/history");
        Entries.Reverse();
        if (From is not null)
        {
            var query = PublicApi.Query(("from", From), ("to", To), ("campaign", Campaign));
            Diff = await AnswerAsync<Diff>($"{PlantRoute}/diff{query}");
        }

        if (Diff is not null)
        {
            var from = Clock.Resolve(PlantTime.Parse(From!));
            Entries.RemoveAll(entry => entry.Time < from);
        }
    }
}

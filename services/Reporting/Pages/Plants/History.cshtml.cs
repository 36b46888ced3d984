using Microsoft.AspNetCore.Mvc;
using Ostwald.Contracts.Auditing;
using Ostwald.Reporting.Console;

namespace Ostwald.Reporting.Pages.Plants;

public sealed class HistoryModel : PlantPage
{
    public const int EntriesShown = 100;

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

    protected override async Task LoadAsync()
    {
        await base.LoadAsync();
        Entries = await Api.GetAsync<List<HistoryEntry>>($"{PlantRoute}/history");
        Entries.Reverse();
        Diff = From is null
            ? null
            : await AnswerAsync<Diff>(
                $"{PlantRoute}/diff{PublicApi.Query(("from", From), ("to", To), ("campaign", Campaign))}"
            );
    }
}

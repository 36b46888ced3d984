using Microsoft.AspNetCore.Mvc;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Streams;
using Ostwald.Reporting.Console;

namespace Ostwald.Reporting.Pages.Plants;

/// <param name="MeteredTonnesPerHour">The day's mean, if the plant has an acid meter.</param>
public sealed record DayRow(
    DateOnly Date,
    string? Campaign,
    ProductionDay? Logged,
    double? MeteredTonnesPerHour,
    bool IsStopped
)
{
    public (string Text, string Tone) Status =>
        this switch
        {
            { Logged: not null, Campaign: null } => ("In no campaign", "warn"),
            { Logged: not null } => ("Logged", "good"),
            { Campaign: null } => ("Between campaigns", ""),
            { MeteredTonnesPerHour: not null } => ("From the meter", ""),
            { IsStopped: true } => ("Stopped", ""),
            _ => ("Gap", "bad"),
        };
}

[RequestSizeLimit(LogBytes)]
public sealed class ProductionModel(TimeProvider time) : PlantPage
{
    private const long LogBytes = 17 << 20;

    // A day's mean ammonia below this share of the usual one is a plant at rest.
    private const double StoppedShare = 0.01;

    /// <summary>The latest first.</summary>
    public List<DayRow> Days { get; } = [];

    public string? Tag { get; private set; }

    public Task<IActionResult> OnPostLogAsync(IFormFile log, string? reason) =>
        AttemptAsync(async () =>
        {
            var query = PublicApi.Query(("name", log.FileName), ("replace", reason is not null), ("reason", reason));
            await Api.PostAsync($"{PlantRoute}/production{query}", log);
            return Done("The production log is imported.");
        });

    public Task<IActionResult> OnPostDayAsync(ProductionDay day, string tag, string? reason) =>
        AttemptAsync(async () =>
        {
            // Only a correction can undo what someone else has entered.
            var query = PublicApi.Query(("replace", reason is not null), ("reason", reason));
            await Api.SendAsync<Receipt>(
                HttpMethod.Post,
                $"{PlantRoute}/production/days{query}",
                new[] { day },
                reason is null ? null : tag
            );
            return Done("The day is saved.");
        });

    public Task<IActionResult> OnPostWithdrawAsync(DateOnly date, string reason) =>
        ChangeAsync(
            () => Api.DeleteAsync($"{PlantRoute}/production/days/{date:O}{PublicApi.Query(("reason", reason))}"),
            "The day is withdrawn."
        );

    protected override async Task LoadAsync()
    {
        await base.LoadAsync();
        var (days, tag) = await Api.GetTaggedAsync<List<ProductionDay>>($"{PlantRoute}/production");
        Tag = SentTag ?? tag;
        var logged = days.ToDictionary(day => day.Date);
        var series = await Api.GetAsync<ReadingSeries>($"{PlantRoute}/readings?resolution=day&limit={MostReadings}");
        var means = series.Rows.ToDictionary(row => DateOnly.FromDateTime(row.Time.DateTime), row => row.Values);
        double? MeanOf(DateOnly date, Channel channel) =>
            means.GetValueOrDefault(date)?.TryGetValue(channel, out var mean) == true ? mean : null;

        var campaigns = CampaignsByDay();
        var highestAmmonia = means.Keys.Max(date => MeanOf(date, Channel.AmmoniaFlow));
        var known = campaigns.Keys.Union(logged.Keys).ToList();
        for (var date = known.DefaultIfEmpty().Max(); known.Count > 0 && date >= known.Min(); date = date.AddDays(-1))
        {
            var isStopped = MeanOf(date, Channel.AmmoniaFlow) < StoppedShare * highestAmmonia;
            Days.Add(
                new DayRow(
                    date,
                    campaigns.GetValueOrDefault(date),
                    logged.GetValueOrDefault(date),
                    MeanOf(date, Channel.Acid),
                    isStopped
                )
            );
        }
    }

    // Today is not over, so it is no gap.
    private Dictionary<DateOnly, string> CampaignsByDay()
    {
        var today = Clock.Midnight(DateOnly.FromDateTime(Clock.At(time.GetUtcNow()).DateTime));
        var campaigns = new Dictionary<DateOnly, string>();
        foreach (var campaign in Plant.Campaigns)
        {
            var end = campaign.End is { } stated && Clock.Resolve(stated) < today ? Clock.Resolve(stated) : today;
            for (
                var date = DateOnly.FromDateTime(Clock.Resolve(campaign.Start).DateTime);
                Clock.Midnight(date) < end;
                date = date.AddDays(1)
            )
            {
                campaigns[date] = campaign.Id;
            }
        }

        return campaigns;
    }
}

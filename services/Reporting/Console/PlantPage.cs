using Microsoft.AspNetCore.Mvc;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Results;
using Ostwald.Plants.Methodologies;
using Ostwald.Plants.Time;
using Ostwald.Reporting.Alerts;
using Ostwald.Reporting.Console.Forms;
using Ostwald.ServiceDefaults.Access;
using Ostwald.ServiceDefaults.Http;

namespace Ostwald.Reporting.Console;

public abstract class PlantPage : ConsolePage
{
    /// <summary>The most rows of readings that a page asks the API for.</summary>
    protected const int MostReadings = 50_000;

    private const int WaitSeconds = 5;
    private const int FirstResultWaitSeconds = 20;

    private string? plantTag;

    [FromRoute(Name = "id")]
    public string PlantId { get; set; } = "";

    public Plant Plant { get; private set; } = null!;

    /// <summary>A form that replaces settings sends it back, so that a stale tab undoes nobody's change.</summary>
    public string? FormTag => SentTag ?? plantTag;

    /// <summary>The plant's open alerts, the worst first, on a page that has loaded them.</summary>
    public IReadOnlyList<Concern> Alerts { get; private set; } = [];

    public PlantClock Clock => field ??= PlantClock.For(Plant.TimeZone);

    public Methodology Methodology => Methodology.Named(Plant.Methodology);

    public bool MayOperate => Caller.May(Permission.Operate, PlantId);

    public string PlantLink => Links.Plant(PlantId);

    public string PlantRoute => $"plants/{Uri.EscapeDataString(PlantId)}";

    /// <summary>A form that comes back keeps the tag that it was first shown with.</summary>
    protected string? SentTag => Request.HasFormContentType ? Request.Form["tag"].FirstOrDefault() : null;

    protected void CheckTabIsFresh(string? tag)
    {
        if (tag != plantTag)
        {
            throw new StaleException(FormWords.StaleTab);
        }
    }

    /// <summary>Call it after the plant has been read, which checks that the caller may.</summary>
    protected async Task LoadAlertsAsync()
    {
        var book = HttpContext.RequestServices.GetRequiredService<AlertBook>();
        var open = await book.ListAsync(PlantId, withCleared: false, HttpContext.RequestAborted);
        Alerts = Concern.WorstFirst(open.Select(Concern.Of));
    }

    protected string RouteOf(string campaign) => $"{PlantRoute}/campaigns/{Uri.EscapeDataString(campaign)}";

    protected override async Task LoadAsync() => (Plant, plantTag) = await Api.GetTaggedAsync<Plant>(PlantRoute);

    /// <summary>
    /// Waits a little for the result to cover every write so far, so that a page shows the effect of the form that led
    /// to it.
    /// </summary>
    protected async Task<PlantResult> ResultAsync()
    {
        try
        {
            return await Api.GetAsync<PlantResult>($"{PlantRoute}/results?wait={WaitSeconds}");
        }
        catch (ApiRefusalException refusal) when (refusal.Status == StatusCodes.Status503ServiceUnavailable)
        {
            // A new plant has no earlier result to show in the meantime.
            return await Api.GetAsync<PlantResult>($"{PlantRoute}/results?wait={FirstResultWaitSeconds}");
        }
    }
}

public abstract class CampaignPage : SubjectPage
{
    [FromRoute(Name = "campaign")]
    public string CampaignId { get; set; } = "";

    public Campaign Campaign { get; private set; } = null!;

    public string CampaignLink => Links.Campaign(PlantId, CampaignId);

    public string CampaignRoute => RouteOf(CampaignId);

    public override string SubjectRoute => CampaignRoute;

    protected override async Task LoadAsync()
    {
        await base.LoadAsync();
        Campaign = Plant.Campaigns.FirstOrDefault(known => known.Id == CampaignId)
            ?? throw NotFoundException.Campaign(PlantId, CampaignId, Plant.Campaigns.Select(known => known.Id));
    }
}

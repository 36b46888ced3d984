using Microsoft.AspNetCore.Mvc;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Results;
using Ostwald.Contracts.Streams;
using Ostwald.Reporting.Console;
using Ostwald.Reporting.Console.Settings;
using Ostwald.ServiceDefaults.Http;

namespace Ostwald.Reporting.Pages.Settings;

/// <summary>One section of a plant's settings. A change is saved only after its effect has been shown.</summary>
[RequestFormLimits(ValueCountLimit = MostFields)]
public sealed class SectionModel : PlantPage
{
    // Ten for each campaign of a long life.
    private const int MostFields = 10_000;

    [FromRoute(Name = "part")]
    public string? SectionId { get; set; }

    public SettingSection Section { get; private set; } = null!;

    public IReadOnlyList<SettingGroup> Groups { get; private set; } = [];

    public SettingsDocument Document { get; private set; } = null!;

    public SettingsEffect? Effect { get; private set; }

    /// <summary>Names the change whose effect is shown.</summary>
    public string? Shown { get; private set; }

    /// <summary>The declared limits that do not apply, because history gives others.</summary>
    public List<string> Overridden { get; private set; } = [];

    public Task<IActionResult> OnPostAsync(string? tag, string? shown, string? reason, bool emptyHours, bool save) =>
        AttemptAsync(async () =>
        {
            await LoadAsync();
            CheckTabIsFresh(tag);
            var json = Document.Edited([.. Groups.SelectMany(group => group.Settings)], Request.Form);
            Shown = EntityTags.OfBytes(json).Tag.ToString();
            if (!save || shown != Shown)
            {
                Effect = await Api.SendAsync<SettingsEffect>(HttpMethod.Post, $"{PlantRoute}/preview", json);
                return Page();
            }

            try
            {
                BadInputException.Unless(reason is not null, "reason", "Say why it changes.");
                var query = PublicApi.Query(("reason", reason), ("emptyHours", emptyHours));
                await Api.SendAsync<Receipt>(HttpMethod.Put, $"{PlantRoute}{query}", json, tag);
                return Done("The settings are saved.");
            }
            catch (Exception fault) when (Refusal.Of(fault) is not null)
            {
                // The fields that a refusal may be about come with the effect.
                Effect = await Api.SendAsync<SettingsEffect>(HttpMethod.Post, $"{PlantRoute}/preview", json);
                throw;
            }
        });

    protected override async Task LoadAsync()
    {
        await base.LoadAsync();
        Section = SettingSections.All.FirstOrDefault(section => section.Id == (SectionId ?? "general"))
            ?? throw new NotFoundException("The settings have no such section.");
        if (Plant.Readings is null)
        {
            throw new NotReadyException(Problems.Outage);
        }

        Groups = [.. Section.Groups(Plant)];
        Document = SettingsDocument.OfPlant(Plant);
        if (Section.Id == "limits" && Plant.DeclaredLimits is not null)
        {
            Overridden = OverriddenLimits.Of(Plant.DeclaredLimits, (await ResultAsync()).Envelope);
        }
    }
}

using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.Rendering;
using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Results;
using Ostwald.Reporting.Console;
using Ostwald.Reporting.Console.Charts;
using Ostwald.Reports;

namespace Ostwald.Reporting.Pages.Campaigns;

public sealed class HoursModel : CampaignPage
{
    private List<Period>? hoursOfFinding;

    /// <summary>The code of a finding, to whose hours the list is kept.</summary>
    [FromQuery]
    public string? Finding { get; set; }

    /// <summary>For the campaign's overview, which shows no table.</summary>
    [FromQuery]
    public bool ChartsOnly { get; set; }

    [FromQuery]
    public DateOnly? Day { get; set; }

    [FromQuery]
    public HourUse? Use { get; set; }

    public List<HourAccount> Hours { get; private set; } = [];

    /// <summary>The hours that the form's day and use select.</summary>
    public IEnumerable<HourAccount> Listed =>
        Hours
            .Where(hour => hoursOfFinding?.Exists(span => span.From <= hour.Start && hour.Start < span.To) != false)
            .Where(hour => Use is null || hour.Use == Use)
            .Where(hour => Day is null || DateOnly.FromDateTime(hour.Start.DateTime) == Day);

    public IEnumerable<SelectListItem> UseOptions =>
        Hours
            .CountBy(hour => hour.Use)
            .OrderBy(use => use.Key)
            .Select(use => new SelectListItem($"{Readable.Words(use.Key)} ({Shown.Number(use.Value)})", $"{use.Key}"))
            .Prepend(new SelectListItem("Any", ""));

    public static string ToneOf(HourUse use) =>
        use switch
        {
            HourUse.Used => "good",
            HourUse.Unsubstituted => "bad",
            HourUse.PartlyUsed or HourUse.Dropped or HourUse.Substituted => "warn",
            _ => "",
        };

    public Chart ChartOf(string title, string unit, Func<HourAccount, double?> value)
    {
        var means = Hours.ConvertAll(hour =>
            (Chart.At(hour.Start), hour.Use == HourUse.NotOperating ? null : value(hour))
        );
        List<Series> series = [new("Hourly mean", "mint", Mark.Line, means)];
        foreach (var hours in Hours.GroupBy(MarkOf).OrderByDescending(alike => alike.Count()))
        {
            if (hours.Key is { } mark)
            {
                var dots = hours.Select(hour => (Chart.At(hour.Start), (double?)(value(hour) ?? 0))).ToList();
                series.Add(new Series($"{mark.Name} ({dots.Count:N0} h)", mark.Style, Mark.Dots, dots));
            }
        }

        return new Chart(title, unit, series) { LinkPrefix = Links.HourPrefix(PlantId) };
    }

    protected override async Task LoadAsync()
    {
        await base.LoadAsync();
        Hours = await Api.GetAsync<List<HourAccount>>($"{CampaignRoute}/hours");
        if (Finding is not null)
        {
            var findings = (await ResultAsync()).Findings.Where(one => one.Code == Finding && one.Names(CampaignId));
            hoursOfFinding = [.. findings.SelectMany(one => one.Hours)];
        }
    }

    // An account gives the rule that dropped an hour only in words.
    private static (string Name, string Style)? MarkOf(HourAccount hour)
    {
        bool Says(string words) => hour.Reasons.Any(reason => reason.Contains(words, StringComparison.Ordinal));
        return hour.Use switch
        {
            HourUse.Substituted => ("Substituted", "violet"),
            HourUse.Unsubstituted => ("Down, not substituted", "red"),
            HourUse.LeftOut => ("No production figure", "red"),
            not (HourUse.Dropped or HourUse.PartlyUsed) => null,
            _ when Says("enters neither mean") => ("Outside the envelope", "blue"),
            _ when Says("past the normal campaign length") => ("Past the normal length", "grey"),
            _ when Says("outlier") => ("Outlier in N2O or flow", "amber"),
            _ => ("Dropped", "red"),
        };
    }
}

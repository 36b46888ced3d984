using Microsoft.AspNetCore.Mvc;
using Ostwald.Contracts.Results;
using Ostwald.Reporting.Console;
using Ostwald.Reports;

namespace Ostwald.Reporting.Pages.Campaigns;

public sealed class HoursModel : CampaignPage
{
    public const int HoursShown = 48;

    [FromQuery]
    public DateOnly? Day { get; set; }

    [FromQuery]
    public HourUse? Use { get; set; }

    public List<HourAccount> Hours { get; private set; } = [];

    public IEnumerable<HourAccount> Listed =>
        Hours.Where(hour =>
            (Use ?? hour.Use) == hour.Use && (Day is null || Day == DateOnly.FromDateTime(hour.Start.DateTime))
        );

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
        var line = new Series(
            "Hourly mean",
            "mint",
            Mark.Line,
            Hours.ConvertAll(hour => (Chart.At(hour.Start), hour.Use == HourUse.NotOperating ? null : value(hour)))
        );
        var marks = Hours
            .GroupBy(MarkOf)
            .Where(reason => reason.Key is not null)
            .OrderByDescending(reason => reason.Count())
            .Select(reason => new Series(
                $"{reason.Key!.Value.Name} ({reason.Count():N0} h)",
                reason.Key.Value.Style,
                Mark.Dots,
                [.. reason.Select(hour => (Chart.At(hour.Start), (double?)(value(hour) ?? 0)))]
            ));
        var days = Hours
            .DistinctBy(hour => hour.Start.Date)
            .Select(hour => (hour.Start, X: Math.Floor(Chart.At(hour.Start))));
        return new Chart(title, unit, [line, .. marks])
        {
            Links = days.Select(day => new ChartLink(
                day.X,
                day.X + 1,
                Readable.Date(day.Start),
                $"{CampaignLink}/hours?day={day.Start:yyyy-MM-dd}#list"
            )),
        };
    }

    protected override async Task LoadAsync()
    {
        await base.LoadAsync();
        Hours = await Api.GetAsync<List<HourAccount>>($"{CampaignRoute}/hours");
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
            _ => Says("outlier") ? ("Outlier in N2O or flow", "amber") : ("Dropped", "red"),
        };
    }
}

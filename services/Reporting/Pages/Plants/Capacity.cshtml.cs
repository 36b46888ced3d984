using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Results;
using Ostwald.Reporting.Console;
using Ostwald.Reporting.Console.Charts;

namespace Ostwald.Reporting.Pages.Plants;

/// <summary>
/// Project acid against the design capacity. A crediting year cuts across campaigns, so it is added up from their
/// hours.
/// </summary>
public sealed class CapacityModel : PlantPage
{
    private const int YearsShown = 4;
    private const int MostCreditingYears = 200;

    public Chart Used { get; private set; } = null!;

    protected override async Task LoadAsync()
    {
        await base.LoadAsync();
        var result = await ResultAsync();
        var projects = result.Campaigns.OfType<ProjectResult>().ToList();
        var lastEnd = projects.Select(OverviewModel.EndOf).DefaultIfEmpty().Max();
        var years = Enumerable
            .Range(0, MostCreditingYears)
            .Select(CreditingYear)
            .TakeWhile(year => year.From < lastEnd)
            .TakeLast(YearsShown)
            .ToList();
        var hours = years.Count == 0 ? [] : await HoursAsync(projects, endingAfter: years[0].From);

        Series Columns(string name, string style, Func<HourAccount, double?> tonnes)
        {
            var sums = years.Select(year =>
                hours.Where(hour => hour.Start >= year.From && hour.Start < year.To).Sum(tonnes)
            );
            return Series.ByCategory(name, style, Mark.Columns, sums);
        }

        Series[] series =
        [
            Columns("Credited", "green", hour => hour.CreditedAcidTonnes),
            Columns("Not credited", "amber", hour => UncreditedAcidTonnes(hour)),
            Series.Level("Design capacity", "blue", Plant.DesignCapacityTonnesPerYear),
        ];
        Used = new Chart("Capacity used", "t acid by crediting year", series)
        {
            Categories = years.ConvertAll(year => $"{year.From:MMM yyyy}"),
            FromZero = true,
        };
    }

    private static double UncreditedAcidTonnes(HourAccount hour) =>
        Math.Max(0, (hour.AcidTonnes ?? 0) - (hour.CreditedAcidTonnes ?? 0));

    private Period CreditingYear(int index)
    {
        var from = Clock.Midnight(Plant.CreditingStart.AddYears(index));
        var to = Clock.Midnight(Plant.CreditingStart.AddYears(index + 1));
        return new Period(from, to);
    }

    private async Task<List<HourAccount>> HoursAsync(List<ProjectResult> projects, DateTimeOffset endingAfter)
    {
        var hours = new List<HourAccount>();
        foreach (var project in projects.Where(project => OverviewModel.EndOf(project) > endingAfter))
        {
            var campaignHours = await Api.GetAsync<List<HourAccount>>($"{RouteOf(project.Id)}/hours");
            hours.AddRange(campaignHours);
        }

        return hours;
    }
}

using Ostwald.Contracts.Results;
using Ostwald.Reporting.Console;

namespace Ostwald.Reporting.Pages.Plants;

/// <summary>Project acid against the design capacity. A crediting year cuts across campaigns, so it is added up from their hours.</summary>
public sealed class CapacityModel : PlantPage
{
    private const int YearsShown = 4;

    public Chart Used { get; private set; } = null!;

    protected override async Task LoadAsync()
    {
        await base.LoadAsync();
        var projects = (await ResultAsync()).Campaigns.OfType<ProjectResult>().ToList();
        var last = projects.Select(OverviewModel.EndOf).DefaultIfEmpty().Max();
        var years = Enumerable
            .Range(0, 200)
            .Select(year =>
                (
                    From: Clock.Midnight(Plant.CreditingStart.AddYears(year)),
                    To: Clock.Midnight(Plant.CreditingStart.AddYears(year + 1))
                )
            )
            .TakeWhile(year => year.From < last)
            .TakeLast(YearsShown)
            .ToList();
        var hours = new List<HourAccount>();
        foreach (
            var project in projects.Where(project => years.Count > 0 && OverviewModel.EndOf(project) > years[0].From)
        )
        {
            hours.AddRange(
                await Api.GetAsync<List<HourAccount>>(
                    $"{PlantRoute}/campaigns/{Uri.EscapeDataString(project.Id)}/hours"
                )
            );
        }

        Series Of(string name, string style, Func<HourAccount, double?> tonnes) =>
            new(
                name,
                style,
                Mark.Columns,
                [
                    .. years.Select(
                        (year, index) =>
                            (
                                (double)index,
                                hours.Where(hour => hour.Start >= year.From && hour.Start < year.To).Sum(tonnes)
                            )
                    ),
                ]
            );
        Series[] series =
        [
            Of("Credited", "green", hour => hour.CreditedAcidTonnes),
            Of("Not credited", "amber", hour => Math.Max(0, (hour.AcidTonnes ?? 0) - (hour.CreditedAcidTonnes ?? 0))),
            Series.Level("Design capacity", "blue", Plant.DesignCapacityTonnesPerYear),
        ];
        Used = new Chart("Capacity used", "t acid by crediting year", series)
        {
            Categories = years.ConvertAll(year => $"{year.From:MMM yyyy}"),
            FromZero = true,
        };
    }
}

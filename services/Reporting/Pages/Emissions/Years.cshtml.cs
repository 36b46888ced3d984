using Ostwald.Contracts.Emissions;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Statements;
using Ostwald.Reporting.Console;

namespace Ostwald.Reporting.Pages.Emissions;

public sealed class YearsModel(TimeProvider time) : PlantPage
{
    /// <summary>From the present one back to that of the first reading.</summary>
    public List<ReportingYear> Years { get; } = [];

    public List<SignedStatement> Statements { get; private set; } = [];

    protected override async Task LoadAsync()
    {
        await base.LoadAsync();
        Statements = await Api.GetAsync<List<SignedStatement>>(
            $"verified-emissions{PublicApi.Query(("plant", PlantId))}"
        );
        var first = await Api.GetAsync<ReadingSeries>($"{PlantRoute}/readings?resolution=hour&limit=1");
        var present = Clock.At(time.GetUtcNow()).Year;
        for (var year = present; year >= (first.Rows is [var row] ? row.Time.Year : present); year--)
        {
            if (year >= ReportingYear.FirstCbamYear)
            {
                Years.Add(new ReportingYear(Scheme.Cbam, year));
            }

            Years.Add(new ReportingYear(Scheme.Ets, year));
        }
    }
}

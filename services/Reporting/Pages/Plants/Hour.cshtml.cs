using Microsoft.AspNetCore.Mvc;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Results;
using Ostwald.Reporting.Console;

namespace Ostwald.Reporting.Pages.Plants;

public sealed class HourModel : PlantPage
{
    [FromQuery(Name = "time")]
    public string? Within { get; set; }

    public HourAccount Account { get; private set; } = null!;

    public ReadingSeries Raw { get; private set; } = null!;

    public IReadOnlyList<OriginalFile> Sources { get; private set; } = [];

    protected override async Task LoadAsync()
    {
        await base.LoadAsync();
        Account = await Api.GetAsync<HourAccount>(
            $"{PlantRoute}/hours/{Uri.EscapeDataString($"{PlantTime.Parse(Within ?? "")}")}"
        );
        var (start, end) = (Account.Start, Account.Start.AddHours(1));
        Raw = await Api.GetAsync<ReadingSeries>(
            $"{PlantRoute}/readings{PublicApi.Query(("resolution", "raw"), ("from", start), ("to", end), ("limit", 50_000))}"
        );
        Sources =
        [
            .. (await Api.GetAsync<List<OriginalFile>>($"{PlantRoute}/files")).Where(file =>
                file.Tables.Any(table => table.First < end && table.Last >= start)
            ),
        ];
    }
}

using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.Rendering;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Results;
using Ostwald.Contracts.Statements;
using Ostwald.Reporting.Console;

namespace Ostwald.Reporting.Pages.Credits;

public sealed class AccountModel : PlantPage
{
    public CreditAccount Account { get; private set; } = null!;

    public List<SignedStatement> Statements { get; private set; } = [];

    public List<WaitingSubmission> Waiting { get; private set; } = [];

    /// <summary>Each range's value is its vintage and its statement, with a space between.</summary>
    public IEnumerable<SelectListItem> Ranges =>
        Account.Ranges.Select(range => new SelectListItem(
            $"{range.Serials.Vintage}: {range.Serials.First} to {range.Serials.Last}, {range.Statement}",
            $"{range.Serials.Vintage} {range.Statement}"
        ));

    public Task<IActionResult> OnPostOpenAsync(string from, string to) =>
        AttemptAsync(() =>
            Task.FromResult(Done(notice: null, Links.Subject(PlantId, MonitoringPeriod.Of(from, to).Id)))
        );

    public Task<IActionResult> OnPostRecordAsync(
        CreditEntryKind kind,
        string range,
        long? firstSerial,
        long? lastSerial,
        string reference,
        DateOnly? date,
        bool unused
    ) =>
        AttemptAsync(async () =>
        {
            if (range.Split(' ') is not [var year, var statement] || !int.TryParse(year, out var vintage))
            {
                throw BadInputException.At("range", "Choose one of the ranges.");
            }

            var request = new CreditRequest
            {
                Statement = statement,
                Vintage = vintage,
                FirstSerial = firstSerial,
                LastSerial = lastSerial,
                Reference = reference,
                Date = date,
                Unused = unused,
            };
            var name = OstwaldJson.NameOf(kind);
            await Api.PostAsync($"{PlantRoute}/credits/{name}s", request);
            return Done($"The {name} is recorded.");
        });

    protected override async Task LoadAsync()
    {
        await base.LoadAsync();
        Account = await Api.GetAsync<CreditAccount>($"{PlantRoute}/credits");
        Statements = await Api.GetAsync<List<SignedStatement>>($"{PlantRoute}/statements");
        Waiting = await Api.GetAsync<List<WaitingSubmission>>($"submissions{PublicApi.Query(("plant", PlantId))}");
    }
}

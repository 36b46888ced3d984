using Microsoft.AspNetCore.Mvc;
using Ostwald.Contracts.Statements;
using Ostwald.Reporting.Console;

namespace Ostwald.Reporting.Pages;

public sealed class StatementsModel : ConsolePage
{
    private const int RowsShown = 500;

    [FromQuery]
    public string? Cursor { get; set; }

    public Page<VerifiedReduction> Rows { get; private set; } = null!;

    public string Route => $"verified-reductions{PublicApi.Query(("limit", RowsShown), ("cursor", Cursor))}";

    public List<SignedStatement> Emissions { get; private set; } = [];

    protected override async Task LoadAsync()
    {
        Rows = await Api.GetAsync<Page<VerifiedReduction>>(Route);
        Emissions = await Api.GetAsync<List<SignedStatement>>("verified-emissions");
    }
}

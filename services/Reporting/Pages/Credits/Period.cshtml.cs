using Microsoft.AspNetCore.Mvc;
using Ostwald.Contracts.Results;
using Ostwald.Contracts.Statements;
using Ostwald.Reporting.Console;

namespace Ostwald.Reporting.Pages.Credits;

public sealed class PeriodModel : SubjectPage
{
    [FromRoute(Name = "period")]
    public string PeriodId { get; set; } = "";

    public PeriodResult Figures { get; private set; } = null!;

    public override string SubjectRoute => $"{PlantRoute}/periods/{Uri.EscapeDataString(PeriodId)}";

    public override bool IsProvisional => Figures.Provisional;

    protected override async Task LoadAsync()
    {
        await base.LoadAsync();
        Figures = await Api.GetAsync<PeriodResult>(SubjectRoute);
        Verification = await Api.GetAsync<Verification>($"{SubjectRoute}/verification");
    }
}

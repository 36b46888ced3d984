using System.Globalization;
using Microsoft.AspNetCore.Mvc;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Results;
using Ostwald.Contracts.Statements;
using Ostwald.Reporting.Console;
using Ostwald.Reports;

namespace Ostwald.Reporting.Pages.Plants;

public sealed class OverviewModel : PlantPage
{
    private List<SignedStatement> statements = [];

    public PlantResult Result { get; private set; } = null!;

    /// <summary>An open campaign is drawn for as long as it has operated.</summary>
    public static DateTimeOffset EndOf(CampaignResult campaign) =>
        campaign.End ?? campaign.Start.AddHours(Math.Max(1, campaign.OperatingHours));

    public (string Text, string Tone)? StatusOf(CampaignResult campaign) =>
        statements.Find(signed =>
            signed.Statement.Campaign == campaign.Id && signed.Status != StatementStatus.Superseded
        ) switch
        {
            { Status: var status } => (Readable.Words(status), status == StatementStatus.Verified ? "good" : "bad"),
            _ when campaign.Provisional => ("Provisional", "warn"),
            _ => campaign is BaselineResult { Valid: false } ? ("Invalid", "bad") : null,
        };

    public Chart Factors()
    {
        var projects = Result.Campaigns.OfType<ProjectResult>().ToList();
        Series Of(string name, string style, Mark mark, Func<ProjectResult, double?> factor) =>
            new(name, style, mark, [.. projects.Select((project, index) => ((double)index, 1000 * factor(project)))]);
        Series[] series =
        [
            Of("Measured", "mint", Mark.Columns, project => project.EmissionFactor),
            Of("Applied", "green", Mark.Points, project => project.AppliedFactor),
            Of("Baseline", "blue", projects.Count > 1 ? Mark.Line : Mark.Points, project => project.BaselineFactor),
        ];
        return new Chart("Emission factors", "kg N2O/t acid", series)
        {
            Categories = projects.ConvertAll(project => project.Id),
            FromZero = true,
        };
    }

    public Task<IActionResult> OnPostStartAsync(
        string name,
        CampaignKind kind,
        string start,
        string? end,
        string? supplier,
        string? composition,
        string? reason
    ) =>
        ChangeAsync(
            async () =>
            {
                // A correction keeps what this form does not ask about.
                await base.LoadAsync();
                var known = Plant.Campaigns.FirstOrDefault(campaign => campaign.Id == name)
                    ?? new Campaign
                    {
                        Id = name,
                        Kind = kind,
                        Start = default,
                    };
                var gauze = (supplier ?? composition) is null
                    ? known.Gauze
                    : (known.Gauze ?? new Gauze()) with
                    {
                        Supplier = supplier ?? known.Gauze?.Supplier,
                        Composition = MetalsOf(composition) ?? known.Gauze?.Composition,
                    };
                await Api.PostAsync(
                    $"{PlantRoute}/campaigns{PublicApi.Query(("reason", reason))}",
                    known with
                    {
                        Kind = kind,
                        Open = false,
                        Start = PlantTime.Parse(start),
                        End = end is null ? null : PlantTime.Parse(end),
                        Gauze = gauze,
                    }
                );
            },
            $"Campaign {name} is saved."
        );

    protected override async Task LoadAsync()
    {
        await base.LoadAsync();
        (Result, statements) = (
            await ResultAsync(),
            await Api.GetAsync<List<SignedStatement>>($"{PlantRoute}/statements")
        );
    }

    private static Dictionary<string, double>? MetalsOf(string? composition)
    {
        var metals = new Dictionary<string, double>();
        foreach (
            var pair in composition
                ?.Split([' ', ',', ';', '%', ':', '='], StringSplitOptions.RemoveEmptyEntries)
                .Chunk(2)
                ?? []
        )
        {
            BadInputException.Unless(
                pair is [var metal, var share]
                    && double.TryParse(share, CultureInfo.InvariantCulture, out var percent)
                    && double.IsFinite(percent)
                    && metals.TryAdd(metal, percent),
                "composition",
                "Name each metal once, with its percentage: Pt 90, Rh 10."
            );
        }

        return metals.Count == 0 ? null : metals;
    }
}

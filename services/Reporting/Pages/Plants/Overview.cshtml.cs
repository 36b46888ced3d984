using Microsoft.AspNetCore.Mvc;
using Ostwald.Contracts.Emissions;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Results;
using Ostwald.Contracts.Statements;
using Ostwald.Reporting.Console;
using Ostwald.Reporting.Console.Charts;
using Ostwald.Reporting.Console.Settings;
using Ostwald.Reports;

namespace Ostwald.Reporting.Pages.Plants;

/// <summary>A form that asks for the report of one day, month or year.</summary>
public sealed record ReportForm(string Report, string Label, string Field, string InputType, string Format);

public sealed class OverviewModel(TimeProvider time) : PlantPage
{
    private List<SignedStatement> statements = [];

    public static IReadOnlyList<ReportForm> ReportForms { get; } =
    [
        new("daily", "Daily report", Field: "date", InputType: "date", Format: "yyyy-MM-dd"),
        new("monthly", "Monthly report", Field: "month", InputType: "month", Format: "yyyy-MM"),
        new("annual", "Annual emissions report", Field: "year", InputType: "number", Format: "yyyy"),
    ];

    public PlantResult Result { get; private set; } = null!;

    /// <summary>Only for a plant that earns no credits.</summary>
    public YearEmissions? LatestYear { get; private set; }

    /// <summary>An open campaign is drawn for as long as it has operated.</summary>
    public static DateTimeOffset EndOf(CampaignResult campaign) =>
        campaign.End ?? campaign.Start.AddHours(Math.Max(1, campaign.OperatingHours));

    public static string KindOf(CampaignResult campaign) =>
        campaign switch
        {
            ProjectResult => "project",
            BaselineResult => "baseline",
            _ => "historic",
        };

    public (string Text, string Tone)? BadgeOf(CampaignResult campaign)
    {
        var signed = statements.Find(one =>
            one.Statement.Campaign == campaign.Id
            && one.Statement.RevocationReason is null
            && one.Status != StatementStatus.Superseded
        );
        if (signed is not null)
        {
            return (Readable.Words(signed.Status), signed.Status == StatementStatus.Verified ? "good" : "bad");
        }

        if (campaign.Provisional)
        {
            return ("Provisional", "warn");
        }

        return campaign is BaselineResult { Valid: false } ? ("Invalid", "bad") : null;
    }

    public Chart Factors()
    {
        var projects = Result.Campaigns.OfType<ProjectResult>().ToList();
        Series InKg(string name, string style, Mark mark, Func<ProjectResult, double?> factor) =>
            Series.ByCategory(name, style, mark, projects.Select(project => 1000 * factor(project)));

        Series[] series =
        [
            InKg("Measured", "mint", Mark.Columns, project => project.EmissionFactor),
            InKg("Applied", "green", Mark.Points, project => project.AppliedFactor),
            InKg("Baseline", "blue", projects.Count > 1 ? Mark.Line : Mark.Points, project => project.BaselineFactor),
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
        AttemptAsync(async () =>
        {
            // A correction keeps what this form does not ask about.
            await base.LoadAsync();
            var known = Plant.Campaigns.FirstOrDefault(campaign => campaign.Id == name);
            known ??= new Campaign
            {
                Id = name,
                Kind = kind,
                Start = default,
            };
            var entered = known with
            {
                Gauze = GauzeWith(known.Gauze, supplier, composition),
                Kind = kind,
                Open = false,
                Start = PlantTime.Parse(start),
                End = end is null ? null : PlantTime.Parse(end),
            };
            await Api.PostAsync($"{PlantRoute}/campaigns{PublicApi.Query(("reason", reason))}", entered);
            return Done($"Campaign {name} is saved.");
        });

    protected override async Task LoadAsync()
    {
        await base.LoadAsync();
        Result = await ResultAsync();
        await LoadAlertsAsync();
        if (!Methodology.EarnsCredits)
        {
            var latest = await Api.GetAsync<LatestReadings>($"{PlantRoute}/readings/latest");
            var year = new ReportingYear(Scheme.Ets, (latest.Time ?? time.GetUtcNow()).Year);
            LatestYear = await Api.GetAsync<YearEmissions>(Links.SubjectRoute(PlantId, year.Id));
        }

        statements = await Api.GetAsync<List<SignedStatement>>($"{PlantRoute}/statements");
    }

    private static Gauze? GauzeWith(Gauze? known, string? supplier, string? composition)
    {
        if (supplier is null && composition is null)
        {
            return known;
        }

        known ??= new Gauze();
        return known with
        {
            Supplier = supplier ?? known.Supplier,
            Composition = composition is null ? known.Composition : NamedNumbers.Parse(composition, "composition"),
        };
    }
}

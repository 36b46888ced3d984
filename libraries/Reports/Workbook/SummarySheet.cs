using Ostwald.Contracts.Results;
using Ostwald.Reports.Spreadsheets;
using static Ostwald.Reports.Spreadsheets.Functions;

namespace Ostwald.Reports.Workbook;

/// <summary>The first sheet: the totals, each campaign and vintage, and how to read the rest.</summary>
internal static class SummarySheet
{
    public static Sheet Of(
        PlantEvidence evidence,
        IEnumerable<BaselineSheet> baselines,
        IReadOnlyList<ProjectFigures> projects,
        Term verdict
    )
    {
        var sheet = new Sheet("Summary", lineWidths: [30, 24, 16, 16, 16, 16, 16, 16, 16]);
        AddTitle(sheet, evidence);
        AddTotal(sheet, evidence.Result, projects, verdict);
        AddCampaigns(sheet, evidence.Result, baselines, projects);
        AddVintages(sheet, projects);
        AddGuide(sheet);
        AddInputs(sheet, evidence);
        return sheet;
    }

    private static void AddTitle(Sheet sheet, PlantEvidence evidence)
    {
        var whyProvisional = Shown.WhyProvisional(evidence.Result.Campaigns);
        sheet.Line(new Entry(Look.Title, evidence.Name));
        sheet.Line(evidence.Description);
        sheet.Line(new Entry(Look.Strong, whyProvisional is null ? null : $"PROVISIONAL. {whyProvisional}"));
    }

    private static void AddTotal(Sheet sheet, PlantResult result, IReadOnlyList<ProjectFigures> projects, Term verdict)
    {
        var reductions = projects.Select(project => project.ReductionTonnesCo2e).ToArray();
        var total = reductions.Length == 0 ? 0 : If(Count(reductions) > 0, Sum(reductions), Undefined);
        var recorded = Entry.Input(result.ReductionTonnesCo2e, Look.Quantity, Undefined.Text);
        sheet.Line("Reduction, t CO2e", Entry.Of(total, Look.Quantity));
        sheet.Line("The ledger's figure, t CO2e", recorded);
        sheet.Line("Check of every factor and sum", Entry.Of(verdict, Look.Strong));
    }

    private static void AddCampaigns(
        Sheet sheet,
        PlantResult result,
        IEnumerable<BaselineSheet> baselines,
        IReadOnlyList<ProjectFigures> projects
    )
    {
        sheet.Line();
        sheet.Line(
            Entry.Headers(
                "Campaign",
                "Kind",
                "Operating hours",
                "Acid, t",
                "Own factor, t N2O/t acid",
                "Applied factor, t N2O/t acid",
                "Baseline factor, t N2O/t acid",
                "Credited acid, t",
                "Reduction, t CO2e"
            )
        );
        Entry[] CommonCells(CampaignSheet hours, Term factor) =>
            [
                hours.Run.Id,
                Shown.KindOf(result.Campaign(hours.Run.Id)),
                Entry.Of(hours.OperatingHours, Look.Whole),
                Entry.Of(hours.AcidTonnes, Look.Quantity),
                Entry.Of(factor, Look.Factor),
            ];

        foreach (var baseline in baselines)
        {
            sheet.Line(CommonCells(baseline.Hours, baseline.EmissionFactor));
        }

        foreach (var project in projects)
        {
            sheet.Line([
                .. CommonCells(project.Hours, project.EmissionFactor),
                Entry.Of(project.AppliedFactor, Look.Factor),
                Entry.Of(project.BaselineFactor, Look.Factor),
                Entry.Of(project.CreditedAcidTonnes, Look.Quantity),
                Entry.Of(project.ReductionTonnesCo2e, Look.Quantity),
            ]);
        }
    }

    private static void AddVintages(Sheet sheet, IReadOnlyList<ProjectFigures> projects)
    {
        sheet.Line();
        sheet.Line(Entry.Headers("Vintage", "Reduction, t CO2e"));
        var byYear = projects.SelectMany(project => project.Vintages).GroupBy(year => year.Key, year => year.Value);
        foreach (var year in byYear)
        {
            sheet.Line($"{year.Key}", Entry.Of(Sum([.. year]), Look.Quantity));
        }
    }

    private static void AddGuide(Sheet sheet)
    {
        sheet.Heading("How to read this workbook");
        sheet.Line(
            "Blue cells are inputs, and black numbers are formulas. "
                + "Change an input, and the figures and the check follow."
        );
        sheet.Line(
            "A campaign's sheet has its figures on the left and its operating hours on the right. "
                + "In a column of tests, 1 is yes."
        );
        sheet.Line(
            "Hourly values are means after calibration and QA corrections, at 0 °C and 101.325 kPa. "
                + "A blank is a missing value."
        );
    }

    public static void AddInputs(Sheet sheet, PlantEvidence evidence)
    {
        sheet.Heading("Inputs and their SHA-256");
        foreach (var input in evidence.Hashes)
        {
            sheet.Line(input.Name, input.Sha256);
        }
    }
}

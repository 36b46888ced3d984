using Ostwald.Reports.Spreadsheets;
using static Ostwald.Reports.Spreadsheets.Functions;

namespace Ostwald.Reports.Workbook;

internal static class SummarySheet
{
    public static Sheet Of(
        PlantEvidence evidence,
        IEnumerable<BaselineSheet> baselines,
        IReadOnlyList<ProjectFigures> projects,
        Term verdict
    )
    {
        var (result, sheet) = (evidence.Result, new Sheet("Summary", [30, 24, 16, 16, 16, 16, 16, 16, 16]));
        Term[] reductions = [.. projects.Select(project => project.ReductionTonnesCo2e)];
        sheet.Line(new Entry(Look.Title, evidence.Name));
        sheet.Line(evidence.Description);
        sheet.Line(
            new Entry(Look.Strong, Shown.WhyProvisional(result.Campaigns) is { } why ? $"PROVISIONAL. {why}" : null)
        );
        sheet.Line(
            "Reduction, t CO2e",
            Entry.Of(reductions.Length == 0 ? 0 : If(Count(reductions) > 0, Sum(reductions), Undefined), Look.Quantity)
        );
        sheet.Line(
            "The ledger's figure, t CO2e",
            Entry.Input(result.ReductionTonnesCo2e, Look.Quantity, Undefined.Words)
        );
        sheet.Line("Check of every factor and sum", Entry.Of(verdict, Look.Strong));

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
        Entry[] Start(CampaignSheet hours, Term factor) =>
            [
                hours.Run.Id,
                Shown.KindOf(result.Campaign(hours.Run.Id)),
                Entry.Of(hours.OperatingHours, Look.Whole),
                Entry.Of(hours.AcidTonnes, Look.Quantity),
                Entry.Of(factor, Look.Factor),
            ];
        sheet.Lines.AddRange(baselines.Select(baseline => Start(baseline.Hours, baseline.EmissionFactor)));
        sheet.Lines.AddRange(
            projects.Select(
                Entry[] (project) =>
                    [
                        .. Start(project.Hours, project.EmissionFactor),
                        Entry.Of(project.AppliedFactor, Look.Factor),
                        Entry.Of(project.BaselineFactor, Look.Factor),
                        Entry.Of(project.CreditedAcidTonnes, Look.Quantity),
                        Entry.Of(project.ReductionTonnesCo2e, Look.Quantity),
                    ]
            )
        );

        sheet.Line();
        sheet.Line(Entry.Headers("Vintage", "Reduction, t CO2e"));
        sheet.Lines.AddRange(
            projects
                .SelectMany(project => project.Vintages)
                .GroupBy(year => year.Key, year => year.Value)
                .Select(Entry[] (year) => [$"{year.Key}", Entry.Of(Sum([.. year]), Look.Quantity)])
        );

        sheet.Heading("How to read this workbook");
        sheet.Line(
            "Blue cells are inputs, and black numbers are formulas. Change an input, and the figures and the check follow."
        );
        sheet.Line(
            "A campaign's sheet has its figures on the left and its operating hours on the right. In a column of tests, 1 is yes."
        );
        sheet.Line(
            "Hourly values are means after calibration and QA corrections, at 0 °C and 101.325 kPa. A blank is a missing value."
        );
        sheet.Heading("Inputs and their SHA-256");
        sheet.Lines.AddRange(evidence.Hashes.Select(Entry[] (input) => [input.Name, input.Sha256]));
        return sheet;
    }
}

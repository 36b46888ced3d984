using Ostwald.Contracts.Results;
using Ostwald.Reports.Spreadsheets;
using static Ostwald.Reports.Spreadsheets.Functions;

namespace Ostwald.Reports.Workbook;

/// <summary>A monitoring period's sums. Each campaign's sheet gains the columns that they add up.</summary>
internal sealed class PeriodSheet
{
    public const string Name = "Period";

    private readonly Term firstDay;
    private readonly Term lastDay;

    public PeriodSheet(PeriodResult period, SettingsSheet settings, IEnumerable<ProjectFigures> projects)
    {
        firstDay = Sheet.Figure("First day", Entry.Input(SettingsSheet.Serial(period.From), Look.Date), "", "");
        lastDay = Sheet.Figure("Last day", Entry.Input(SettingsSheet.Serial(period.To), Look.Date), "", "");
        var parts = projects.Select(project => AddColumns(project, settings)).ToList();

        Sheet.Heading("The hours that start in the period");
        Add("creditedAcidTonnes", "Credited acid", "t acid", period.CreditedAcidTonnes, part =>
            part.Sum(part.Project.Credited)
        );
        Add("baselineTonnesCo2e", "Baseline emissions", "t CO2e", period.BaselineTonnesCo2e, part =>
            part.Sum(part.Baseline)
        );
        Add("projectTonnesCo2e", "Project emissions", "t CO2e", period.ProjectTonnesCo2e, part =>
            part.Sum(part.Emitted)
        );
        Sheet.Figure("Leakage", Entry.Input(0, Look.Quantity), "t CO2e", "");
        Add("reductionTonnesCo2e", "Reduction", "t CO2e", period.ReductionTonnesCo2e, part =>
            part.Sum(part.Project.Reduction)
        );
        foreach (var (year, tonnes) in period.Vintages)
        {
            Add($"vintages.{year}", $"   of which in {year}", "t CO2e", tonnes, part =>
                SumIf(part.Vintage.Range, year, part.Project.Reduction.Range)
            );
        }

        void Add(string field, string label, string unit, double? recorded, Func<Part, Term> sum)
        {
            var total = recorded is null ? Undefined : Sum([0, .. parts.Select(sum)]);
            Figures.Add((field, Sheet.Figure(label, total, Look.Quantity, unit, ""), recorded));
        }
    }

    public Sheet Sheet { get; } = Sheet.OfFigures(Name, "Monitoring period");

    /// <summary>Each by its field in the result, beside the ledger's value.</summary>
    public List<(string Field, Term Own, double? Recorded)> Figures { get; } = [];

    private Part AddColumns(ProjectFigures project, SettingsSheet settings)
    {
        var sheet = project.Hours.Sheet;
        var time = project.Hours.Time;
        var inside = sheet.Add("In the period", Look.Whole, row =>
            If(And(time[row] >= firstDay, time[row] < lastDay + 1), 1, 0)
        );
        var vintage = sheet.Add("Vintage in the period, or 0", Look.Whole, row => inside[row] * Year(time[row]));
        Term Emissions(Term factor, int row) =>
            If(IsNumber(project.Reduction[row]), factor * project.Credited[row] * settings.Gwp, Undefined);
        var baseline = sheet.Add("Baseline emissions, t CO2e", Look.Fine, row =>
            Emissions(project.HourBaseline[row], row)
        );
        var emitted = sheet.Add("Project emissions, t CO2e", Look.Fine, row => Emissions(project.AppliedFactor, row));
        return new Part(project, inside, vintage, baseline, emitted);
    }

    private sealed record Part(ProjectFigures Project, Column Inside, Column Vintage, Column Baseline, Column Emitted)
    {
        public Term Sum(Column column) => SumIf(Inside.Range, 1, column.Range);
    }
}

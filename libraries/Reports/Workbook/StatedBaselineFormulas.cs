using Ostwald.Contracts.Plants;
using Ostwald.Plants.Methodologies;
using Ostwald.Reports.Spreadsheets;
using static Ostwald.Reports.Spreadsheets.Functions;

namespace Ostwald.Reports.Workbook;

/// <summary>The stated factors as a table, in which each hour looks up its own.</summary>
internal sealed class StatedBaselineFormulas : IBaselineFormulas
{
    public const string Name = "Baseline";

    private readonly Sheet sheet;
    private readonly Column from;
    private readonly Column factor;

    public StatedBaselineFormulas(StatedBaseline stated)
    {
        var factors = stated.Factors.OrderBy(one => one.From).ToList();
        sheet = new Sheet(Name, [], factors.Count);
        from = sheet.Input("In force from", Look.Date, row => SettingsSheet.Serial(factors[row].From));
        var kgPerTonne = sheet.Input("Stated factor, kg N2O/t acid", Look.Fine, row => factors[row].KgPerTonne);
        factor = sheet.Add(CampaignSheet.FactorUnit, Look.Factor, row => kgPerTonne[row] / 1000);
        sheet.Add("Source", (_, _) => stated.Source);
    }

    public IEnumerable<Sheet> Sheets => [sheet];

    public CampaignBaseline AddTo(CampaignSheet page)
    {
        var first = Min(from.Range);
        Term InForceAt(Term time) => Lookup(Max(time, first), from.Range, factor.Range);
        var applies = page.Sheet.Add("A stated factor is in force", Look.Whole, row =>
            If(page.Time[row] >= first, 1, 0)
        );
        var inForce = page.Sheet.Add("That factor, or 0", Look.Factor, row =>
            If(applies[row], InForceAt(page.Time[row]), 0)
        );
        var mean = SumProduct(inForce.Range * page.Acid.Range) / SumProduct(applies.Range * page.Acid.Range);
        var atStart = InForceAt(page.Run.Start.DateTime.ToOADate());
        var ofCampaign = page.Factor(
            "Baseline factor: those in force, weighted by acid",
            IfError(mean, atStart),
            Topic.BaselineFactor
        );
        return new CampaignBaseline(ofCampaign, row => If(applies[row], inForce[row], Undefined), applies);
    }
}

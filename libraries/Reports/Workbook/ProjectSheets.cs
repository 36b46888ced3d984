using Ostwald.Crediting;
using Ostwald.Plants.Methodologies;
using Ostwald.Reports.Spreadsheets;
using static Ostwald.Reports.Spreadsheets.Functions;

namespace Ostwald.Reports.Workbook;

internal sealed record ProjectFigures(
    CampaignSheet Hours,
    Term EmissionFactor,
    Term AppliedFactor,
    Term BaselineFactor,
    Term CreditedAcidTonnes,
    Term ReductionTonnesCo2e,
    IReadOnlyDictionary<int, Term> Vintages,
    Column Credited,
    Column HourBaseline,
    Column Reduction
);

/// <summary>
/// From a project campaign's means to its reduction. Capacity runs on from one sheet to the next, so one instance takes
/// them in time order.
/// </summary>
internal sealed class ProjectSheets(
    Ledger ledger,
    SettingsSheet settings,
    RegulationsSheet regulations,
    IBaselineFormulas baselines
)
{
    private readonly FactorHistory history = new();

    // The columns of the latest earlier sheet that has hours.
    private (Column? Year, Column? Used) earlier;

    public ProjectFigures Complete(CampaignSheet page, Substitutes substitutes)
    {
        var counted = page.Sheet.Add("Measured or substituted", Look.Whole, row =>
            page.Measured[row] + substitutes.Substituted[row]
        );
        var factor = OwnFactor(page, substitutes, counted);
        var endedBeforeCrediting = page.Run.End <= ledger.Operation.Clock.Midnight(ledger.Plant.CreditingStart);
        var applied = factor switch
        {
            _ when page.Methodology is { MinimumFactor: false, MovingAverage: false } => page.Factor(
                "EF_p = EF_n, the factor applied",
                factor,
                Topic.ProjectFactor
            ),
            _ when endedBeforeCrediting => page.Factor(
                "EF_p: the campaign ended before crediting began",
                factor,
                Topic.MovingAverage
            ),
            _ => history.Next(page, factor),
        };
        var (baseline, baselineOfHour, applies) = baselines.AddTo(page);

        var vintage = page.Sheet.Add("Vintage", Look.Whole, row => Year(page.Time[row]));
        var credited = CreditedAcid(page, vintage, row => applies is null ? counted[row] : counted[row] * applies[row]);
        var capped = page.Sheet.Add($"The hour's baseline, {CampaignSheet.FactorUnit}", Look.Factor, row =>
            regulations.Capped(baselineOfHour(row), page.Time[row])
        );
        var reduction = page.Sheet.Add("Reduction, t CO2e", Look.Fine, row =>
            ((capped[row] - applied) * credited[row] * settings.Gwp).OrUndefined()
        );

        page.Sheet.Heading("Reduction");
        var bothDefined = Count(baseline, applied).Is(2);
        Term Tonnes(string label, Term sum) =>
            page.Figure(label, If(bothDefined, sum, Undefined), Look.Quantity, "t CO2e", Topic.Reductions);

        var creditedAcid = page.Figure("Credited acid", Sum(credited.Range), Look.Quantity, "t acid", Topic.Reductions);
        var total = Tonnes("ER = Σ (hour's baseline − EF_p) × credited acid × GWP", Sum(reduction.Range));
        var vintages = new Dictionary<int, Term>();
        foreach (var year in page.Run.Hours.Select(hour => hour.Start.Year).Distinct())
        {
            vintages[year] = Tonnes($"   of which in {year}", SumIf(vintage.Range, year, reduction.Range));
        }

        return new ProjectFigures(
            page,
            factor,
            applied,
            baseline,
            creditedAcid,
            total,
            vintages,
            credited,
            capped,
            reduction
        );
    }

    private static (Term N2oTonnes, string Method) AtMeans(CampaignSheet page)
    {
        var means = new Means(page);
        var concentration = means.Concentration(at => at(page.Sampled));
        return (
            CampaignSheet.N2oTonnes(concentration, means.FlowNm3PerHour) * page.MeasuredHours,
            "VSG × NCSG × 1e-9 × measured hours"
        );
    }

    private static (Term N2oTonnes, string Method) SumOfHours(CampaignSheet page)
    {
        var mass = page.Sheet.Add("Measured N2O, t", Look.Factor, row =>
            If(page.Measured[row], CampaignSheet.N2oTonnes(page.Concentration[row], page.Flow[row]), 0)
        );
        return (If(page.MeasuredHours > 0, Sum(mass.Range), Undefined), "Σ the measured hours");
    }

    private Term OwnFactor(CampaignSheet page, Substitutes substitutes, Column counted)
    {
        var (measured, method) = page.Methodology.Mass == MassKind.HourlySum ? SumOfHours(page) : AtMeans(page);
        page.Sheet.Heading("Project factor");
        var substitutesSum = Sum(substitutes.N2oTonnes.Range);
        var substituted = page.Figure("Substitutes", substitutesSum, Look.Fine, "t N2O", Topic.Downtime);
        var n2o = page.Figure(
            $"N2O: {method} + substitutes",
            (measured + substituted).OrUndefined(),
            Look.Fine,
            "t N2O",
            Topic.ProjectFactor
        );
        var acid = page.Figure(
            "NAP, less the acid of unsubstituted hours",
            SumProduct(counted.Range * page.Acid.Range),
            Look.Quantity,
            "t acid",
            Topic.ProjectFactor
        );
        if (page.Methodology.DeductsUncertaintyFromProject)
        {
            var deducted = CampaignSheet.PerTonne(settings.LessUncertainty(n2o), acid);
            return page.Factor("EF_n = (1 − UNC/100) × N2O / NAP", deducted, Topic.ProjectFactor);
        }

        return page.Factor("EF_n = N2O / NAP", CampaignSheet.PerTonne(n2o, acid), Topic.ProjectFactor);
    }

    // An unsubstituted hour uses up capacity, and earns nothing.
    private Column CreditedAcid(CampaignSheet page, Column vintage, Func<int, Term> earns)
    {
        // The formulas are made again when the file is written, by which time the field has moved on.
        var before = earlier;
        var year = page.Sheet.Add("Crediting year, or 0", Look.Whole, row =>
            CreditingYear(page.Time[row], vintage[row])
        );
        Term UsedBefore(Column used, int row) =>
            If(year[row].Is(year.Above(row, before.Year)), used.Above(row, before.Used), 0);
        Term UsedAfter(Column used, int row) =>
            If(year[row] > 0, Min(settings.CapacityTonnes, UsedBefore(used, row) + page.Acid[row]), 0);

        var used = page.Sheet.Add("Capacity used that year, t", Look.Quantity, UsedAfter);
        if (page.Sheet.TableRows > 0)
        {
            earlier = (year, used);
        }

        return page.Sheet.Add("Credited acid, t", Look.Fine, row => earns(row) * (used[row] - UsedBefore(used, row)));
    }

    // Counted from 1, and starting on each anniversary of the first day credited. 0 outside the crediting period.
    private Term CreditingYear(Term time, Term calendarYear)
    {
        var start = settings.CreditingStart;
        var isCredited = settings.CreditingEnd is { } end ? And(time >= start, time < end) : time >= start;
        var years = calendarYear - Year(start);
        var anniversary = MonthsAfter(start, 12 * years);
        return If(isCredited, years + If(time >= anniversary, 1, 0), 0);
    }
}

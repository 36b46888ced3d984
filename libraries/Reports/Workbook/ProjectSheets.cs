using Ostwald.Crediting;
using Ostwald.Crediting.Baseline;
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
    IReadOnlyDictionary<int, Term> Vintages
);

/// <summary>From a project campaign's means to its reduction. Capacity runs on from one sheet to the next, so one instance takes them in time order.</summary>
internal sealed class ProjectSheets(
    Ledger ledger,
    SettingsSheet settings,
    EnvelopeSheet envelope,
    RegulationsSheet regulations,
    IReadOnlyDictionary<string, BaselineSheet> baselines
)
{
    private readonly FactorHistory history = new();
    private (Column? Year, Column? Used) earlier;

    public ProjectFigures Complete(CampaignSheet page, Substitutes substitutes)
    {
        var counted = page.Sheet.Add("Measured or substituted", Look.Whole, row =>
            page.Measured[row] + substitutes.Substituted[row]
        );
        var factor = OwnFactor(page, substitutes, counted);
        var applied =
            page.Run.End <= ledger.Operation.Clock.Midnight(ledger.Plant.CreditingStart)
                ? page.Factor("EF_p: the campaign ended before crediting began", factor, Topic.MovingAverage)
                : history.Next(page, factor);
        var baseline = BaselineFactor(page);

        var vintage = page.Sheet.Add("Vintage", Look.Whole, row => Year(page.Time[row]));
        var credited = CreditedAcid(page, vintage, counted);
        var capped = page.Sheet.Add($"The hour's baseline, {CampaignSheet.FactorUnit}", Look.Factor, row =>
            regulations.Capped(baseline, page.Time[row])
        );
        var reduction = page.Sheet.Add("Reduction, t CO2e", Look.Fine, row =>
            ((capped[row] - applied) * credited[row] * settings.Gwp).OrUndefined()
        );

        page.Sheet.Heading("Reduction");
        Term Tonnes(string label, Term sum) =>
            page.Figure(
                label,
                If(Count(baseline, applied).Is(2), sum, Undefined),
                Look.Quantity,
                "t CO2e",
                Topic.Reductions
            );
        return new ProjectFigures(
            page,
            factor,
            applied,
            baseline,
            page.Figure("Credited acid", Sum(credited.Range), Look.Quantity, "t acid", Topic.Reductions),
            Tonnes("ER = Σ (hour's baseline − EF_p) × credited acid × GWP", Sum(reduction.Range)),
            page.Run.Hours.Select(hour => hour.Start.Year)
                .Distinct()
                .ToDictionary(
                    year => year,
                    year => Tonnes($"   of which in {year}", SumIf(vintage.Range, year, reduction.Range))
                )
        );
    }

    private Term OwnFactor(CampaignSheet page, Substitutes substitutes, Column counted)
    {
        var means = new Means(page);
        var concentration = means.Concentration(at => at(page.Sampled));
        page.Sheet.Heading("Project factor");
        var substituted = page.Figure(
            "Substitutes",
            Sum(substitutes.N2oTonnes.Range),
            Look.Fine,
            "t N2O",
            Topic.Downtime
        );
        var n2o = page.Figure(
            "N2O: VSG × NCSG × 1e-9 × measured hours + substitutes",
            (
                (CampaignSheet.N2oTonnes(concentration, means.FlowNm3PerHour) * page.MeasuredHours) + substituted
            ).OrUndefined(),
            Look.Fine,
            "t N2O",
            Topic.ProjectFactor
        );
        var divisor = page.Figure(
            "NAP, less the acid of unsubstituted hours",
            SumProduct(counted.Range * page.Acid.Range),
            Look.Quantity,
            "t acid",
            Topic.ProjectFactor
        );
        return page.Methodology.DeductsUncertaintyFromProject
            ? page.Factor(
                "EF_n = (1 − UNC/100) × N2O / NAP",
                CampaignSheet.PerTonne((1 - (settings.UncertaintyPercent / 100)) * n2o, divisor),
                Topic.ProjectFactor
            )
            : page.Factor("EF_n = N2O / NAP", CampaignSheet.PerTonne(n2o, divisor), Topic.ProjectFactor);
    }

    private Term BaselineFactor(CampaignSheet page)
    {
        if ((ledger.Reference, ledger.Gauze) is not ({ } reference, { } gauze))
        {
            return page.Factor("Baseline factor: there is no valid baseline", Undefined, Topic.BaselineFactor);
        }

        var length = page.Figure(
            "L = min(CL_normal, NAP)",
            envelope.NormalLengthTonnes is { } normal ? Min(normal, page.AcidTonnes) : page.AcidTonnes,
            Look.Quantity,
            "t acid",
            Topic.CampaignLength
        );
        var factor = baselines[reference.Id].FactorAt(page, length);
        List<Term> ceilings = gauze is { BaselineDiffers: true, IsJustified: false }
            ?
            [
                page.Factor(
                    "Ceiling, as the baseline's gauze is not a historic one",
                    settings.DefaultFactor,
                    Topic.Gauze
                ),
            ]
            : [];
        if (gauze.ProjectDiffers(page.Run))
        {
            Term[] alike =
            [
                .. ledger
                    .Baselines.Where(other =>
                        other.IsValid
                        && GauzeChange.SameComposition(other.Campaign.Run.Campaign.Gauze, page.Run.Campaign.Gauze)
                    )
                    .Select(other => baselines[other.Id].FactorAt(page, length)),
            ];
            ceilings.Add(
                page.Factor(
                    "Ceiling, as this gauze is not the baseline's",
                    alike.Length == 0
                        ? settings.DefaultFactor
                        : If(Count(alike) > 0, Min(alike), settings.DefaultFactor),
                    Topic.Gauze
                )
            );
        }

        return page.Factor(
            "Baseline factor, after any change of gauze",
            ceilings.Count == 0 ? factor : If(IsNumber(factor), Min([factor, .. ceilings]), Undefined),
            Topic.Gauze
        );
    }

    // An unsubstituted hour uses up capacity, and earns nothing.
    private Column CreditedAcid(CampaignSheet page, Column vintage, Column counted)
    {
        var (start, before) = (settings.CreditingStart, earlier);
        var year = page.Sheet.Add("Crediting year, or 0", Look.Whole, row =>
        {
            var (time, years) = (page.Time[row], vintage[row] - Year(start));
            return If(
                settings.CreditingEnd is { } end ? And(time >= start, time < end) : time >= start,
                years + If(time >= MonthsAfter(start, 12 * years), 1, 0),
                0
            );
        });
        Term UsedBefore(Column used, int row) =>
            If(year[row].Is(year.Above(row, before.Year)), used.Above(row, before.Used), 0);
        var used = page.Sheet.Add("Capacity used that year, t", Look.Quantity, (self, row) =>
            If(year[row] > 0, Min(settings.CapacityTonnes, UsedBefore(self, row) + page.Acid[row]), 0)
        );
        earlier = page.Sheet.TableRows > 0 ? (year, used) : before;
        return page.Sheet.Add("Credited acid, t", Look.Fine, row => counted[row] * (used[row] - UsedBefore(used, row)));
    }
}

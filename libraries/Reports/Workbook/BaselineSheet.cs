using Ostwald.Plants.Methodologies;
using Ostwald.Reports.Spreadsheets;
using static Ostwald.Reports.Spreadsheets.Functions;

namespace Ostwald.Reports.Workbook;

/// <summary>EF_BL, at the normal length and at each project campaign's.</summary>
internal sealed class BaselineSheet
{
    private readonly SettingsSheet settings;
    private readonly Substitutes substitutes;
    private readonly Column cumulativeAcid;
    private readonly Term isValid;

    public BaselineSheet(CampaignSheet hours, Substitutes substitutes, SettingsSheet settings, Term? normalLengthTonnes)
    {
        (Hours, this.substitutes, this.settings) = (hours, substitutes, settings);
        isValid = hours.Run.Campaign.Rejected
            ? hours.Sheet.Figure(
                "Valid: no, it was rejected",
                Entry.Input(0, Look.Whole),
                "1 or 0",
                hours.Methodology.Cite(Topic.Representativeness)
            )
            : hours.Figure(
                "Valid: at most half its hours are outside",
                If(2 * hours.HoursOutside > hours.OperatingHours, 0, 1),
                Look.Whole,
                "1 or 0",
                Topic.BaselineFactor
            );
        cumulativeAcid = hours.Sheet.Add("Acid so far, t", Look.Quantity, (self, row) =>
            self.Above(row) + hours.Acid[row]
        );
        Means = new Means(hours);
        EmissionFactor = FactorOn(hours, Means.Concentration(at => WithinLength(at, normalLengthTonnes)));
    }

    public CampaignSheet Hours { get; }

    public Means Means { get; }

    public Term EmissionFactor { get; }

    /// <summary>Adds the working to a project's sheet. The factor is undefined once the baseline is invalid.</summary>
    public Term FactorAt(CampaignSheet project, Term lengthTonnes)
    {
        project.Sheet.Heading($"Baseline {Hours.Run.Id}, with its concentrations cut at L");
        var factor = FactorOn(
            project,
            Means.ConcentrationOn(project, WithinLength(column => column.Range, lengthTonnes))
        );
        return project.Factor("EF_BL, if that baseline is valid", If(isValid, factor, Undefined), Topic.BaselineFactor);
    }

    private Term WithinLength(Func<Column, Term> at, Term? lengthTonnes) =>
        lengthTonnes is { } length
            ? at(Hours.Sampled) * (at(cumulativeAcid) <= Limits.Highest(length))
            : at(Hours.Sampled);

    private Term FactorOn(CampaignSheet page, Term concentration)
    {
        Term Mass(string label, Term tonnes, Topic topic) =>
            page.Figure(label, tonnes.OrUndefined(), Look.Fine, "t N2O", topic);
        var (meanHour, each) = (
            Mass(
                "The mean hour: VSG × NCSG × 1e-9",
                CampaignSheet.N2oTonnes(concentration, Means.FlowNm3PerHour),
                Topic.BaselineFactor
            ),
            substitutes.N2oTonnes.Range
        );
        var substituted = Mass(
            "Substitutes, none above the mean hour",
            SumProduct(substitutes.Substituted.Range * (((each <= meanHour) * each) + ((each > meanHour) * meanHour))),
            Topic.Downtime
        );
        var n2o = Mass(
            "N2O: mean hour × measured hours + substitutes",
            (meanHour * Hours.MeasuredHours) + substituted,
            Topic.BaselineFactor
        );
        return page.Factor(
            "EF_BL = (1 − UNC/100) × N2O / NAP",
            CampaignSheet.PerTonne((1 - (settings.UncertaintyPercent / 100)) * n2o, Hours.AcidTonnes),
            Topic.BaselineFactor
        );
    }
}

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
        Hours = hours;
        this.substitutes = substitutes;
        this.settings = settings;
        isValid = AddValidity(hours);
        cumulativeAcid = hours.Sheet.Add("Acid so far, t", Look.Quantity, (self, row) =>
            self.Above(row) + hours.Acid[row]
        );
        Means = new Means(hours);
        var concentration = Means.Concentration(at => WithinLength(at, normalLengthTonnes));
        EmissionFactor = FactorOn(hours, concentration);
    }

    public CampaignSheet Hours { get; }

    public Means Means { get; }

    public Term EmissionFactor { get; }

    /// <summary>Adds the working to a project's sheet. The factor is undefined once the baseline is invalid.</summary>
    public Term FactorAt(CampaignSheet project, Term lengthTonnes)
    {
        project.Sheet.Heading($"Baseline {Hours.Run.Id}, with its concentrations cut at L");
        var sample = WithinLength(column => column.Range, lengthTonnes);
        var concentration = Means.ConcentrationOn(project, sample);
        var factor = FactorOn(project, concentration);
        return project.Factor("EF_BL, if that baseline is valid", If(isValid, factor, Undefined), Topic.BaselineFactor);
    }

    private static Term AddValidity(CampaignSheet hours)
    {
        const string Unit = "1 or 0";
        if (hours.Run.Campaign.Rejected)
        {
            var clause = hours.Methodology.Cite(Topic.Representativeness);
            return hours.Sheet.Figure("Valid: no, it was rejected", Entry.Input(0, Look.Whole), Unit, clause);
        }

        var valid = If(2 * hours.HoursOutside > hours.OperatingHours, 0, 1);
        return hours.Figure("Valid: at most half its hours are outside", valid, Look.Whole, Unit, Topic.BaselineFactor);
    }

    // 1 for a sampled hour at whose end the campaign's acid is at most the length.
    private Term WithinLength(CellOrRange at, Term? lengthTonnes) =>
        lengthTonnes is { } length
            ? at(Hours.Sampled) * (at(cumulativeAcid) <= Limits.Highest(length))
            : at(Hours.Sampled);

    private Term FactorOn(CampaignSheet page, Term concentration)
    {
        Term Mass(string label, Term tonnes, Topic topic) =>
            page.Figure(label, tonnes.OrUndefined(), Look.Fine, "t N2O", topic);

        var meanTonnes = CampaignSheet.N2oTonnes(concentration, Means.FlowNm3PerHour);
        var meanHour = Mass("The mean hour: VSG × NCSG × 1e-9", meanTonnes, Topic.BaselineFactor);

        // The lower of the two for each hour. MIN would give one value for the whole range.
        var each = substitutes.N2oTonnes.Range;
        var capped = ((each <= meanHour) * each) + ((each > meanHour) * meanHour);
        var cappedSum = SumProduct(substitutes.Substituted.Range * capped);
        var substituted = Mass("Substitutes, none above the mean hour", cappedSum, Topic.Downtime);

        var total = (meanHour * Hours.MeasuredHours) + substituted;
        var n2o = Mass("N2O: mean hour × measured hours + substitutes", total, Topic.BaselineFactor);
        var factor = CampaignSheet.PerTonne(settings.LessUncertainty(n2o), Hours.AcidTonnes);
        return page.Factor("EF_BL = (1 − UNC/100) × N2O / NAP", factor, Topic.BaselineFactor);
    }
}
